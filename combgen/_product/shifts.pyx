# cython: boundscheck=False, wraparound=False
"""Moving a factor's changes to its place in a product, in one pass."""

from combgen._cursor.stepping.cells cimport cell_t


def shift(cell_t[::1] numbers, Py_ssize_t stride, long long amount):
    """Add to each `stride`-th number. If that is each, pass over the -1 for none."""
    cdef cell_t *cells = &numbers[0]
    cdef cell_t by = <cell_t>amount
    cdef Py_ssize_t i, count = numbers.shape[0]
    with nogil:
        if stride == 1:
            for i in range(count):
                cells[i] += by if cells[i] >= 0 else 0
        elif stride == 2:  # with a constant, the C compiler makes a vector loop
            for i in range(count):
                cells[i] += by & (<cell_t>(i & 1) - 1)
        else:
            for i in range(count // stride):
                cells[i * stride] += by
