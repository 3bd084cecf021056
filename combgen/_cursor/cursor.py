"""The cursor. `combgen.Cursor` documents its calls and their costs."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any, cast

from combgen import _checkpoints
from combgen._arrays import allocate, check_out, empty_changes, rows_per_block
from combgen._cursor.loan import Loan, lend_changes, lend_objects
from combgen._cursor.tape import Tape
from combgen._cursor.values import flatten
from combgen._errors import ParameterError, shorten
from combgen._identity import check_format
from combgen._numpy import np
from combgen._parameters import integer
from combgen._protocols import Array, Change, Family, Object, ObjectLike, Packable

_NOTHING: Iterator[Any] = iter(())
# Single steps in one direction are lent 2 ** streak at a time. A longer loan leaves the cache.
_STREAK_TO_LEND = 4
_LONGEST_STREAK = 13
_BLOCK = 1 << 17


class TapeCursor:
    """A `combgen.Cursor` that reads a family's changes ahead onto a tape.

    Its place is the tape's, unless a loan is out: then it is the loan's. Every call
    that moves holds the lock and recalls the loan first, so any mix of calls, from
    any threads, stays exact.
    """

    __slots__ = ("__weakref__", "_ahead", "_behind", "_loan", "_lock", "_streak", "_tape")

    def __init__(self, code: Family, start: Object, steps: int = 0) -> None:
        self._tape = Tape(code, start, steps)
        self._lock = threading.RLock()
        self._loan: Loan | None = None
        self._ahead = self._behind = _NOTHING  # on loan to move_next and move_prev
        self._streak = 0

    # Where it is

    @property
    def code(self) -> Family:
        return self._tape.code

    @property
    def current(self) -> Object:
        with self._lock:
            return self._tape.object_at(self._place())

    @property
    def steps(self) -> int:
        with self._lock:
            return self._tape.steps_at(self._place())

    def seek(self, obj: ObjectLike) -> None:
        tape = Tape(self.code, self.code.coerce(obj))
        with self._lock:
            self._recall()
            self._tape = tape

    def copy(self) -> TapeCursor:
        return TapeCursor(self.code, *self._snapshot())

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> TapeCursor:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return load_cursor, (_checkpoints.PICKLE_FORMAT, self.code, *self._snapshot())

    def checkpoint(self) -> dict[str, Any]:
        return _checkpoints.write(self.code, *self._snapshot())

    def __repr__(self) -> str:
        return f"<Cursor of {self.code} at {shorten(self.code.format(self.current))}>"

    # One step

    def move_next(self) -> Change | None:
        for change in self._ahead:
            return change
        return self._move(1)

    def move_prev(self) -> Change | None:
        for change in self._behind:
            return change
        return self._move(-1)

    def next(self) -> Object | None:
        return self._look(1, move=True)

    def prev(self) -> Object | None:
        return self._look(-1, move=True)

    def peek_next(self) -> Object | None:
        return self._look(1, move=False)

    def peek_prev(self) -> Object | None:
        return self._look(-1, move=False)

    def _move(self, direction: int) -> Change | None:
        with self._lock:
            place = self._neighbour(direction)
            if place is None:
                return None
            tape = self._tape
            (change,), tape.index = tape.path(tape.index, place), place
            onward = direction == tape.heading
            self._streak = min(self._streak + 1, _LONGEST_STREAK) if onward else 0
            if self._streak >= _STREAK_TO_LEND:
                self._loan = loan = lend_changes(tape, 1 << self._streak)
                if direction > 0:
                    self._ahead = loan.items
                else:
                    self._behind = loan.items
            return change

    def _look(self, direction: int, *, move: bool) -> Object | None:
        with self._lock:
            place = self._neighbour(direction)
            if place is None:
                return None
            obj = self._tape.object_at(place)
            if move:
                self._tape.index = place
            return obj

    def _neighbour(self, direction: int) -> int | None:
        """Get the next place in this direction onto the tape, and return it."""
        self._recall()
        tape = self._tape
        place = tape.index + direction * tape.heading
        if 0 <= place <= len(tape.changes):
            return place
        return self._tape.index + 1 if self._read_on(direction) else None

    # Many steps, one at a time

    def objects(self, k: int | None = None) -> Iterator[Object]:
        return self._iterate(k, rows_per_block(self.code.width), lend_objects)

    def changes(self, k: int | None = None) -> Iterator[Change]:
        return self._iterate(k, 1 << _LONGEST_STREAK, lend_changes)

    def _iterate(
        self, k: int | None, most: int, lend: Callable[[Tape, int], Loan]
    ) -> Iterator[Any]:
        """Lend `k` steps in all, each loan from wherever the cursor then is."""
        left, size = self.code.count if k is None else integer("k", k, 0), 1
        loan: Loan | None = None

        def next_loan(_: None) -> Iterator[Any]:
            nonlocal left, size, loan
            with self._lock:
                self._recall()
                if loan:
                    left -= loan.size - loan.unused
                    size = 1 if loan.unused else min(2 * size, most)
                    loan = None
                if not left or not self._read_on(1):
                    raise StopIteration
                self._loan = loan = lend(self._tape, min(size, left))
                return loan.items

        # Neither a generator nor iter(function, sentinel) can be shared by threads.
        return flatten(map(next_loan, repeat(None)))

    # Many steps at once

    def advance(self, k: int) -> int:
        k = integer("k", k)
        direction, distance, laps = (1 if k > 0 else -1), abs(k), 0
        # Counting a large code takes about as long as width ** 2 steps.
        if distance > self.code.width**2 and self.code.cyclic:
            laps = distance - distance % self.code.count
        with self._lock:
            self._recall()
            place = self._tape.index + k * self._tape.heading
            if 0 <= place <= len(self._tape.changes):
                self._tape.index = place
                return distance
            tape = self._fork(direction)
            made = tape.skip(distance - laps)
            tape.add_steps(direction * laps)
            self._tape = tape
        return made + laps

    def take(self, k: int) -> Array:
        code = self.code
        out = allocate((self._batch_size(k), code.width), code.dtype)

        def write(tape: Tape, part: Array) -> int:
            start, changes = _read(tape, len(part))
            part[: len(changes)] = code.replay(start, changes)
            return len(changes)

        return self._take(out, rows_per_block(code.width), write)

    def take_packed(self, k: int) -> Array:
        code = cast(Packable, self.code)
        if not hasattr(code, "replay_packed") or code.width > 64:
            raise ParameterError(f"take_packed needs bitstrings of at most 64 bits, not {code}")
        out = allocate((self._batch_size(k),), "uint64")

        def write(tape: Tape, part: Array) -> int:
            start, changes = _read(tape, len(part))
            code.replay_packed(code.pack(start), changes, part[: len(changes)])
            return len(changes)

        return self._take(out, _BLOCK, write)

    def take_changes(self, k: int, out: Array | None = None) -> Array:
        code = self.code
        if out is None:
            out = allocate((self._batch_size(k), *code.change_shape), code.change_dtype)
        else:
            check_out(code, integer("k", k, 0), out)
        if type(out) is np.ndarray and out.flags.carray and out.dtype == code.change_dtype:
            return self._take(out, max(len(out), 1), Tape.read)

        def convert(tape: Tape, part: Array) -> int:
            changes = empty_changes(code, len(part))
            made = tape.read(changes)
            part[:made] = changes[:made]
            return made

        return self._take(out, _BLOCK, convert)

    def _batch_size(self, k: int) -> int:
        k = integer("k", k, 0)
        return k if k <= _BLOCK or self.code.cyclic else min(k, self.code.count - 1)

    def _take(self, out: Array, block: int, write: Callable[[Tape, Array], int]) -> Array:
        """Fill `out` block by block. The cursor moves all the way or not at all."""
        made = 0
        with self._lock:
            self._recall()
            tape = self._fork(1)
            for start in range(0, len(out), block):
                made += write(tape, out[start : start + block])
                if made < start + block:
                    break
            self._tape = tape
        return out if made == len(out) else out[:made]

    # The tape and the loan

    def _place(self) -> int:
        return self._loan.place if self._loan else self._tape.index

    def _snapshot(self) -> tuple[Object, int]:
        with self._lock:
            place = self._place()
            return self._tape.object_at(place), self._tape.steps_at(place)

    def _recall(self) -> None:
        if loan := self._loan:
            loan.recall()
            self._tape.index = loan.place
            self._loan = None
            if loan.unused:
                self._streak = 0

    def _fork(self, direction: int) -> Tape:
        tape = self._tape.fork()
        tape.face(direction)
        return tape

    def _read_on(self, direction: int) -> bool:
        """Face this way with a change ready. Return False if the code ends here."""
        if self._tape.heading != direction or not self._tape.ahead:
            tape = self._fork(direction)
            if not tape.ahead:
                tape.extend()
            self._tape = tape
        return self._tape.ahead > 0


def load_cursor(version: int, code: Family, obj: Object, steps: int) -> TapeCursor:
    """Pickles name this function: it must stay, here and under this name."""
    check_format(version, _checkpoints.PICKLE_FORMAT, "the pickled cursor")
    return TapeCursor(code, code.coerce(obj), integer("steps", steps))


def _read(tape: Tape, k: int) -> tuple[Object, Array]:
    start, changes = tape.object_at(tape.index), empty_changes(tape.code, k)
    return start, changes[: tape.read(changes)]
