cimport cython

from combgen.stepper cimport Int, Stepper


cdef class ClosedStepper(Stepper):
    cdef Int* chosen
    cdef Int depth, tail

    cdef Int* _goal
    cdef Int _goal_depth, _shared
    cdef bint _mirrored, _lists_empty

    cdef bint joins(self, Int element) noexcept nogil
    cdef void push(self, Int element) noexcept nogil
    cdef void pop(self, Int element) noexcept nogil
    cdef Int lowest(self, Int start) noexcept nogil
    cdef Int highest(self, Int start, Int stop) noexcept nogil
    cdef Int sweep(self, Int start, Int goal) noexcept nogil

    @cython.locals(element=Int)
    cdef void settle(self) noexcept nogil
    @cython.locals(a=Int, b=Int, c=Int, found=Int)
    cdef bint step(self) noexcept nogil
    @cython.locals(element=Int)
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline Int _place(self, Int element) noexcept nogil
    cdef inline bint _leads(self) noexcept nogil
    cdef inline Int _next_element(self) noexcept nogil
    cdef inline Int _add(self, Int element) noexcept nogil
    cdef inline Int _drop(self) noexcept nogil
    cdef inline bint _emit_flips(self, Int a, Int b, Int c) noexcept nogil
    @cython.locals(start=Int, goal=Int, one=Int, i=Int)
    cdef bint _sweep(self) noexcept nogil


cdef class AdmitsStepper(ClosedStepper):
    cdef object _admits, _error
    cdef tuple _members
    cdef bint _stale

    cdef bint joins(self, Int element) noexcept nogil
    cdef void push(self, Int element) noexcept nogil
    cdef void pop(self, Int element) noexcept nogil
    cdef bint _ask(self, Int element) noexcept
