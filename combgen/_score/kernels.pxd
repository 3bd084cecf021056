# distutils: depends = combgen/_score/kernels.h

# kernels.h. plain_kernels.py is the same for when nothing is compiled.

from libc.stdint cimport int64_t, uint64_t

ctypedef const int64_t *Ints

cdef extern from "kernels.h" nogil:
    int best_isa()
    int64_t add_rows(int isa, int64_t *out, Ints a, Ints b, int64_t count)
    int64_t run_copies(int isa, int64_t *sums, Ints copies, int64_t count, Ints field)
    int64_t count_within(
        int isa, Ints table, Ints a, Ints c, int64_t rows, int64_t columns, uint64_t low,
        uint64_t span,
    )
    int64_t count_below(
        int isa, const void *rounded, int64_t start, Ints a, Ints c, int64_t rows, int64_t columns,
        int64_t cut, int shift, void *scratch,
    )
    void tally_levels(
        Ints table, Ints a, Ints c, int64_t rows, int64_t columns, int64_t offset, int64_t *bins,
        int64_t stride,
    )
    void tally_bins(
        Ints table, Ints a, Ints c, int64_t rows, int64_t columns, int64_t offset, int64_t *bins,
        Ints cuts, Ints first_bins, int shift,
    )


cdef inline int64_t *tail(int64_t *cells, int64_t start) noexcept nogil:
    return cells + start
