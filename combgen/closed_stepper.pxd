cimport cython

from combgen.stepper cimport Int, Stepper


cdef class ClosedStepper(Stepper):
    cdef Int* chosen
    cdef Int depth

    cdef Int* _goal
    cdef Int* _open
    cdef Int* _notes
    cdef Int _goal_depth, _shared, _block
    cdef bint _mirrored, _lists_empty

    cdef bint joins(self, Int element) noexcept nogil
    cdef void push(self, Int element) noexcept nogil
    cdef void pop(self, Int element) noexcept nogil
    cdef Int lowest(self, Int start) noexcept nogil
    cdef Int highest(self, Int start, Int stop) noexcept nogil
    cdef Int sweep_key(self) noexcept nogil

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
    @cython.locals(key=Int, at=Int, note=Int)
    cdef inline void _copy_sweep(self) noexcept nogil
    @cython.locals(at=Int, note=Int)
    cdef inline void _note_sweep(self) noexcept nogil


cdef class Asking(ClosedStepper):
    cdef object _admits, _error
    cdef tuple _members
    cdef bint _stale

    cdef bint joins(self, Int element) noexcept nogil
    cdef void push(self, Int element) noexcept nogil
    cdef void pop(self, Int element) noexcept nogil
    cdef bint _ask(self, Int element) noexcept


cdef Int _slot(Int key) noexcept nogil
