cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.cells cimport cells_of, copy, fetch, within
from combgen._cursor.stepping.entries cimport OTHER, invert

cdef enum:
    INTS, TABLES, REPEATS, WRITTEN

cdef tuple NUMBERS
cdef list RECENT_PAIRS


@cython.final
cdef class Form:
    cdef readonly object code, dtype, cell_dtype, shape, array_type
    cdef readonly int kind, size
    cdef bint tracks_places
    cdef readonly object arity
    cdef readonly int64_t width, alphabet
    cdef int64_t[3] least
    cdef int64_t[3] most
    cdef readonly tuple items
    cdef readonly int named
    cdef int layout
    cdef tuple parts, tables, names
    cdef object write

    @cython.locals(form=Form)
    cpdef Form over(self, tuple items, item_form=*)
    cdef inline object number(self, int64_t value)
    cpdef object part(self, int i, int64_t value)
    cpdef object empty(self, k)
    cdef object as_cells(self, changes)
    cdef object inverses(self, changes)
    cdef bint fits(self, out, k) except -1


@cython.final
cdef class Changes:
    cdef readonly object array
    cdef Form form
    cdef void *cells
    cdef int kind, arity, size
    cdef Py_ssize_t mask
    cdef int64_t[3] parts

    @cython.locals(cells=cython.p_void, size=int, arity=int)
    cdef inline void read(self, Py_ssize_t at, bint undo) noexcept nogil
    @cython.locals(form=Form)
    cdef object value(self, Py_ssize_t at, bint undo)
    @cython.locals(slot=Py_ssize_t, recent=tuple)
    cdef inline tuple pair(self, int64_t a, int64_t b)
    @cython.locals(form=Form)
    cdef object named_value(self)
    cdef object other_value(self, Py_ssize_t at, bint undo)
    @cython.locals(form=Form, arity=int)
    cpdef int check(self, Py_ssize_t start, Py_ssize_t stop) except -1
    cdef int write(self, Py_ssize_t at, Py_ssize_t count, block) except -1
    @cython.locals(at=Py_ssize_t, first=Py_ssize_t, arity=int, cells=cython.p_void)
    cdef int copy_to(self, out, Py_ssize_t start, Py_ssize_t count) except -1
