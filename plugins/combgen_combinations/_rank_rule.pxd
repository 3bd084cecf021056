cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class DoorRanks(RankRule):
    cdef Int span
    cdef Int* terms

    @cython.locals(rank=Int, least=Int, span=Int, j=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(top=Int, j=Int, at=Int, length=Int, half=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
