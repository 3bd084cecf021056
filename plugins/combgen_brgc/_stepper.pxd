cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Reflection(RankedStepper):
    cdef Int origin, stride
    cdef bint odd

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef bint end_run(self, Int position) noexcept nogil
    @cython.locals(span=Int)
    cdef inline void copy_sweep(self, Int moved) noexcept nogil
    cdef inline void flip(self, Int bit) noexcept nogil
    cdef inline Int position(self, Int bit) noexcept nogil
