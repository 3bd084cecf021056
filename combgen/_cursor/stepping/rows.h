/* A row of Python objects, and tuples made of it. No function here runs Python code, so no
   other thread gets in. A row is a bytearray of borrowed pointers: their owner must outlive it. */

#ifndef COMBGEN_ROWS_H
#define COMBGEN_ROWS_H

#include <Python.h>
#include <stdint.h>

/* A tuple that nobody else holds may be filled again, as itertools does. From 3.14 on a tuple
   keeps its hash, and without the GIL a count of references says too little. */
#if !defined(PYPY_VERSION) && !defined(Py_GIL_DISABLED) && PY_VERSION_HEX < 0x030E0000
#define ROW_REFILLS 1
#else
#define ROW_REFILLS 0
#endif

/* A loop still holds one tuple while it asks for the next, so each length has two spares. */
enum { ROW_SPARES = 16 };

/* A step changes few cells, so a refill passes over equal blocks of this many. That pays only
   in a row of more than two blocks. */
enum { ROW_BLOCK = 32 };

static inline PyObject **row_cells(PyObject *row)
{
    return (PyObject **)PyByteArray_AS_STRING(row);
}

static inline Py_ssize_t row_room(PyObject *row)
{
    return (Py_ssize_t)((size_t)PyByteArray_GET_SIZE(row) / sizeof(PyObject *));
}

static inline PyObject *row_new(Py_ssize_t length)
{
    return PyByteArray_FromStringAndSize(NULL, (length + 1) * (Py_ssize_t)sizeof(PyObject *));
}

static inline void row_lend(PyObject *row, Py_ssize_t i, PyObject *item)
{
    row_cells(row)[i] = item;
}

/* From low to high, cell i becomes tables[i][entries[i]]. */
static inline int row_look_up(PyObject *row, PyObject *tables, const int64_t *entries,
                              Py_ssize_t low, Py_ssize_t high)
{
    PyObject **cells = row_cells(row);
    for (Py_ssize_t i = low; i < high; i++) {
        PyObject *table = PyTuple_GET_ITEM(tables, i);
        if (entries[i] >= PyTuple_GET_SIZE(table)) {
            PyErr_Format(PyExc_IndexError, "a step leads past the items of place %zd", i);
            return -1;
        }
        cells[i] = PyTuple_GET_ITEM(table, entries[i]);
    }
    return 0;
}

/* Item i comes entries[i] times, from cell starts[i] on; the last start is the length, which is
   returned. Only the entries from low to high have changed. */
static inline Py_ssize_t row_repeat(PyObject *row, PyObject *items, const int64_t *entries,
                                    Py_ssize_t low, Py_ssize_t high, int64_t *starts)
{
    Py_ssize_t width = PyTuple_GET_SIZE(items);
    if (low >= high)
        return (Py_ssize_t)starts[width];
    int64_t shift = starts[low] - starts[high];
    for (Py_ssize_t i = low; i < high; i++)
        shift += entries[i];
    Py_ssize_t length = (Py_ssize_t)(starts[width] + shift);
    if (length >= row_room(row) &&
        PyByteArray_Resize(row, (length + 1) * (Py_ssize_t)sizeof(PyObject *)) < 0)
        return -1;
    PyObject **cells = row_cells(row);
    if (shift) {
        memmove(cells + starts[high] + shift, cells + starts[high],
                (size_t)(starts[width] - starts[high]) * sizeof(PyObject *));
        for (Py_ssize_t i = high; i <= width; i++)
            starts[i] += shift;
    }
    /* Each item is written at least once, which spares a branch that is hard to predict. The
       next item overwrites one too many, and after the last the cell is put back. */
    PyObject *after = cells[starts[high]];
    int64_t end = starts[low];
    for (Py_ssize_t i = low; i < high; i++) {
        PyObject *item = PyTuple_GET_ITEM(items, i);
        int64_t count = entries[i];
        cells[end] = item;
        for (int64_t copy = 1; copy < count; copy++)
            cells[end + copy] = item;
        starts[i] = end;
        end += count;
    }
    cells[end] = after;
    return length;
}

static inline PyObject *row_new_tuple(PyObject **cells, Py_ssize_t length)
{
#if !defined(PYPY_VERSION) && PY_VERSION_HEX < 0x030C0000
    int collecting = PyGC_Disable(); /* before 3.12, an allocation may start a collection */
    PyObject *made = PyTuple_New(length);
    if (collecting)
        PyGC_Enable();
#else
    PyObject *made = PyTuple_New(length);
#endif
    for (Py_ssize_t i = 0; made && i < length; i++) {
        Py_INCREF(cells[i]);
        PyTuple_SET_ITEM(made, i, cells[i]);
    }
    return made;
}

/* What a spare drops is an int or has another owner, so no finalizer runs. */
static inline PyObject *row_refill(PyObject *spare, PyObject **cells, Py_ssize_t length)
{
    PyObject **held = ((PyTupleObject *)spare)->ob_item;
    unsigned long flags = 0;
    for (Py_ssize_t low = 0; low < length; low += ROW_BLOCK) {
        Py_ssize_t high = Py_MIN(low + ROW_BLOCK, length);
        size_t size = (size_t)(high - low) * sizeof(PyObject *);
        if (length > 2 * ROW_BLOCK && !memcmp(held + low, cells + low, size))
            continue;
        for (Py_ssize_t i = low; i < high; i++) {
            PyObject *old = held[i], *item = cells[i];
            if (old == item)
                continue;
            flags |= Py_TYPE(item)->tp_flags;
            Py_INCREF(item);
            held[i] = item;
            Py_DECREF(old);
        }
    }
    /* The collector stops tracking a tuple in which it finds no container. */
    if (flags & Py_TPFLAGS_HAVE_GC && !PyObject_GC_IsTracked(spare))
        PyObject_GC_Track(spare);
    Py_INCREF(spare);
    return spare;
}

/* The first `length` cells. `spares` is a list that starts as ROW_SPARES empty tuples. */
static inline PyObject *row_tuple(PyObject *row, Py_ssize_t length, PyObject *spares)
{
    if (!ROW_REFILLS || !length)
        return row_new_tuple(row_cells(row), length);
    PyObject **two = ((PyListObject *)spares)->ob_item + 2 * (size_t)length % ROW_SPARES;
    for (int i = 0; i < 2; i++)
        if (Py_REFCNT(two[i]) == 1 && PyTuple_GET_SIZE(two[i]) == length)
            return row_refill(two[i], row_cells(row), length);
    PyObject *made = row_new_tuple(row_cells(row), length), *dropped = two[1];
    if (made) {
        Py_INCREF(made);
        two[1] = two[0];
        two[0] = made;
        Py_DECREF(dropped);
    }
    return made;
}

#endif
