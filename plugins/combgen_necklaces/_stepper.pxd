cimport cython

from combgen.closed_stepper cimport ClosedStepper
from combgen.stepper cimport Int


cdef class NecklaceStepper(ClosedStepper):
    cdef bint aperiodic
    cdef Int* gaps
    cdef Int* least
    cdef Int* stops

    cdef bint joins(self, Int element) noexcept nogil
    cdef Int lowest(self, Int start) noexcept nogil
    cdef Int highest(self, Int start, Int stop) noexcept nogil
    @cython.locals(depth=Int, widest=Int, zeros=Int, front=Int)
    cdef void push(self, Int element) noexcept nogil
    @cython.locals(i=Int, j=Int)
    cdef inline Int least_from(self, Int top) noexcept nogil
    @cython.locals(i=Int, j=Int)
    cdef inline bint is_member(self, Int top) noexcept nogil
