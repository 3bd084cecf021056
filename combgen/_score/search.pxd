cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.cells cimport int64s_of
from combgen._score.kernels cimport (
    add_rows, best_isa, count_below, count_within, run_copies, tail, tally_bins, tally_levels,
)
from combgen._score.leaves cimport Cells, trace

cdef enum:
    LEAST, BEST, LIST, COUNT, LEVELS, BINS

cdef int64_t DONE, SLICE

@cython.locals(i=int64_t)
cdef int64_t compare(Cells a, Cells b, int64_t length) noexcept nogil


@cython.final
cdef class Search:
    cdef object plan
    cdef list arrays
    cdef int isa, mode, shift
    cdef void *rounded
    cdef public int64_t found, high
    cdef int64_t low, width, features, stride, depth, top, room, spacing, stamp, work, reach
    cdef Cells first_edge, target, feature, place, first_feature, single, double, least, most
    cdef Cells first_copy, copies, first_block, blocks, table, row_least
    cdef Cells fields, nodes, scores, path, traced, next_edges, sums, bounds
    cdef Cells queue, stamps, distances, values, rows, heap, bins, cuts, first_bins, scratch

    cdef Cells hold(self, array) except? NULL
    cdef Cells ints(self, count) except? NULL
    @cython.locals(feature=int64_t, place=int64_t)
    cpdef start(self, int64_t node, list edges, int64_t low, int64_t high)
    cdef void descend(self, int64_t edge) noexcept nogil
    @cython.locals(edge=int64_t)
    cdef void open(self) noexcept nogil
    @cython.locals(least=int64_t, most=int64_t)
    cdef int64_t bound(self, int64_t node) noexcept nogil
    @cython.locals(done=int64_t, queued=int64_t, edge=int64_t, stamp=int64_t, distance=int64_t)
    cdef int64_t shortest(self, int64_t start, int64_t sign) noexcept nogil
    @cython.locals(edge=int64_t, best=int64_t)
    cdef int64_t next_edge(self) noexcept nogil
    cdef bint may_win_a_tie(self, int64_t length) noexcept nogil
    @cython.locals(i=int64_t, count=int64_t)
    cdef void scan(self, int64_t node) noexcept nogil
    @cython.locals(done=int64_t, low=int64_t, span=int64_t)
    cdef int64_t count_in(self, Cells block) noexcept nogil
    cdef int64_t below(self, Cells block, int64_t rows, int64_t cut) noexcept nogil
    @cython.locals(row=int64_t, rows=int64_t, column=int64_t, value=int64_t, i=int64_t, at=int64_t)
    cdef void pick(self, int64_t node, Cells block) noexcept nogil
    @cython.locals(is_full=bint, is_tie=bint, place=int64_t, i=int64_t)
    cdef void offer(self, int64_t value, int64_t node, int64_t row_at, int64_t column_at) noexcept nogil
    @cython.locals(i=int64_t, count=int64_t)
    cdef void complete(self, int64_t node, int64_t at) noexcept nogil
    @cython.locals(child=int64_t)
    cdef void sift(self, int64_t i) noexcept nogil
    cdef bint is_worse(self, int64_t a, int64_t b) noexcept nogil
