cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class TeamRanks(RankRule):
    cdef Int levels
    cdef Int* symbol
    cdef Int* anchors
    cdef Int* movers
    cdef Int* others
    cdef Int* level_of
    cdef Int* starts
    cdef Int* binomials

    @cython.locals(
        rank=Int, level=Int, left=Int, found=Int, symbol=Int, movers=Int, others=Int, place=Int,
        steps=Int, at=Int, i=Int, odd=Int, orders=Int,
    )
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(
        place=Int, level=Int, movers=Int, others=Int, orders=Int, steps=Int, top=Int, at=Int, i=Int,
        left=Int, length=Int, half=Int, odd=Int, is_free=Int, is_own=Int,
    )
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
    cdef inline Int orders(self, Int level) noexcept nogil
