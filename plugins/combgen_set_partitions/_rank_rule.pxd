cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class RecipeRanks(RankRule):
    cdef Int stride, least
    cdef Int* stirling

    @cython.locals(
        blocks=Int, rank=Int, kind=Int, forward=Int, i=Int, fewer=Int, alone=Int, at=Int,
        choice=Int, odd=Int,
    )
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(
        blocks=Int, kind=Int, forward=Int, at=Int, i=Int, singles=Int, joined=Int, choice=Int,
        alone=Int, odd=Int,
    )
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
