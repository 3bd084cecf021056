# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The binding of the native engine. It checks every argument: the C trusts them."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint64_t


cdef extern from "walk.h" nogil:
    enum: WALK_MAX_N
    ctypedef int Isa
    ctypedef struct CWalk "Walk"
    bint isa_supported(Isa isa)
    CWalk *walk_new(const uint8_t *vertex, int32_t n, bint backward, Isa isa)
    void walk_free(CWalk *walk)
    size_t walk_flip_size(const CWalk *walk)
    size_t walk_fill(CWalk *walk, void *out, size_t count)
    void walk_vertex(const CWalk *walk, uint8_t *vertex)

cdef extern from "replay.h" nogil:
    void c_replay_packed "replay_packed" (
        uint64_t vertex, int32_t width, const int8_t *flips, size_t count, uint64_t *out)


cdef enum:
    SLICE = 1 << 23  # steps between two looks at Ctrl-C
    WORTH_THE_GIL = 1 << 12  # fewer steps take less time than handing the GIL over

cdef dict ISAS = {
    name: isa for isa, name in enumerate(("portable", "avx2", "avx512")) if isa_supported(isa)
}


def instruction_sets():
    """Return the instruction sets that this CPU can run, the best last."""
    return tuple(ISAS)


cdef int32_t checked_n(bytes vertex) except -1:
    cdef Py_ssize_t n = len(vertex) // 2, ones = 0
    cdef uint8_t bit, seen = 0
    for bit in vertex:
        ones += bit
        seen |= bit
    if len(vertex) % 2 == 0 or not 1 <= n <= WALK_MAX_N or seen > 1 or not n <= ones <= n + 1:
        raise ValueError("not a vertex of a middle levels graph")
    return n


@cython.final
cdef class Walk:
    """A `combgen.Walker` on the cycle."""

    cdef CWalk *walk
    cdef Py_ssize_t width
    cdef bint busy

    def __cinit__(self, bytes vertex not None, bint backward, str isa not None):
        cdef int32_t n = checked_n(vertex)
        if isa not in ISAS:
            raise ValueError(f"this CPU cannot run {isa!r}")
        self.width = len(vertex)
        self.walk = walk_new(vertex, n, backward, ISAS[isa])
        if not self.walk:
            raise MemoryError

    def __dealloc__(self):
        walk_free(self.walk)

    def fill(self, out not None):
        cdef int8_t[::1] narrow
        cdef int16_t[::1] middling
        cdef int32_t[::1] wide
        cdef size_t flip_size = walk_flip_size(self.walk)
        if flip_size == 1:
            narrow = out
            return self.run(&narrow[0], narrow.shape[0])
        if flip_size == 2:
            middling = out
            return self.run(aligned(&middling[0], 2), middling.shape[0])
        wide = out
        return self.run(aligned(&wide[0], 4), wide.shape[0])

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
        walk_vertex(self.walk, vertex)
        return tuple(vertex)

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
