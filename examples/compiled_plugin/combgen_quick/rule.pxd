from combgen.stepper cimport Stepper


cdef class Rule(Stepper):
    cdef bint odd

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
