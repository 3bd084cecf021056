cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class LehmerRanks(RankRule):
    cdef Int slow, way

    @cython.locals(rank=Int, i=Int, place=Int, digit=Int, radix=Int, earlier=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(i=Int, place=Int, radix=Int, turns=Int, digit=Int, later=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
