# Raw access to an array of signed integers, `size` bytes each. Nothing here checks bounds.
# plain_cells.py is the same for when nothing is compiled.

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memcpy

cdef extern from "combgen.h":
    int64_t fetch "combgen_cell"(const void *cells, int size, Py_ssize_t i) noexcept nogil

ctypedef fused cell_t:
    int8_t
    int16_t
    int32_t
    int64_t


cdef inline void *cells_of(array) except? NULL:
    """The caller keeps the array alive."""
    cdef Py_buffer buffer
    PyObject_GetBuffer(array, &buffer, PyBUF_C_CONTIGUOUS)
    cdef void *cells = buffer.buf
    PyBuffer_Release(&buffer)
    return cells


cdef inline int64_t *int64s_of(array) except? NULL:
    return <int64_t *>cells_of(array)


cdef inline void store(void *cells, int size, Py_ssize_t i, int64_t value) noexcept nogil:
    if size == 1:
        (<int8_t *>cells)[i] = <int8_t>value
    elif size == 2:
        (<int16_t *>cells)[i] = <int16_t>value
    elif size == 4:
        (<int32_t *>cells)[i] = <int32_t>value
    else:
        (<int64_t *>cells)[i] = value


cdef inline void copy(
    void *target, Py_ssize_t to, const void *source, Py_ssize_t start, Py_ssize_t count, int size
) noexcept nogil:
    memcpy(<char *>target + to * size, <const char *>source + start * size, count * size)


cdef inline bint within(
    const void *cells, int size, Py_ssize_t start, Py_ssize_t stop, int arity,
    const int64_t *least, const int64_t *most,
) noexcept nogil:
    """Tell whether each of `arity` cells in turn is within its bounds, which fit in a cell."""
    if start >= stop:
        return True
    if size == 1 and arity == 1 and least[0] == 0:  # the commonest by far
        return _largest(<const uint8_t *>cells + start, stop - start) <= most[0]
    if size == 2 and arity == 1 and least[0] == 0:
        return _up_to(<const int16_t *>cells + start, stop - start, most[0])
    if size == 1:
        return _within(<const int8_t *>cells + start, stop - start, arity, least, most)
    if size == 2:
        return _within(<const int16_t *>cells + start, stop - start, arity, least, most)
    if size == 4:
        return _within(<const int32_t *>cells + start, stop - start, arity, least, most)
    return _within(<const int64_t *>cells + start, stop - start, arity, least, most)


cdef inline int _largest(const uint8_t *cells, Py_ssize_t count) noexcept nogil:
    """Four at a time, so that no vector instruction waits for the one before."""
    cdef Py_ssize_t i, part = count // 4
    cdef uint8_t largest = 0
    for i in range(part):
        largest = max(largest, max(
            max(cells[i], cells[part + i]), max(cells[2 * part + i], cells[3 * part + i])))
    for i in range(4 * part, count):
        largest = max(largest, cells[i])
    return largest


cdef inline bint _up_to(const int16_t *cells, Py_ssize_t count, int64_t most) noexcept nogil:
    """As `_largest`, but SSE2 has no unsigned maximum of 16 bits, so the signs are kept apart."""
    cdef Py_ssize_t i, part = count // 4
    cdef int16_t a, b, c, d, largest = 0, signs = 0
    for i in range(part):
        a, b, c, d = cells[i], cells[part + i], cells[2 * part + i], cells[3 * part + i]
        largest, signs = max(largest, max(max(a, b), max(c, d))), signs | (a | b | c | d)
    for i in range(4 * part, count):
        largest, signs = max(largest, cells[i]), signs | cells[i]
    return signs >= 0 and largest <= most


cdef enum:
    ROW = 48  # cells: whole changes, and whole vectors


cdef inline bint _within(
    const cell_t *cells, Py_ssize_t count, int arity, const int64_t *least, const int64_t *most
) noexcept nogil:
    cdef cell_t[ROW] low, high
    cdef cell_t stray = 0
    cdef Py_ssize_t i, row, rest = count % ROW
    for i in range(min(count, <Py_ssize_t>ROW)):
        low[i] = <cell_t>least[i] if i < arity else low[i - arity]
        high[i] = <cell_t>most[i] if i < arity else high[i - arity]
    for row in range(count // ROW):
        for i in range(ROW):
            stray |= -((cells[i] < low[i]) | (cells[i] > high[i]))
        cells += ROW
    for i in range(rest):
        stray |= -((cells[i] < low[i]) | (cells[i] > high[i]))
    return not stray
