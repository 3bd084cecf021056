cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class SweepRanks(RankRule):
    @cython.locals(element=Int, place=Int, rank=Int, left=Int, smaller=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(element=Int, steps=Int, place=Int, smaller=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
