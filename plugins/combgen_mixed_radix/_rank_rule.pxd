cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class DigitRanks(RankRule):
    cdef Int slow, way
    cdef Int* radices

    @cython.locals(rank=Int, i=Int, digit=Int, radix=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(i=Int, radix=Int, turns=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
