cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Odometer(RankedStepper):
    cdef Int teams, block, notes
    cdef Int* left
    cdef Int* base
    cdef Int* end
    cdef Int* anchors
    cdef Int* way
    cdef Int* faster_orders
    cdef Int* team
    cdef Int* level_of
    cdef Int* slower
    cdef Int* noted_key
    cdef Int* noted_at

    @cython.locals(place=Int, end=Int, others=Int)
    cdef inline void seat(self, Int level) noexcept nogil
    @cython.locals(offset=Int)
    cdef bint step(self) noexcept nogil
    cdef inline Int way_under(self, Int level, Int top) noexcept nogil
    @cython.locals(left=Int, first=Int, place=Int)
    cdef inline void move(self, Int level, Int member, Int way, Int offset) noexcept nogil
    cdef inline void gather(self, Int first, Int stop, Int left) noexcept nogil

    @cython.locals(steps=Int, place=Int)
    cdef inline void run_member(self, Int way) noexcept nogil
    @cython.locals(steps=Int, place=Int)
    cdef inline void run_other(self, Int member, Int way) noexcept nogil
    cdef inline void copy_most(self, Int level, Int stop) noexcept nogil
    @cython.locals(i=Int, orders=Int, ways=Int, key=Int, note=Int)
    cdef inline bint copy_sweep(self, Int level, Int stop) noexcept nogil
    @cython.locals(faster=Int)
    cdef inline void finish_faster(self, Int level, bint odd) noexcept nogil

    @cython.locals(level=Int, member=Int, left=Int, turned=Int, odd=bint)
    cdef void settle(self) noexcept nogil
    @cython.locals(level=Int, place=Int, last=Int)
    cdef inline void read_lefts(self) noexcept nogil
