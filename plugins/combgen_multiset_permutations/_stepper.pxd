cimport cython

from combgen.stepper cimport Int, RankedStepper


cdef class Sweeps(RankedStepper):
    cdef Int symbols, notes
    cdef Int* left
    cdef Int* way
    cdef Int* base_of
    cdef Int* ends
    cdef Int* noted_copies
    cdef Int* noted_at

    @cython.locals(offset=Int)
    cdef bint step(self) noexcept nogil
    cdef inline Int top_of(self, Int copy, Int base, Int end) noexcept nogil
    cdef inline Int way_under(self, Int top, Int base) noexcept nogil
    @cython.locals(i=Int, j=Int)
    cdef inline void move(self, Int copy, Int base, Int offset, Int way) noexcept nogil

    cdef inline void run_copy(self, Int copy, Int top, Int way) noexcept nogil
    @cython.locals(place=Int, steps=Int)
    cdef inline void run_smaller(self, Int copy, Int base, Int way) noexcept nogil
    @cython.locals(i=Int)
    cdef inline void slide(self, Int place, Int way, Int steps) noexcept nogil
    @cython.locals(note=Int)
    cdef inline void copy_sweep(self, Int stop) noexcept nogil
    cdef inline void cross(self, Int base, Int copies, Int top, Int way) noexcept nogil
    @cython.locals(orders=Int)
    cdef inline Int sweep_length(self, Int copies, Int top) noexcept nogil
    cdef inline void forget_sweeps(self) noexcept nogil

    @cython.locals(base=Int, odd=bint)
    cdef void settle(self) noexcept nogil
    @cython.locals(total=Int)
    cdef inline void sort_copies(self) noexcept nogil
    @cython.locals(odd=bint)
    cdef inline bint is_odd_in_sweep(self, Int base, Int end) noexcept nogil


cdef bint is_odd(Int smaller, Int copies) noexcept nogil
