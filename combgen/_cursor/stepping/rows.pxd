# rows.h, which documents these. plain_rows.py is the same for when nothing is compiled.

from libc.stdint cimport int64_t

cdef extern from "rows.h":
    enum: ROW_SPARES

    object row_new(Py_ssize_t length)
    void row_lend(object row, Py_ssize_t i, object item)
    int row_look_up(
        object row, tuple tables, const int64_t *entries, Py_ssize_t low, Py_ssize_t high
    ) except -1
    Py_ssize_t row_repeat(
        object row, tuple items, const int64_t *entries, Py_ssize_t low, Py_ssize_t high,
        int64_t *starts,
    ) except -1
    tuple row_tuple(object row, Py_ssize_t length, list spares)
