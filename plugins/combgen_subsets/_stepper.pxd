cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class SubsetStepper(RankedStepper):
    cdef Int smallest, largest, live, ones, levels
    cdef Int* noted_ones
    cdef Int* noted_steps
    cdef Int* noted_at

    cdef void settle(self) noexcept nogil
    @cython.locals(other=Int)
    cdef bint step(self) noexcept nogil
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline Int bit(self, Int i, Int ones, bint last) noexcept nogil
    cdef inline void end_sweep(self, Int start, Int ones) noexcept nogil
    cdef inline void copy_sweep(self, Int start, Int ones) noexcept nogil
    @cython.locals(strings=Int, binomial=Int)
    cdef inline Int sweep_length(self, Int bits, Int ones) noexcept nogil
    cdef inline void forget_sweeps(self) noexcept nogil
