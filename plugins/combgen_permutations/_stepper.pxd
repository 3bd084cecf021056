cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class PlainChanges(RankedStepper):
    cdef Int* left
    cdef Int* way
    cdef Int* smaller

    cdef void settle(self) noexcept nogil
    @cython.locals(offset=Int)
    cdef bint step(self) noexcept nogil
    cdef inline void slide(self, Int element, Int offset, Int steps) noexcept nogil
    cdef inline void copy_sweep(self) noexcept nogil
