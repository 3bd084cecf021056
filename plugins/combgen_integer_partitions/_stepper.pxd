cimport cython

from combgen.stepper cimport Int, RankedStepper

cdef Int L, M, CASES, _LOW, _SHORT, _NOTES
cdef Int _KIND, _BOUND, _TURNED, _LENGTH, _SUM, _PARTS

cpdef Int case_of(Int kind, Int m, Int n) noexcept nogil
cpdef Int slot_of(Int kind, Int m, Int n) noexcept nogil
cdef Int* _ints_in(memory) except NULL


cdef class PartitionStepper(RankedStepper):
    cdef object memory
    cdef Int top_kind, largest, depth, ones, length, source, target, clock
    cdef Int total, transposed, base
    cdef Int* parts
    cdef Int* table
    cdef Int* kind
    cdef Int* m
    cdef Int* n
    cdef Int* at
    cdef Int* turned
    cdef Int* rule
    cdef Int* block
    cdef Int* began
    cdef Int* notes

    @cython.locals(i=Int, columns=Int)
    cdef void settle(self) noexcept nogil
    @cython.locals(level=Int, d=Int)
    cdef bint step(self) noexcept nogil
    cdef inline void open(self, Int d, Int kind, Int m, Int n) noexcept nogil
    cdef inline Int* record(self, Int d) noexcept nogil
    cdef inline Int rest(self, Int d) noexcept nogil
    cdef inline bint is_leaf(self, Int d) noexcept nogil
    @cython.locals(i=Int, fits=bint)
    cdef inline bint holds_state(self, Int d) noexcept nogil
    cdef inline bint move(self, Int d, Int way) noexcept nogil
    @cython.locals(last=bint)
    cdef inline void go_to_end(self, Int d, bint far) noexcept nogil
    @cython.locals(i=Int)
    cdef inline void enter(self, Int d) noexcept nogil
    @cython.locals(i=Int, twos=Int)
    cdef inline void descend(self, Int d, bint far) noexcept nogil
    cdef inline void write(self, Int i, Int part) noexcept nogil
    cdef inline Int entries_behind(self, Int turned) noexcept nogil
    @cython.locals(steps=Int, i=Int)
    cdef inline bint sweep_leaf(self) noexcept nogil
    cdef inline Int key(self, Int d) noexcept nogil
    cdef inline Int note(self, Int key) noexcept nogil
    cdef inline void take_note(self, Int d) noexcept nogil
    cdef inline bint copy(self, Int d) noexcept nogil
