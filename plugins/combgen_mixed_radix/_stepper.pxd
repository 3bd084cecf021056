cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Odometer(RankedStepper):
    cdef Int wheels, stride
    cdef Int* position
    cdef Int* top
    cdef Int* way

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    @cython.locals(faster=Int)
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline Int ahead(self, Int w) noexcept nogil
    cdef inline void copy_sweeps(self, Int moved) noexcept nogil
    @cython.locals(odd=bint)
    cdef inline void end_sweep(self, Int below) noexcept nogil
