"""A cursor's tape as compiled code sees it: through combgen.h, or from Numba."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_New, PyCapsule_SetContext
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.stdint cimport int8_t, int64_t

from combgen._cursor.stepping.cells cimport copy, fetch, int64s_of
from combgen._cursor.stepping.changes cimport Changes
from combgen._cursor.stepping.entries cimport FLIP, OTHER, apply
from combgen._cursor.pruning.pruner cimport AT_END, DECLINED, Pruner
from combgen._cursor.stepping.state cimport State
from combgen._cursor.tape cimport Tape

from combgen._support.arrays import rows_per_block
from combgen._cursor.c_api import regions
from combgen._cursor.walking.laps import LapCounter
from combgen._support.lazy_numpy import np


cdef extern from "combgen.h":
    const char *COMBGEN_CAPSULE_NAME
    ctypedef struct combgen_changes:
        combgen_cursor *cursor
        int64_t left, lap, dealt
    ctypedef struct combgen_cursor:
        const int64_t *view
        int64_t width, arity
        void *state
        int (*move)(combgen_cursor *, int, int64_t *) except -1 nogil
        int (*steps)(combgen_cursor *, int64_t *) except -1 nogil
        int (*renew)(combgen_changes *) except -1 nogil
        int8_t **flips
        Py_ssize_t *mask
        Py_ssize_t *end
        Py_ssize_t *index
        Py_ssize_t *view_index
        int kind, size
        void **cells
        Py_ssize_t *start
        int64_t *hints
        int64_t alphabet
        int (*prune)(combgen_cursor *, int64_t, int64_t *) except -1 nogil

# Numba's loops keep more in registers, so it gets more than the header offers.
cdef struct Inside:
    combgen_cursor cursor
    void *tape
    void *state
    int (*reach)(combgen_cursor *, int) except -1 nogil
    int (*watch)(combgen_cursor *) except -1 nogil

cdef enum:
    LONG_READ = 1 << 17  # so that threads seldom meet at the GIL


@cython.final
cdef class Handle:
    cdef Inside inside
    cdef Tape tape
    cdef Pruner pruner
    cdef bint has_ends
    # What was true of the tape when it had this version.
    cdef int64_t origin, origin_version
    # The counter of the last lap to begin, and that lap's number.
    cdef object lap_counter
    cdef int64_t lap
    # Changes of no known kind are worked out ahead, for the places from `low` to `high`.
    cdef Py_ssize_t low, high, window, window_version
    cdef int heading
    cdef Changes undos
    cdef object rows
    cdef const int64_t *row_cells

    def __init__(self, Tape tape not None, Pruner pruner not None):
        self.tape, self.pruner, self.has_ends = tape, pruner, tape.part is not None
        self.origin_version = self.window_version = -1
        tape.long_read = max(tape.long_read, LONG_READ)
        tape.state.share()
        self.inside.cursor.view = tape.state.entries.values
        self.inside.cursor.width, self.inside.cursor.arity = tape.state.width, tape.ring.arity
        self.inside.cursor.state = <void *>self
        self.inside.cursor.move, self.inside.cursor.steps = move, steps
        self.inside.cursor.renew, self.inside.cursor.prune = renew, prune
        if tape.ring.kind == FLIP and tape.ring.size == 1:
            self.inside.cursor.flips = <int8_t **>&tape.cells
        self.inside.cursor.mask, self.inside.cursor.end = &tape.mask, &tape.high
        self.inside.cursor.index, self.inside.cursor.view_index = &tape.index, &tape.state.place
        self.inside.cursor.kind, self.inside.cursor.size = tape.ring.kind, tape.ring.size
        self.inside.cursor.cells, self.inside.cursor.start = &tape.cells, &tape.low
        self.inside.cursor.hints = tape.state.entries.hints
        self.inside.cursor.alphabet = tape.state.entries.alphabet
        self.inside.tape, self.inside.state = <void *>tape, <void *>tape.state
        self.inside.reach, self.inside.watch = reach, watch

    def capsule(self):
        self.tape.watch()
        capsule = PyCapsule_New(&self.inside.cursor, COMBGEN_CAPSULE_NAME, drop_capsule)
        PyCapsule_SetContext(capsule, <void *>self)
        Py_INCREF(self)
        return capsule

    def address(self):
        return <size_t>&self.inside

    cdef inline bint is_ready(self, int direction) noexcept nogil:
        cdef Py_ssize_t place = self.tape.index + direction
        if self.tape.ring.kind != OTHER:
            return self.tape.low <= place <= self.tape.high
        return self.window_version == self.tape.version and (
            self.low <= min(place, self.tape.index) and max(place, self.tape.index) <= self.high
        )

    cdef int prepare(self, int direction) except -1:
        if not reach(&self.inside.cursor, direction):
            return 0
        if self.tape.ring.kind == OTHER:
            self.precompute(direction)
        return 1

    cdef int precompute(self, int direction) except -1:
        """Call the plugin for a stretch of steps, which doubles while they go one way."""
        cdef Tape tape = self.tape
        cdef Py_ssize_t longest = rows_per_block(tape.state.width)
        self.window_version = -1
        self.window = min(2 * self.window, longest) if direction == self.heading else 1
        self.heading = direction
        cdef Py_ssize_t count = min(self.window, tape.room(direction))
        self.low = tape.index if direction > 0 else tape.index - count
        self.high = self.low + count
        self.undos = Changes(tape.form, tape.form.inverses(tape.between(self.low, self.high)))
        if tape.watched:
            self.rows = np.empty((count + 1, tape.state.width), "int64")
            self.row_cells = int64s_of(self.rows)
            try:
                self.rows[0] = tape.object_at(self.low)
                tape.show(self.low)
                tape.state.replay(tape.ring, self.rows[1:])
            finally:
                tape.refresh()
        self.window_version = tape.version
        return 0

    cdef inline int step(self, int direction, int64_t *change) except -1 nogil:
        cdef bint undo = direction < 0
        cdef Py_ssize_t i, at = self.tape.index - undo, place = self.tape.index + direction
        cdef Py_ssize_t arity = self.tape.ring.arity, width = self.tape.state.width
        cdef void *ring = <void *>self.tape.ring  # a cast needs no reference, and so no GIL
        if self.tape.ring.kind == OTHER:
            if undo:
                ring, at = <void *>self.undos, at - self.low
            for i in range(arity):
                change[i] = fetch(
                    (<Changes>ring).cells, self.undos.size, (at & (<Changes>ring).mask) * arity + i
                )
            if self.tape.watched:
                at = (place - self.low) * width
                copy(self.tape.state.entries.values, 0, self.row_cells, at, width, sizeof(int64_t))
        else:
            (<Changes>ring).read(at, undo)
            if self.tape.watched and not apply(
                self.tape.ring.kind, self.tape.state.entries, self.tape.ring.parts
            ):
                with gil:
                    self.tape.state.refuse_change(self.tape.ring.value(at, undo))
            for i in range(arity):
                change[i] = self.tape.ring.parts[i]
        if self.tape.watched:
            self.tape.state.place = place
        self.tape.index = place
        return 1

    cdef int64_t more(self, combgen_changes *changes) except -1:
        cdef Tape tape = self.tape
        if not reach(changes.cursor, 1):
            return 0
        if changes.lap < 0:
            self.lap += 1
            self.lap_counter, changes.lap = LapCounter(tape.form.code), self.lap
        if changes.lap != self.lap:  # another lap has begun inside this one
            return min(tape.form.code.count - changes.dealt, 1 << 62)
        return min(tape.allowed(self.lap_counter), 1 << 62)


@cython.final
@cython.no_gc
cdef class Locks:
    """Holds, for as long as it lives, the lock of each cursor in nested tuples and lists."""

    cdef list held

    def __cinit__(self, arguments):
        self.held = []
        locks, seen, containers = {}, set(), [arguments]
        while containers:
            for each in containers.pop():
                if (lock := getattr(each, "_combgen_lock", None)) is not None:
                    locks[id(lock)] = lock
                elif isinstance(each, (tuple, list)) and id(each) not in seen:
                    seen.add(id(each))
                    containers.append(each)
        for key in sorted(locks):  # in one order, so that two calls cannot wait for each other
            locks[key].__enter__()
            self.held.append(locks[key])

    def __dealloc__(self):
        for lock in self.held or ():
            lock.__exit__(None, None, None)


cdef void drop_capsule(capsule) noexcept:
    Py_DECREF(<object>PyCapsule_GetContext(capsule))


cdef int move(combgen_cursor *cursor, int direction, int64_t *change) except -1 nogil:
    if direction > 0:
        (<Handle>cursor.state).pruner.extend()
    if not (<Handle>cursor.state).is_ready(direction):
        with gil:
            if not (<Handle>cursor.state).prepare(direction):
                return 0
    return (<Handle>cursor.state).step(direction, change)


cdef int prune(combgen_cursor *cursor, int64_t position, int64_t *changed) except -1 nogil:
    cdef Py_ssize_t found = (<Handle>cursor.state).pruner.prune_fast(position)
    if found == DECLINED:
        with gil:
            PyErr_CheckSignals()
            regions.check()
            found = (<Handle>cursor.state).pruner.prune(position)
    if found == AT_END:
        return 0
    changed[0] = found
    return 1


cdef int steps(combgen_cursor *cursor, int64_t *steps) except -1 nogil:
    if (<Handle>cursor.state).pruner.owns_tape():
        steps[0] = (<Handle>cursor.state).tape.index
        return 1
    if (<Handle>cursor.state).origin_version != (<Handle>cursor.state).tape.version:
        with gil:
            origin = (<Handle>cursor.state).tape.origin
            if abs(origin) >= 1 << 62:
                raise OverflowError("the cursor has made too many steps for compiled code to count")
            (<Handle>cursor.state).origin = origin
            (<Handle>cursor.state).origin_version = (<Handle>cursor.state).tape.version
    steps[0] = (<Handle>cursor.state).origin + (<Handle>cursor.state).tape.index
    return 1


cdef int renew(combgen_changes *changes) except -1 nogil:
    """Give a loop that has no steps left some more, if it is a lap."""
    if changes.lap and (<Handle>changes.cursor.state).has_ends:
        changes.left = 1LL << 62
    elif changes.lap:
        with gil:
            changes.left = (<Handle>changes.cursor.state).more(changes)
        changes.dealt += changes.left
    return changes.left > 0


cdef int reach(combgen_cursor *cursor, int direction) except -1 nogil:
    """Get a step onto the tape, or return 0 at an end. Reading ahead answers Ctrl-C."""
    if (<Handle>cursor.state).tape.room(direction):
        return 1
    if direction > 0 and (<Handle>cursor.state).pruner.extend():
        return 1
    with gil:
        PyErr_CheckSignals()
        regions.check()
        return (<Handle>cursor.state).tape.reserve(1, direction)


cdef int watch(combgen_cursor *cursor) except -1 nogil:
    if not (<Handle>cursor.state).tape.watched:
        with gil:
            (<Handle>cursor.state).tape.watch()
    return 1


def offsets():
    """Return where Numba finds each field, in bytes, by its name after that of what holds it."""
    cdef Inside inside
    cdef Tape tape = Tape.__new__(Tape)
    cdef State state = State.__new__(State)
    cdef char *base = <char *>&inside
    return {
        "inside.view": <char *>&inside.cursor.view - base,
        "inside.width": <char *>&inside.cursor.width - base,
        "inside.hints": <char *>&inside.cursor.hints - base,
        "inside.alphabet": <char *>&inside.cursor.alphabet - base,
        "inside.move": <char *>&inside.cursor.move - base,
        "inside.steps": <char *>&inside.cursor.steps - base,
        "inside.renew": <char *>&inside.cursor.renew - base,
        "inside.prune": <char *>&inside.cursor.prune - base,
        "inside.tape": <char *>&inside.tape - base,
        "inside.state": <char *>&inside.state - base,
        "inside.reach": <char *>&inside.reach - base,
        "inside.watch": <char *>&inside.watch - base,
        "tape.low": <char *>&tape.low - <char *><void *>tape,
        "tape.high": <char *>&tape.high - <char *><void *>tape,
        "tape.index": <char *>&tape.index - <char *><void *>tape,
        "tape.version": <char *>&tape.version - <char *><void *>tape,
        "tape.watched": <char *>&tape.watched - <char *><void *>tape,
        "tape.cells": <char *>&tape.cells - <char *><void *>tape,
        "tape.mask": <char *>&tape.mask - <char *><void *>tape,
        "state.place": <char *>&state.place - <char *><void *>state,
    }
