# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The binding of the native engine. It checks every argument: the C trusts them."""

from array import array

cimport cython
from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport getenv


cdef extern from "walk.h" nogil:
    enum: ISA_PORTABLE, WALK_MAX_N, WORD_MAX_N
    ctypedef int Isa
    ctypedef struct CWalk "Walk"
    ctypedef struct CStops "Stops":
        pass
    bint stops_init(CStops *stops, const uint64_t *words, size_t count)
    void stops_free(CStops *stops)
    bint isa_supported(Isa isa)
    void walk_prepare()
    CWalk *walk_new(const uint8_t *vertex, int32_t n, bint backward, Isa isa)
    void walk_free(CWalk *walk)
    void walk_stop_at(CWalk *walk, const CStops *stops)
    size_t walk_flip_size(const CWalk *walk)
    size_t walk_fill(CWalk *walk, void *out, size_t count)
    int32_t walk_step(CWalk *walk)
    void walk_vertex(const CWalk *walk, uint8_t *vertex)

cdef extern from "replay.h" nogil:
    void c_replay_packed "replay_packed" (
        uint64_t vertex, int32_t width, const int8_t *flips, size_t count, uint64_t *out)
    bint replay_fingerprint(
        uint64_t *vertex, int32_t n, const int8_t *flips, size_t count, const uint32_t *tables,
        int32_t field_bits, uint32_t *sum, Isa isa)


cdef enum:
    SLICE = 1 << 23  # steps between two looks at Ctrl-C
    WORTH_THE_GIL = 1 << 12  # fewer steps take less time than handing the GIL over

cdef object ZERO = 0, ONE = 1
cdef tuple BITS = (ZERO, ONE)  # a look-up has no branch to foresee
cdef dict ISAS = {
    name: isa for isa, name in enumerate(("portable", "avx2", "avx512")) if isa_supported(isa)
}
cdef str BEST = max(ISAS, key=ISAS.get)

walk_prepare()


def instruction_sets():
    """Return the instruction sets that this CPU can run, the best last."""
    return tuple(ISAS)


def instruction_set():
    """Return the best instruction set that the CPU has and COMBGEN_NO_SIMD allows.

    "avx512" rules out just that set; any other value but 0 leaves only the portable code.
    """
    cdef const char *ban = getenv("COMBGEN_NO_SIMD")
    if not ban or <bytes>ban in (b"", b"0"):
        return BEST
    return tuple(ISAS)[:2][len(ISAS) > 1] if <bytes>ban == b"avx512" else "portable"


def walk_from(start, bint backward, Stops stops=None):
    """Return a walk on the best instruction set."""
    vertex = plain_bits(start) if type(start) is tuple else None
    return Walk(vertex or bytes(start), backward, instruction_set(), stops)


cdef bytes plain_bits(tuple obj):
    """Return the ints 0 and 1 as bytes, or None if there is anything else."""
    cdef bytes vertex = PyBytes_FromStringAndSize(NULL, len(obj))
    cdef uint8_t *bits = vertex
    cdef Py_ssize_t i, plain = 0
    for i in range(len(obj)):
        bits[i] = obj[i] is ONE
        plain += bits[i] | (obj[i] is ZERO)
    return vertex if plain == len(obj) else None


cdef bint is_vertex(bytes vertex):
    cdef Py_ssize_t n = len(vertex) // 2, ones = 0
    cdef uint8_t bit, seen = 0
    for bit in vertex:
        ones += bit
        seen |= bit
    return len(vertex) % 2 == 1 and 1 <= n <= WALK_MAX_N and seen == 1 and n <= ones <= n + 1


@cython.final
cdef class Stops:
    """The words, position 0 lowest, of the rounds at whose start a walk ends."""

    cdef CStops stops

    def __cinit__(self, words):
        cdef const uint64_t[::1] view = array("Q", words)
        if not stops_init(&self.stops, &view[0], view.shape[0]):
            raise MemoryError

    def __dealloc__(self):
        stops_free(&self.stops)


@cython.final
cdef class Walk:
    """A `combgen.Walker` on the cycle."""

    cdef CWalk *walk
    cdef Stops stops
    cdef Py_ssize_t width
    cdef bint busy

    def __cinit__(self, bytes vertex not None, bint backward, str isa not None, Stops stops=None):
        if not is_vertex(vertex):
            raise ValueError("not a vertex of a middle levels graph")
        cdef int32_t n = len(vertex) // 2
        if isa not in ISAS:
            raise ValueError(f"this CPU cannot run {isa!r}")
        if stops is not None and (backward or n > WORD_MAX_N):
            raise ValueError("only a forward walk in one word can have stops")
        self.width = len(vertex)
        self.stops = stops
        self.walk = walk_new(vertex, n, backward, ISAS[isa])
        if not self.walk:
            raise MemoryError
        if stops is not None:
            walk_stop_at(self.walk, &stops.stops)

    def __dealloc__(self):
        walk_free(self.walk)

    def fill(self, out not None):
        cdef Py_buffer buffer
        cdef Py_ssize_t size = walk_flip_size(self.walk)
        PyObject_GetBuffer(out, &buffer, PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE | PyBUF_FORMAT)
        try:
            if buffer.ndim != 1 or buffer.itemsize != size or buffer.format[0] not in b"bhil":
                raise ValueError(f"out must be a vector of signed integers of {size} bytes")
            return self.run(aligned(buffer.buf, size), buffer.shape[0])
        finally:
            PyBuffer_Release(&buffer)

    def skip(self, k):
        made = 0
        while made < k:
            some = min(k - made, SLICE)
            count = self.run(NULL, some)
            made += count
            if count < some:
                break
            PyErr_CheckSignals()
        return made

    def current(self):
        self.check_idle()
        cdef bytearray vertex = bytearray(self.width)
        cdef uint8_t *bits = vertex
        walk_vertex(self.walk, bits)
        cdef tuple obj = PyTuple_New(self.width)
        cdef Py_ssize_t i, ones = 0
        for i in range(self.width):
            PyTuple_SET_ITEM(obj, i, <object>PyTuple_GET_ITEM(BITS, bits[i]))
            ones += bits[i]
        # Counted apart: the processor stalls if it cannot foresee which count comes next.
        for i in range(ones):
            Py_INCREF(ONE)
        for i in range(self.width - ones):
            Py_INCREF(ZERO)
        return obj

    cdef Py_ssize_t run(self, void *out, size_t count) except -1:
        self.check_idle()
        if count < WORTH_THE_GIL:
            return walk_fill(self.walk, out, count)
        self.busy = True
        with nogil:
            count = walk_fill(self.walk, out, count)
        self.busy = False
        return count

    cdef int check_idle(self) except -1:
        if self.busy:
            raise RuntimeError("another thread is using this walk")
        return 0


def neighbour(obj, Py_ssize_t n, bint backward):
    """Return the next or previous vertex, or None unless `obj` is a vertex as a plain tuple."""
    cdef Py_ssize_t i, width = 2 * n + 1
    if type(obj) is not tuple or not 1 <= n <= WALK_MAX_N or len(<tuple>obj) != width:
        return None
    cdef bytes vertex = plain_bits(obj)
    if vertex is None or not is_vertex(vertex):
        return None
    cdef const uint8_t *bits = vertex
    cdef CWalk *walk = walk_new(bits, n, backward, ISA_PORTABLE)
    if not walk:
        raise MemoryError
    i = walk_step(walk)
    walk_free(walk)
    cdef list result = list(<tuple>obj)
    result[i] = 1 - bits[i]
    return tuple(result)


cdef void *aligned(const void *address, size_t size) except? NULL:
    if <size_t>address % size:
        raise ValueError("the array is not aligned")
    return <void *>address


def replay_packed(
    uint64_t vertex, int32_t width, const int8_t[::1] flips not None, uint64_t[::1] out not None
):
    """Write the packed vertex after each flip."""
    if not 1 <= width <= 64 or flips.shape[0] != out.shape[0]:
        raise ValueError("the width must be from 1 to 64, and the arrays equally long")
    aligned(&out[0], 8)
    with nogil:
        c_replay_packed(vertex, width, &flips[0], flips.shape[0], &out[0])


def fingerprint(
    uint64_t vertex, int32_t n, const int8_t[::1] flips not None,
    const uint32_t[:, ::1] tables not None,
):
    """Return the fingerprint of the steps and the last vertex, or None if one is illegal."""
    cdef int32_t field_bits = int(tables.shape[1]).bit_length() - 1
    cdef uint32_t total = 0
    cdef bint legal
    cdef Isa isa = ISAS[instruction_set()]
    if not 1 <= n <= WORD_MAX_N or vertex >> (2 * n + 1):
        raise ValueError("the vertex does not fit n")
    if tables.shape[0] != 3 or not 2 * n < 3 * field_bits <= 63 or tables.shape[1] != 1 << field_bits:
        raise ValueError("the tables do not fit n")
    aligned(&tables[0, 0], 4)
    with nogil:
        legal = replay_fingerprint(
            &vertex, n, &flips[0], flips.shape[0], &tables[0, 0], field_bits, &total, isa)
    return (total, vertex) if legal else None
