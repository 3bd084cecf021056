cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.cells cimport int64s_of
from combgen._score.kernels cimport tail

ctypedef int64_t *Cells

@cython.locals(length=int64_t, low=int64_t, middle=int64_t)
cdef int64_t trace(int64_t *copies, int64_t count, int64_t at, int64_t *path) noexcept nogil


@cython.final
cdef class LeafBuilder:
    cdef list counts, copies
    cdef tuple arrays
    cdef dict own
    cdef bint is_linear
    cdef int64_t features, sums
    cdef Cells first_edge, target, feature, layer, first_feature, single, double, field, path

    @cython.locals(edge=int64_t, pieces=list)
    cdef list plan(self, leaf)
    @cython.locals(edge=int64_t, node=int64_t)
    cdef list reached(self, list nodes, dict known)
    cdef tuple join(self, list pieces)
    @cython.locals(
        columns=int64_t, count=int64_t, later=int64_t, total=int64_t, row=int64_t, i=int64_t,
        j=int64_t, column=int64_t, feature=int64_t, length=int64_t,
    )
    cdef int fill(self, int64_t *table, copies, int64_t node, int64_t rows_at, int64_t rows) except -1
    @cython.locals(node=int64_t, edge=int64_t, count=int64_t, i=int64_t)
    cdef object own_terms(self, start)
    @cython.locals(done=int64_t, edge=int64_t, with_edge=int64_t)
    cdef int64_t add_along(self, int64_t node, int64_t *field, int64_t total, int64_t *out) noexcept
