cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.cells cimport cells_of, copy, int64s_of, store
from combgen._cursor.stepping.changes cimport INTS, NUMBERS, REPEATS, TABLES, WRITTEN, Changes, Form
from combgen._cursor.stepping.entries cimport OTHER, Entries, apply
from combgen._cursor.stepping.rows cimport ROW_SPARES, row_lend, row_look_up, row_new, row_repeat, row_tuple

cdef Py_ssize_t NOWHERE

cdef object int64s(count)


@cython.final
cdef class State:
    cdef Form form
    cdef int kind, layout
    cdef Py_ssize_t width, place
    cdef Entries[1] entries  # an array, so that its name is its address
    cdef object memory, hints_memory, starts_memory
    cdef int64_t *starts
    cdef object row
    cdef list numbers, spares
    cdef tuple names, tables
    cdef bint shared

    cdef object array(self)
    cdef void share(self) noexcept
    @cython.locals(i=Py_ssize_t, entry=int64_t, values=tuple)
    cpdef int load(self, obj, Py_ssize_t place) except -1
    @cython.locals(i=Py_ssize_t, entry=int64_t)
    cpdef tuple as_tuple(self)
    @cython.locals(low=Py_ssize_t, high=Py_ssize_t)
    cdef object as_object(self)
    cdef object written(self)
    cdef inline tuple row_as_tuple(self, Py_ssize_t length)
    cpdef int follow(self, Changes changes, Py_ssize_t target) except -1
    @cython.locals(at=Py_ssize_t)
    cdef inline int step(self, Changes changes, bint undo) except -1
    cdef int refuse_change(self, change) except -1
    cdef int refuse(self, why) except -1
    @cython.locals(at=Py_ssize_t, state=list)
    cdef int mutate(self, Changes changes, Py_ssize_t target) except -1
    @cython.locals(size=int, cells=cython.p_void, row=Py_ssize_t, i=Py_ssize_t, start=Py_ssize_t)
    cpdef int replay(self, Changes changes, out) except -1
    @cython.locals(i=Py_ssize_t, probe=Py_ssize_t, at=Py_ssize_t)
    cpdef Py_ssize_t steps_to(self, State goal, Changes changes, Py_ssize_t most) except -1


@cython.locals(value=int64_t)
cpdef bint is_plain(tuple obj, Py_ssize_t width, int64_t alphabet) except -1
