cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Lehmer(RankedStepper):
    cdef Int n
    cdef Int* digit
    cdef Int* way
    cdef Int* place_of

    cdef void settle(self) noexcept nogil
    @cython.locals(least=Int)
    cdef bint step(self) noexcept nogil
    cdef inline void slide(self, Int place, Int element, Int steps) noexcept nogil
    cdef inline void copy_sweep(self) noexcept nogil


cdef class LastFastest(RankedStepper):
    cdef Int n, held, live
    cdef bint rising
    cdef Int* digit
    cdef Int* above
    cdef Int* below

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    @cython.locals(rising=bint)
    cdef bint end_run(self, Int position) noexcept nogil
    @cython.locals(steps=Int)
    cdef inline void move(self, Int place, Int* links) noexcept nogil
    @cython.locals(turns=Int)
    cdef inline void hold(self, Int places) noexcept nogil
