cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class SubsetRanks(RankRule):
    cdef Int zeros, least, most, stride
    cdef Int* sizes
    cdef Int* passed
    cdef Int* fours

    @cython.locals(rank=Int, marks=Int, most=Int, zeros=Int, stride=Int, i=Int, mark=Int, at=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(odd=Int, at=Int, i=Int, size=Int, passes=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
