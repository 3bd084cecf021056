cimport cython

from combgen.stepper cimport Int, Stepper
from combgen_spanning_trees._minor cimport Minor


cdef class TreeStepper(Stepper):
    cdef Minor minor
    cdef Int depth, e, f, place, last_place, way
    cdef bint has_steps, is_ring
    cdef Int* inside
    cdef Int* run
    cdef Int* plans
    cdef Int* in_second
    cdef Int* deletions

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef inline void next_run(self) noexcept nogil
    cdef inline void swap(self, Int removed, Int added, bint undo) noexcept nogil

    cdef inline void begin(self) noexcept nogil
    @cython.locals(planned=bint)
    cdef inline bint divide(self) noexcept nogil
    cdef inline void list_run(self) noexcept nogil

    cdef inline bint plan(
        self, Int out1, Int in1, Int out2, Int in2, Int out3, Int in3
    ) noexcept nogil
    cdef inline void enter(self, bint second) noexcept nogil
    cdef inline void leave(self) noexcept nogil
