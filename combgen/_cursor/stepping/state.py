# cython: boundscheck=False, wraparound=False
"""One object of a code, changed in place."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

from combgen._protocols import Array, Change, Object
from combgen._support.errors import CombgenError, PluginError, brief, leaked_stop
from combgen._support.lazy_numpy import np

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.changes import (
        INTS,
        NUMBERS,
        REPEATS,
        TABLES,
        WRITTEN,
        Changes,
        Form,
    )
    from combgen._cursor.stepping.plain_cells import cells_of, copy, int64s_of, store
    from combgen._cursor.stepping.plain_entries import OTHER, Entries, apply
    from combgen._cursor.stepping.plain_rows import (
        ROW_SPARES,
        row_lend,
        row_look_up,
        row_new,
        row_repeat,
        row_tuple,
    )

NOWHERE = sys.maxsize


def int64s(count: int) -> Array:
    return np.zeros(count, np.int64)


class State:
    """The object at some `place` along an array of changes: change i leads from i to i + 1.

    While the entries are being changed the place is NOWHERE, and Ctrl-C leaves it so.
    Changes must have passed their `check`.
    """

    def __init__(self, form: Form) -> None:
        self.form, self.kind = form, form.kind
        self.width, self.place = form.width, NOWHERE
        # Sentinels end a search: -1 at the index -1, as both C and Python count, and the
        # largest number after the last entry.
        self.memory = int64s(self.width + 3)
        cells = int64s_of(self.memory)
        cells[0], cells[self.width + 1], cells[self.width + 2] = -1, (1 << 63) - 1, -1
        self.hints_memory = int64s(form.alphabet if self.form.tracks_places else 1)
        if not cython.compiled:
            self.entries = Entries()
        self.entries.values = int64s_of(self.memory[1:])
        self.entries.hints, self.entries.alphabet = int64s_of(self.hints_memory), form.alphabet
        self.entries.width = form.width
        # What the next tuple is to hold, except for the entries from their `low` to `high`.
        self.row = row_new(self.width)
        self.numbers = [0] * self.width  # owns the ints that the row borrows and NUMBERS lacks
        self.entries.low, self.entries.high, self.shared = 0, self.width, False
        self.layout, self.spares = self.form.layout, [()] * ROW_SPARES
        self.names, self.tables = self.form.names, self.form.tables
        if self.layout == REPEATS:  # where in the row each item's copies start, and the row ends
            self.starts_memory = int64s(self.width + 1)
            self.starts = int64s_of(self.starts_memory)

    def array(self) -> Array:
        entries: Array = self.memory[1 : self.width + 1]
        return entries

    def view(self) -> Array:
        """Return the entries as an array that cannot be made writable."""
        return np.asarray(self.array().data.toreadonly())

    def share(self) -> None:
        """From now on other code may write the entries, and does not say which."""
        self.entries.low, self.entries.high, self.shared = 0, self.width, True

    def load(self, obj: Sequence[int], place: int) -> int:
        try:
            values = tuple(obj)
            if len(values) != self.width:
                return self.refuse(f"it reached {brief(values)}, which has another width")
            self.place = NOWHERE
            for i in range(self.width):
                entry = values[i]
                if not 0 <= entry < self.entries.alphabet:
                    return self.refuse(f"it reached {brief(values)}, which is out of range")
                self.entries.values[i] = entry
                if self.form.tracks_places:
                    self.entries.hints[entry] = i
        except CombgenError:
            raise
        except (TypeError, OverflowError):
            return self.refuse(f"it reached {brief(obj)}, which is no tuple of its entries")
        self.place, self.entries.low, self.entries.high = place, 0, self.width
        return 0

    def as_tuple(self) -> Object:
        """Return the object as ints."""
        if self.layout in (TABLES, REPEATS):  # the row holds items
            return tuple([self.entries.values[i] for i in range(self.width)])
        for i in range(self.entries.low, self.entries.high):
            entry = self.entries.values[i]
            if entry < 1 << 14:
                row_lend(self.row, i, NUMBERS[entry + 256])
            else:
                self.numbers[i] = entry
                row_lend(self.row, i, self.numbers[i])
        return self.row_as_tuple(self.width)

    def as_object(self) -> Object:
        """Return the object as a user gets it: in items, if the form has any."""
        if self.layout == INTS:
            return self.as_tuple()
        if self.layout == WRITTEN:
            return self.written()  # type: ignore[no-any-return]
        row, entries = self.row, self.entries.values
        low, high = self.entries.low, self.entries.high
        if self.layout == REPEATS:
            return self.row_as_tuple(row_repeat(row, self.names, entries, low, high, self.starts))
        row_look_up(row, self.tables, entries, low, high)
        return self.row_as_tuple(self.width)

    def written(self) -> Any:
        try:
            return self.form.write(self.as_tuple())
        except StopIteration as error:
            raise leaked_stop(self.form.code) from error

    def row_as_tuple(self, length: int) -> tuple[Any, ...]:
        if not self.shared:
            self.entries.low, self.entries.high = self.width, 0
        return row_tuple(self.row, length, self.spares)

    # Following changes

    def follow(self, changes: Changes, target: int) -> int:
        """Move to another place, ahead or behind."""
        if self.kind == OTHER:
            return self.mutate(changes, target)
        while self.place < target:
            self.step(changes, False)
        while self.place > target:
            self.step(changes, True)
        return 0

    def step(self, changes: Changes, undo: bool) -> int:
        at, self.place = self.place - undo, NOWHERE
        changes.read(at, undo)
        if not apply(self.kind, self.entries, changes.parts):
            self.place = at + undo
            return self.refuse_change(changes.value(at, undo))
        self.place = at + 1 - undo
        return 0

    def refuse_change(self, change: Change) -> int:
        return self.refuse(f"{change} from {brief(tuple(self.array().tolist()))}")

    def refuse(self, why: str) -> int:
        raise PluginError(f"{self.form.code} put out an illegal step: {why}")

    def mutate(self, changes: Changes, target: int) -> int:
        state, mutate = list(self.as_tuple()), self.form.code.mutate
        try:
            for at in range(self.place, target):
                mutate(state, changes.value(at, False))
            for at in range(self.place - 1, target - 1, -1):
                mutate(state, changes.value(at, True))
        except (LookupError, ValueError) as error:
            return self.refuse(str(error))
        # `load` checks this too, but only after it has overwritten some entries.
        if state and not 0 <= min(state) <= max(state) < self.entries.alphabet:
            return self.refuse(f"it reached {brief(state)}, which is out of range")
        return self.load(state, target)

    def replay(self, changes: Changes, out: Array) -> int:
        """Make a step for each row of `out`, which is C-contiguous, and write the object there."""
        if out.shape[1] != self.width:
            raise PluginError(f"the width of {self.form.code} was {self.width}, but has changed")
        dtype = out.dtype
        if self.kind == OTHER or dtype.kind not in "biu" or not dtype.isnative:
            for row in range(len(out)):
                self.follow(changes, self.place + 1)
                out[row] = self.array()
            return 0
        cells, size = cells_of(out), out.itemsize
        # Meanwhile `low` and `high` bound the entries in which a row differs from the last.
        self.entries.low, self.entries.high = 0, self.width
        try:
            for row in range(len(out)):
                self.step(changes, False)
                start = row * self.width
                if row:
                    copy(cells, start, cells, start - self.width, self.width, size)
                for i in range(self.entries.low, self.entries.high):
                    store(cells, size, start + i, self.entries.values[i])
                self.entries.low, self.entries.high = self.width, 0
        finally:
            self.entries.low, self.entries.high = 0, self.width
        return 0

    def steps_to(self, goal: State, changes: Changes, most: int) -> int:
        """Step until the entries are the goal's, and return how often; 0 if `most` do not do."""
        probe = 0  # an entry that differed last time, and so probably does again
        for at in range(most):
            self.follow(changes, self.place + 1)
            for i in range(self.width + 1):
                if i == self.width:
                    return at + 1
                if self.entries.values[probe] != goal.entries.values[probe]:
                    break
                probe = (probe or self.width) - 1
        return 0


def is_plain(obj: Object, width: int, alphabet: int) -> bool:
    """Tell whether a tuple is `width` ints of the alphabet, with nothing to convert."""
    try:
        for entry in obj:
            value = entry if type(entry) is int else -1
            if not 0 <= value < alphabet:
                return False
    except OverflowError:
        return False
    return len(obj) == width
