cimport cython
from libc.stdint cimport int64_t

from combgen._cursor.stepping.cells cimport copy, fetch, int64s_of, within
from combgen._cursor.stepping.entries cimport OTHER
from combgen._cursor.stepping.state cimport NOWHERE, int64s
from combgen._cursor.tape cimport Tape

cdef enum:
    AT_END = -1
    DECLINED = -2


cdef class Rule:
    cdef long long *state

    cdef int rest_on(self, tuple obj) except -1
    cdef void settle(self) noexcept nogil
    cdef bint end_run(self, Py_ssize_t position) noexcept nogil
    cdef bint step(self, void *cells, Py_ssize_t at, int size) noexcept nogil


@cython.final
cdef class Pruner:
    cdef Tape tape
    cdef Rule rule
    cdef object runs, memory, anchor_row
    cdef int64_t *entries
    cdef int64_t *anchor
    cdef int64_t *code_first
    cdef int64_t *part_last
    cdef int64_t *scratch
    cdef Py_ssize_t width, stride, slow, version, place, prunes_left
    cdef bint has_last

    cdef inline bint owns_tape(self) noexcept nogil
    @cython.locals(changed=Py_ssize_t)
    cdef Py_ssize_t prune_fast(self, Py_ssize_t position) noexcept nogil
    @cython.locals(at=Py_ssize_t, arity=int, size=int)
    cdef bint extend(self) noexcept nogil
    @cython.locals(changed=Py_ssize_t, version=Py_ssize_t, tape=Tape, i=Py_ssize_t)
    cdef Py_ssize_t prune(self, position) except -2
    @cython.locals(tape=Tape)
    cdef object prepare(self)
    @cython.locals(changed=Py_ssize_t)
    cdef inline Py_ssize_t by_rule(self, Py_ssize_t position) noexcept nogil
    cdef inline void sync_rule(self) noexcept nogil
    cdef inline bint step(self, void *cells, Py_ssize_t at, int size) noexcept nogil
    @cython.locals(i=Py_ssize_t, low=Py_ssize_t, high=Py_ssize_t, state=cython.p_longlong)
    cdef inline void restart_tape(self, Py_ssize_t changed) noexcept nogil
    @cython.locals(i=Py_ssize_t)
    cdef inline Py_ssize_t difference(
        self, const void *obj, Py_ssize_t position
    ) noexcept nogil
    @cython.locals(i=Py_ssize_t)
    cdef inline bint rests_on(self, const void *obj) noexcept nogil
