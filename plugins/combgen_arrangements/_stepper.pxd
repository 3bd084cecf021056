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
    cdef Int n, held, live, old, tail, span
    cdef bint rising
    cdef Int* digit
    cdef Int* above
    cdef Int* below
    cdef Int* free
    cdef Int* order
    cdef Int* notes
    cdef Int* changes

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil
    @cython.locals(rising=bint)
    cdef bint end_run(self, Int position) noexcept nogil
    cdef inline Int move(self) noexcept nogil
    @cython.locals(turns=Int)
    cdef inline void hold(self, Int places) noexcept nogil
    @cython.locals(at=Int, i=Int)
    cdef inline void sweep(self) noexcept nogil
