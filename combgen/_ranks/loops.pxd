cimport cython

from combgen._cursor.stepping.cells cimport cells_of, fetch
from combgen.rank_rule cimport Int, RankRule


cdef inline Int* ints_of(array) except? NULL:
    return <Int*>cells_of(array)


cdef inline Int* tail(Int* ints, Int start) noexcept nogil:
    return ints + start


@cython.locals(count=Int, least=Int, i=Int, j=Int, width=Int, size=int)
cpdef bint rank_block(RankRule rule, rows, ranks) except -1
@cython.locals(count=Int, i=Int)
cpdef unrank_block(RankRule rule, ranks, rows)


cdef class Constant(RankRule):
    cdef Int* obj
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil


cdef class Pair(RankRule):
    cdef RankRule slow, fast
    cdef Int count, shift
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
