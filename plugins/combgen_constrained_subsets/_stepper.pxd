cimport cython

from combgen.closed_stepper cimport ClosedStepper
from combgen.stepper cimport Int


cdef class ConstraintStepper(ClosedStepper):
    cdef object constraints
    cdef dict tables
    cdef Int rows, chunks, reached, goal, waiting
    cdef Int* rivals
    cdef Int* rivals_at
    cdef Int* tail_rivals
    cdef Int* weights
    cdef Int* next_lighter
    cdef Int* last_lighter
    cdef Int* spare
    cdef Int* bars
    cdef Int* tail_bars
    cdef Int* sets
    cdef Int* barring
    cdef Int* free
    cdef Int* loads
    cdef Int* sums
    cdef Int* fitting
    cdef Int* flips
    cdef Int* notes
    cdef Int* bit_numbers
    cdef Int* places

    @cython.locals(bit=Int, i=Int, tail=Int)
    cdef prepare_to_sweep(self)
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
    @cython.locals(row=Int, at=Int)
    cdef inline Int too_heavy(self, Int element) noexcept nogil
    cdef Int sweep(self, Int start, Int goal) noexcept nogil
    @cython.locals(allowed=Int, i=Int, row=Int, goes_on=bint)
    cdef inline bint descend(self, Int chunk, Int odd, Int above, Int barred, bint resumes) noexcept nogil
    @cython.locals(i=Int, row=Int, mask=Int)
    cdef inline Int allowed(self, Int at, Int barred) noexcept nogil
    @cython.locals(goes_on=bint, copies=bint)
    cdef inline bint visit(self, Int at, Int allowed, Int above) noexcept nogil
    @cython.locals(key=Int, note=Int, i=Int)
    cdef inline void copy_rest(self, Int at, Int allowed, Int above) noexcept nogil
    @cython.locals(three=Int, two=Int, one=Int, at=Int)
    cdef inline void step_to(self, Int following) noexcept nogil


cdef Int _slot(Int bit) noexcept nogil
