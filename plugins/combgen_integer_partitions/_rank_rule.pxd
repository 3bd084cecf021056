cimport cython

from combgen.rank_rule cimport Int, RankRule
from combgen_integer_partitions._stepper cimport case_of, slot_of


cdef class ListRanks(RankRule):
    cdef Int kind, largest, total, transposed, base
    cdef Int* table
    cdef Int* ways

    @cython.locals(
        total=Int, i=Int, columns=Int, kind=Int, m=Int, n=Int, at=Int, rank=Int, way=Int,
        pointer=Int, record=Int, size=Int,
    )
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    @cython.locals(
        kind=Int, m=Int, n=Int, at=Int, pointer=Int, record=Int, size=Int, i=Int,
    )
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
    cdef inline Int rule(self, Int kind, Int m, Int n) noexcept nogil
    cdef inline Int rest(self, Int record, Int m, Int n) noexcept nogil
    @cython.locals(stride=Int, more=Int)
    cdef inline Int size(self, Int record, Int m, Int n) noexcept nogil
    @cython.locals(i=Int)
    cdef inline bint holds(self, Int record, Int m, Int* parts, Int at) noexcept nogil
