cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class CombinationStepper(RankedStepper):
    cdef Int n, lowest, levels
    cdef Int* noted_top
    cdef Int* noted_at

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline bint rises(self, Int j) noexcept nogil
    cdef inline bint sweep(self, Int j) noexcept nogil
    cdef inline void end_sweep(self, Int j) noexcept nogil
    cdef inline void sweep_gap(self, Int j) noexcept nogil
    cdef inline bint copy_sweep(self, Int j, Int top) noexcept nogil
    @cython.locals(sets=Int)
    cdef inline Int sweep_length(self, Int j, Int top) noexcept nogil
    cdef inline void forget_sweeps(self) noexcept nogil
