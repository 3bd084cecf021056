cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Transfers(RankedStepper):
    cdef Int total, parts, live, rest, levels
    cdef Int* place
    cdef Int* bound
    cdef Int* space
    cdef Int* ways
    cdef Int* noted_at

    cdef void settle(self) noexcept nogil
    @cython.locals(source=Int, target=Int)
    cdef bint step(self) noexcept nogil
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline Int extreme(self, Int i, Int rest, bint last) noexcept nogil
    cdef inline bint rises(self, Int rest) noexcept nogil
    cdef inline void pour(self, Int source, Int target, Int units) noexcept nogil
    cdef inline void glide(self, Int start, bint full) noexcept nogil
    cdef inline bint begins_with_it(self, Int i, bint full) noexcept nogil
    cdef inline void end_sweep(self, Int start, Int rest) noexcept nogil
    cdef inline void copy_sweep(self, Int start, Int rest) noexcept nogil
    @cython.locals(ways=Int)
    cdef inline void count_ways(self) noexcept nogil
    cdef inline void forget_sweeps(self) noexcept nogil
