cimport cython

from combgen.rank_rule cimport Int, RankRule


cdef class ReflectedRanks(RankRule):
    cdef Int slow, way

    @cython.locals(rank=Int, i=Int)
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(i=Int)
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
