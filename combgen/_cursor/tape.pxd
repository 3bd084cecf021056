cimport cython

from combgen._cursor.stepping.changes cimport Changes, Form
from combgen._cursor.stepping.entries cimport OTHER
from combgen._cursor.stepping.state cimport NOWHERE, State

cdef Py_ssize_t LONG_READ, BATCH_READ, SHORT_READ, SHORT_WALK


@cython.final
cdef class Tape:
    cdef Form form
    cdef Changes ring
    cdef State state
    cdef Py_ssize_t low, high, index, anchor_place, read_size, long_read
    cdef Py_ssize_t version, seeks, mask
    cdef void *cells
    cdef int heading
    cdef bint reading, watched, unread
    cdef object anchor, origin, walker, part

    cdef int use_ring(self, array) except -1
    cdef int grow(self, Py_ssize_t capacity) except -1
    cdef int restart(self, obj, steps) except -1
    cdef object steps(self)
    cdef tuple current(self)
    cdef object shown(self)
    cdef tuple object_at(self, Py_ssize_t place)
    cdef int go(self, Py_ssize_t place, bint show) except -1
    @cython.locals(state=State, version=Py_ssize_t)
    cdef inline int show(self, Py_ssize_t place) except -1
    cdef int watch(self) except -1
    cdef inline int refresh(self) except -1
    cdef inline Py_ssize_t room(self, int direction) noexcept nogil
    cdef object between(self, Py_ssize_t low, Py_ssize_t high)
    cdef object allowed(self, lap)
    cdef Py_ssize_t reserve(self, Py_ssize_t k, int direction) except -1
    @cython.locals(
        end=Py_ssize_t, capacity=Py_ssize_t, at=Py_ssize_t, made=Py_ssize_t, size=Py_ssize_t,
        version=Py_ssize_t, form=Form,
    )
    cdef bint extend(self, Py_ssize_t k, int direction) except -1
    @cython.locals(end=Py_ssize_t, version=Py_ssize_t, first=bint)
    cdef object take_walker(self, int direction)
    cdef Py_ssize_t first_read(self, walker) except -1
    @cython.locals(asked=Py_ssize_t)
    cdef object fill(self, walker, out)
    @cython.locals(k=Py_ssize_t, made=Py_ssize_t, more=Py_ssize_t, form=Form, is_short=bint)
    cdef Py_ssize_t read(self, out) except -1
    @cython.locals(made=Py_ssize_t, start=Py_ssize_t, version=Py_ssize_t)
    cdef Py_ssize_t read_rows(self, out) except -1
    @cython.locals(near=Py_ssize_t)
    cdef object skip(self, k, int direction)
    cdef int jump(self, walker, steps) except -1
    @cython.locals(index=Py_ssize_t, reading=bint)
    cdef inline int check_signals(self) except -1
    cdef int check_idle(self) except -1
    cdef inline int check_unmoved(self, Py_ssize_t version) except -1


cdef Py_ssize_t _distance(Py_ssize_t a, Py_ssize_t b) noexcept
