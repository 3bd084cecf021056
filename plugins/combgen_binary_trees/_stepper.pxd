cimport cython

from combgen.stepper cimport Int, Stepper

cdef Int BATCH


cdef class Rotations(Stepper):
    cdef Int* left
    cdef Int* right
    cdef Int* parent
    cdef Int* goal
    cdef Int* changes
    cdef bint wraps

    @cython.locals(count=Int, node=Int)
    cdef bint step(self) noexcept nogil
    cdef inline Int mover(self) noexcept nogil
    cdef inline Int sweep(self, Int count, Int most) noexcept nogil
    cdef inline Int rise(self, Int node) noexcept nogil
    cdef inline Int sink(self, Int node) noexcept nogil
    cdef inline void hang(self, Int child, Int parent) noexcept nogil
    @cython.locals(rises=bint, spine=Int, longest=Int, none=Int, tip=Int, child=Int, node=Int)
    cdef bint link(self, list growth) except -1


@cython.locals(power=object, following=object, wanted=object, k=object)
cpdef list growth_table(n)
@cython.locals(node=Int, size=Int, lowest=Int, below=Int)
cpdef Int misfit(tuple sizes) except -2
