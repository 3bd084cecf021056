cimport cython

from combgen.stepper cimport Int, Stepper
from combgen_middle_levels_pull._plane_tree cimport PlaneTree


cdef class Rounds(Stepper):
    cdef PlaneTree tree
    cdef Int* flips
    cdef Int at, length
    cdef bint pulled

    cdef void settle(self) noexcept nogil
    @cython.locals(room=Int, plain=Int)
    cdef bint step(self) noexcept nogil
    cdef inline void turn(self) noexcept nogil
    @cython.locals(periods=Int)
    cdef inline void copy_rounds(self, Int steps) noexcept nogil
    cdef bint ends_on_a_stop(self) noexcept nogil
    cdef inline void plan(self) noexcept nogil
    cdef tuple after(self, Int steps)


cdef class RoundsUntil(Rounds):
    cdef const Int[::1] stops

    cdef bint step(self) noexcept nogil
    @cython.locals(key=Int)
    cdef bint ends_on_a_stop(self) noexcept nogil
