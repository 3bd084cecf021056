cimport cython

from combgen.closed_stepper cimport ClosedStepper
from combgen.stepper cimport Int


cdef class Packer(ClosedStepper):
    cdef dict tables
    cdef Int rows, tail, radix
    cdef Int* rivals
    cdef Int* rivals_at
    cdef Int* tail_rivals
    cdef Int* weights
    cdef Int* after
    cdef Int* next_lighter
    cdef Int* last_lighter
    cdef Int* spare
    cdef Int* bars
    cdef Int* tail_bars

    @cython.locals(address=size_t)
    cdef Int* table(self, str name) except NULL
    @cython.locals(i=Int, row=Int)
    cdef void push(self, Int element) noexcept nogil
    @cython.locals(i=Int, row=Int)
    cdef void pop(self, Int element) noexcept nogil
    @cython.locals(at=Int)
    cdef Int lowest(self, Int start) noexcept nogil
    @cython.locals(at=Int, element=Int)
    cdef Int highest(self, Int start, Int stop) noexcept nogil
    @cython.locals(key=Int, row=Int, last=Int, later=Int, digit=Int, ample=bint)
    cdef Int sweep_key(self) noexcept nogil
    @cython.locals(row=Int, at=Int)
    cdef inline Int too_heavy(self, Int element) noexcept nogil
