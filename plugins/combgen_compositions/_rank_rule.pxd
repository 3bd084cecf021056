cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class PartRanks(RankRule):
    cdef Int total, lacking, stride, mask
    cdef Int* bounds
    cdef Int* space
    cdef Int* fewer

    @cython.locals(rank=Int, rest=Int, at=Int, i=Int, low=Int, high=Int, k=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(rest=Int, at=Int, i=Int, low=Int, high=Int, k=Int, length=Int, half=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
    @cython.locals(space=Int, held=Int, units=Int)
    cdef inline Int passed(self, Int i, Int at, Int rest, Int k) noexcept nogil
