cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Sublists(RankedStepper):
    cdef Int inner, final_blocks
    cdef Int* blocks
    cdef Int* kind
    cdef Int* choice
    cdef Int* way

    cdef Int fills, most_spares
    cdef Int* fill_of
    cdef Int* began
    cdef Int* ended

    @cython.locals(blocks=Int)
    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef inline void move(self, Int element, Int amount) noexcept nogil
    cdef inline void start_outermost(self, Int blocks) noexcept nogil
    cdef inline void start_part(self, Int size) noexcept nogil
    cdef inline void descend(self, Int size) noexcept nogil
    cdef inline bint copy_list(self, Int size) noexcept nogil
    cdef inline Int note(self, Int size) noexcept nogil
    cdef inline void end_list(self, Int size) noexcept nogil


@cython.locals(block=Int, blocks=Int)
cpdef Int count_blocks(tuple obj) except -2
