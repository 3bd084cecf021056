cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.entries cimport OTHER
from combgen._cursor.pruning.pruner cimport AT_END, DECLINED, Pruner
from combgen._cursor.stepping.state cimport NOWHERE
from combgen._cursor.tape cimport Tape

cdef Py_ssize_t BLOCK, FORKS
cdef int64_t ENDLESS


@cython.final
cdef class Lock:
    cdef object acquire, release
    cdef int held


cdef object new_lock()


@cython.final
cdef class TapeCursor:
    cdef Tape tape
    cdef Lock lock
    cdef Py_ssize_t forks
    cdef tuple before
    cdef bint known_kind
    cdef Pruner pruner
    cdef object array, handle
    cdef object __weakref__

    cdef Lock locked(self)
    cdef object compiled_handle(self, feature)
    cdef tuple snapshot(self)
    cdef Pruner own_pruner(self)
    cdef inline bint reach(self, int direction) except -1
    cdef inline bint ready(self, int steps, bint plain) noexcept
    cdef inline object move(self, int direction)
    @cython.locals(tape=Tape)
    cdef inline object step(self, int direction)
    @cython.locals(tape=Tape)
    cdef inline int go(self, int direction, bint show) except -1
    cdef inline object move_and_get(self, int direction)
    cdef object peek(self, int direction)
    cdef object batch(self, k, tuple row, dtype)
    @cython.locals(made=Py_ssize_t, start=Py_ssize_t, tape=Tape)
    cdef object in_blocks(self, out, Py_ssize_t block, write)


@cython.final
cdef class Steps:
    cdef TapeCursor cursor
    cdef int64_t left
    cdef bint objects, with_first
    cdef object lap

    @cython.locals(tape=Tape)
    cdef inline object step(self)
    cdef object next_locked(self)
    @cython.locals(tape=Tape)
    cdef bint prepare(self) except -1
