"""The cursor. `combgen.Cursor` documents its calls and their costs."""

from __future__ import annotations

import copy
import os
from builtins import property as attribute  # Cython's own properties take no docstring later
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from threading import RLock
from typing import Any, NoReturn

from combgen._contract.family import CodeOrSegment, Family
from combgen._cursor import dtypes
from combgen._cursor.walking.laps import LapCounter
from combgen._cursor.walking.parts import PrunedPart
from combgen._protocols import Array, Change, Cursor, DType, Object, ObjectLike
from combgen._protocols.docstrings import document
from combgen._registry import checkpoints
from combgen._support.arrays import allocate, check_out, is_modest, rows_per_block
from combgen._support.errors import (
    ParameterError,
    WrongTypeError,
    leaked_stop,
    needs_compiler,
    refuse_in_numba,
    shorten,
)
from combgen._support.lazy_numpy import np
from combgen._support.parameters import integer
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.pruning.pruner import AT_END, DECLINED, Pruner
    from combgen._cursor.stepping.plain_entries import OTHER
    from combgen._cursor.stepping.state import NOWHERE
    from combgen._cursor.tape import Tape

BLOCK = 1 << 17
ENDLESS = 1 << 62  # more steps than an iterator will ever make

FORKS = 0  # the number of forks that led to this process


def count_fork() -> None:
    global FORKS
    FORKS += 1


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=count_fork)


class Lock:
    """A reentrant lock that can tell at no cost whether it is held."""

    def __init__(self) -> None:
        lock = RLock()
        self.acquire, self.release, self.held = lock.acquire, lock.release, 0

    def __enter__(self) -> None:
        self.acquire()
        self.held += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.held -= 1
        self.release()


def new_lock() -> Any:
    """Ctrl-C can stop a method that is not compiled half way, but not the plain lock's."""
    return Lock() if cython.compiled else RLock()


class TapeCursor:
    # A `combgen.Cursor` that reads a family's changes ahead onto a tape. Each call holds the
    # lock, unless its step is `ready`. With a `part`, the cursor starts on that part's first
    # object and stops at its ends. With a `form` that has items, it serves an `ItemCursor`:
    # `current` and each step give items.

    __doc__ = Cursor.__doc__

    def __init__(
        self,
        code: Family,
        start: Object,
        steps: int = 0,
        part: CodeOrSegment | None = None,
        form: Any = None,
    ) -> None:
        self.tape = Tape(form or code._change_form, part, start, steps)
        self.lock, self.forks = new_lock(), FORKS
        # During a batch of many blocks, `current` and `steps` as they were before it.
        self.before: tuple[Object, int] | None = None
        self.pruner: Pruner | None = None
        self.handle: Any = None
        self.known_kind = self.tape.form.kind != OTHER
        self.array: Array | None = None

    def locked(self) -> Any:
        """Return the lock. In a forked process, first undo the call of a thread that is gone."""
        if self.forks != FORKS:
            self.forks = FORKS
            if self.lock.acquire(False):
                self.lock.release()
            else:
                self.lock = new_lock()
                with self.lock:
                    self.tape.reading, self.tape.state.place = False, NOWHERE
                    obj, steps = self.snapshot()
                    self.tape.restart(obj, steps)
                    self.before = None
        return self.lock

    # Where it is

    @attribute
    def code(self) -> Family:
        return self.tape.form.code

    @attribute
    def current(self) -> Object:
        if self.ready(0, False):
            return self.tape.shown()
        with self.locked():
            return self.copy().current if self.before else self.tape.shown()

    @attribute
    def view(self) -> Array:
        if self.array is None:
            with self.locked():
                self.tape.watch()
                if self.array is None:
                    self.array = self.tape.state.view()
        return self.array

    @attribute
    def capsule(self) -> object:
        with self.locked():
            return self.compiled_handle("a cursor's capsule").capsule()

    @property
    def _numba_type_(self) -> object:
        """Numba asks for this. Until then, nothing of combgen's is registered with it."""
        return numba_support().type_of(self)

    @property
    def _combgen_lock(self) -> Any:
        """What a Numba function holds while it has the cursor."""
        return self.locked()

    def _address(self) -> int:
        with self.locked():
            return int(self.compiled_handle("a cursor in Numba").address())

    def compiled_handle(self, feature: str) -> Any:
        """Return the tape as other compiled code reads it."""
        if self.handle is None:
            self.handle = handle_class(feature)(self.tape, self.own_pruner())
        return self.handle

    @attribute
    def steps(self) -> int:
        if self.ready(0, True):
            return self.tape.steps()
        with self.locked():
            return self.before[1] if self.before else self.tape.steps()

    def seek(self, obj: ObjectLike) -> None:
        if self.tape.part is not None:
            raise WrongTypeError("a walk cannot seek: use advance, or code.cursor(obj)")
        start = self.tape.form.code.coerce(obj)
        with self.locked():
            self.tape.seeks += 1
            self.tape.restart(start, 0)

    def prune(self, position: int) -> int | None:
        changed = DECLINED
        is_plain = type(position) is int and 0 <= position < self.tape.state.width
        if is_plain and self.pruner is not None and self.ready(0, False):
            changed = self.pruner.prune_fast(position)
        if changed == DECLINED:
            with self.locked():
                changed = self.own_pruner().prune(position)
        return None if changed == AT_END else changed

    def own_pruner(self) -> Pruner:
        """Return the pruner, which is made when it is first needed."""
        if self.pruner is None:
            self.pruner = Pruner(self.tape)
        return self.pruner

    def copy(self) -> TapeCursor:
        return self._in_form(self.tape.form)

    def _in_form(self, form: Any) -> TapeCursor:
        return TapeCursor(self.code, *self.snapshot(), self.tape.part, form)

    def __copy__(self) -> TapeCursor:
        return self.copy()

    def __deepcopy__(self, memo: object) -> TapeCursor:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        if (items := self.tape.form.items) is not None:
            return load_in_items, (PICKLE_FORMAT, self._in_form(None), items)
        place, part = self.snapshot(), self.tape.part
        if isinstance(part, PrunedPart):
            return load_walk, (PICKLE_FORMAT, self.code, part.whole, *place, True)
        if part is not None:
            return load_walk, (PICKLE_FORMAT, self.code, part, *place)
        return load_cursor, (PICKLE_FORMAT, self.code, *place)

    def checkpoint(self) -> dict[str, Any]:
        if self.tape.part is not None:
            raise WrongTypeError(
                "a checkpoint cannot hold a walk's ends: pickle the walk, "
                "or use code.cursor(walk.current).checkpoint()"
            )
        return checkpoints.write(self.code, *self.snapshot())

    def __repr__(self) -> str:
        what = "Cursor" if self.tape.part is None else "Walk"
        return f"<{what} of {self.code} at {shorten(self.code.format(self.current))}>"

    def snapshot(self) -> tuple[Object, int]:
        """Return `current` and `steps`, as they are at one moment."""
        with self.locked():
            return self.before or (self.tape.current(), self.tape.steps())

    # One step

    def move_next(self) -> Change | None:
        return self.move(1)

    def move_prev(self) -> Change | None:
        return self.move(-1)

    def next(self) -> Object | None:
        return self.move_and_get(1)

    def prev(self) -> Object | None:
        return self.move_and_get(-1)

    def __next__(self) -> Object:
        try:
            obj = self.move_and_get(1)
        except StopIteration as error:
            raise leaked_stop(self.code) from error
        if obj is None:
            raise StopIteration
        return obj

    def __iter__(self) -> NoReturn:
        if self.tape.part is None:
            raise WrongTypeError(
                "a cursor is not iterable: iterate the code for all its objects, or "
                "cursor.objects(k) or cursor.changes(k) for the steps after cursor.current"
            )
        raise WrongTypeError(
            "a walk is not iterable: iterate the code or segment itself for all its objects. "
            "walk.objects() and walk.changes() give only the steps after the first object"
        )

    def peek_next(self) -> Object | None:
        return self.peek(1)

    def peek_prev(self) -> Object | None:
        return self.peek(-1)

    def ready(self, steps: int, plain: bool) -> bool:
        """Tell whether a move can do without the lock. A `plain` one asks for no object.

        It can if it is on the tape and runs no Python code: then the GIL makes it atomic.
        """
        return (
            cython.compiled
            and not self.lock.held
            and self.tape.low <= self.tape.index + steps <= self.tape.high
            and (self.known_kind or (plain and steps >= 0 and not self.tape.watched))
        )

    def reach(self, direction: int) -> bool:
        """Get a step onto the tape. Return False at an end."""
        if direction > 0 and self.pruner is not None and self.pruner.extend():
            return True
        return self.tape.reserve(1, direction) > 0

    def move(self, direction: int) -> Change | None:
        """Step in a direction, 1 or -1, and return the change."""
        if self.ready(direction, True):
            return self.step(direction)
        with self.locked():
            return self.step(direction) if self.reach(direction) else None

    def step(self, direction: int) -> Change:
        """As `move`, for a step that is on the tape."""
        tape = self.tape
        self.go(direction, tape.watched)
        return tape.ring.value(tape.index - (direction > 0), direction < 0)

    def go(self, direction: int, show: bool) -> int:
        """Make a step that is on the tape: `Tape.go`, with its two commonest cases inline."""
        tape = self.tape
        if not show:
            tape.index += direction
        elif cython.compiled and tape.state.place == tape.index and tape.state.kind != OTHER:
            tape.state.step(tape.ring, direction < 0)
            tape.index += direction
        else:
            tape.go(tape.index + direction, True)
        return 0

    def move_and_get(self, direction: int) -> Object | None:
        """Step in a direction and return the new object."""
        if self.ready(direction, False):
            self.go(direction, True)
            return self.tape.state.as_object()
        with self.locked():
            if not self.reach(direction):
                return None
            self.go(direction, True)
            return self.tape.state.as_object()

    def peek(self, direction: int) -> Object | None:
        """Return the neighbour in a direction."""
        with self.locked():
            if not self.reach(direction):
                return None
            return self.tape.object_at(self.tape.index + direction)

    # Many steps, one at a time

    def objects(self, k: int | None = None) -> Iterator[Object]:
        return Steps(self, None if k is None else integer("k", k, 0), True, False)

    def changes(self, k: int | None = None) -> Iterator[Change]:
        return Steps(self, None if k is None else integer("k", k, 0), False, False)

    # Many steps at once

    def advance(self, k: int) -> int:
        k, code = integer("k", k), self.code
        direction, distance, laps = (1 if k > 0 else -1), abs(k), 0
        # Counting a large code takes about as long as width ** 2 steps.
        may_wrap = distance > code.width**2 and self.tape.part is None and code.cyclic
        if may_wrap and code._ruleset.count_up_to(distance) <= distance:
            laps = distance - distance % code.count
        with self.locked():
            made = self.tape.skip(distance - laps, direction)
            if laps:
                self.tape.restart(self.tape.current(), self.tape.steps() + direction * laps)
        return made + laps

    def take(self, k: int, *, dtype: DType = None) -> Array:
        code = self.tape.form.code
        out = self.batch(k, (code.width,), dtypes.for_objects(code, dtype))
        write = self._write_objects if dtype is None else self._convert_objects
        return self.in_blocks(out, rows_per_block(code.width), write)

    def take_packed(self, k: int) -> Array:
        code = self.code
        if not hasattr(code, "replay_packed") or code.width > 64:
            raise ParameterError(f"take_packed needs bitstrings of at most 64 bits, not {code}")
        out = self.batch(k, (), "uint64")
        return self.in_blocks(out, BLOCK, self._write_packed)

    def take_changes(self, k: int, out: Array | None = None, *, dtype: DType = None) -> Array:
        code = self.tape.form.code
        if dtype is not None:
            if out is not None:
                raise ParameterError("give out or dtype, not both: out has a type of its own")
            out = self.batch(k, self.tape.form.shape, dtypes.for_changes(code, dtype))
            return self.in_blocks(out, BLOCK, self._write_changes)
        if out is None:
            out = self.batch(k, self.tape.form.shape, self.tape.form.dtype)
        elif not self.tape.form.fits(out, k):
            check_out(code, integer("k", k, 0), out)
            if not self.tape.form.fits(out, len(out)):
                return self.in_blocks(out, BLOCK, self._write_changes)
        only_copies = self.tape.form.cell_dtype is self.tape.form.dtype and not self.tape.watched
        if only_copies and len(out) < BLOCK and self.ready(len(out), True):
            self.tape.ring.copy_to(out, self.tape.index, len(out))
            self.tape.index += len(out)
            return out
        with self.locked():
            made = self.tape.read(out)
            return out if made == len(out) else out[:made]

    def batch(self, k: int, row: tuple[int, ...], dtype: Any) -> Array:
        """Return room for `k` rows. Only where that is much is it worth asking for `count`."""
        if type(k) is int and 0 <= k < BLOCK and not row:  # the commonest, with no call
            return np.empty(k, dtype)
        k = integer("k", k, 0)
        if is_modest(k, row):
            return np.empty((k, *row), dtype)
        has_end = self.tape.part is not None or not self.code.cyclic
        rows = min(k, self.code._ruleset.count_up_to(k) - 1) if has_end else k
        return allocate((rows, *row), dtype)

    def in_blocks(self, out: Array, block: int, write: Callable[[Array], int]) -> Array:
        """Fill `out` block by block. The cursor moves all the way or not at all."""
        made, tape = 0, self.tape
        with self.locked():
            obj, steps = tape.current(), tape.steps()
            try:
                self.before = obj, steps
                while made < len(out):
                    start = made
                    made += write(out[start : start + block])
                    tape.check_signals()
                    if made < start + block:
                        break
            except BaseException:
                tape.restart(obj, steps)
                raise
            finally:
                self.before = None
        return out if made == len(out) else out[:made]

    def _write_objects(self, out: Array) -> int:
        if "replay" not in self.code._ruleset.own:
            return self.tape.read_rows(out)
        start, changes = self.tape.current(), self._read(len(out))
        out[: len(changes)] = self.code.replay(start, changes)
        return len(changes)

    def _convert_objects(self, out: Array) -> int:
        rows = np.empty(out.shape, self.code.dtype)
        made = self._write_objects(rows)
        out[:made] = rows[:made]
        return made

    def _write_packed(self, out: Array) -> int:
        code: Any = self.code
        start, changes = self.tape.current(), self._read(len(out))
        code.replay_packed(code.pack(start), changes, out[: len(changes)])
        return len(changes)

    def _write_changes(self, out: Array) -> int:
        changes = self._read(len(out))
        out[: len(changes)] = changes
        return len(changes)

    def _read(self, k: int) -> Array:
        changes = self.tape.form.empty(k)
        return changes[: self.tape.read(changes)]


document(TapeCursor, Cursor)


class Steps:
    """An iterator over objects or changes, which moves a cursor from wherever it then is.

    It can be copied and pickled, and then goes on with a cursor of its own.

    Cost: a step for each item, and O(width) if that is an object.
    """

    def __init__(
        self, cursor: TapeCursor, k: int | None, objects: bool, with_first: bool, lap: Any = None
    ) -> None:
        # It makes `k` steps and then the rest of `lap`, or one whole lap if `k` is None. It yields
        # `objects` or changes, and `with_first` the object that it starts on too.
        self.cursor, self.objects, self.with_first, self.lap = cursor, objects, with_first, lap
        if k is None and self.cursor.tape.part is None:
            k, self.lap = 0, LapCounter(cursor.code)
        self.left = ENDLESS if k is None else min(k, ENDLESS)

    def __iter__(self) -> Steps:
        return self

    def __getattr__(self, name: str) -> NoReturn:
        refuse_in_numba(self, name, "this iterator: pass the cursor, and call .changes() inside")
        raise AttributeError(f"'Steps' object has no attribute {name!r}")

    def _in_form(self, form: Any) -> Steps:
        self.cursor = self.cursor._in_form(form)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        with self.cursor.locked():
            lap = self.lap and self.lap.save(self.cursor.tape.seeks)
            state = self.cursor, self.left, self.objects, self.with_first, lap
            return load_steps, (PICKLE_FORMAT, *state)

    def __copy__(self) -> Steps:
        return copy.deepcopy(self)

    def __next__(self) -> Any:
        if self.left and self.cursor.ready(1, not self.objects):
            return self.step()
        item = self.next_locked()
        if item is self:
            raise StopIteration  # only here does Cython spare it a traceback
        return item

    def next_locked(self) -> Any:
        """Return the next item, or the iterator itself at the end."""
        with self.cursor.locked():
            try:
                if self.with_first:
                    obj, self.with_first = self.cursor.tape.shown(), False
                    return obj
                if self.prepare():
                    return self.step()
            except StopIteration as error:
                raise leaked_stop(self.cursor.code) from error
            self.left, self.lap = 0, None
        return self

    def step(self) -> Any:
        """Make a step that is on the tape, and return its item."""
        tape = self.cursor.tape
        self.cursor.go(1, self.objects or tape.watched)
        self.left -= 1
        return tape.state.as_object() if self.objects else tape.ring.value(tape.index - 1, False)

    def prepare(self) -> bool:
        """Get the next step onto the tape. Return False if there is none."""
        tape = self.cursor.tape
        if not (self.left or self.lap) or not self.cursor.reach(1):
            return False
        if not self.left and self.lap:
            self.left = min(tape.allowed(self.lap), ENDLESS)
        return self.left > 0


@cache  # to import a module again takes as long as to make a walk
def numba_support() -> Any:
    return import_module("combgen._cursor.numba")


@cache
def handle_class(feature: str) -> Any:
    with needs_compiler(feature):
        from combgen._cursor.c_api.handle import Handle
    return Handle


@loader
def load_cursor(version: int, code: Family, obj: Object, steps: int) -> TapeCursor:
    check_format(version, PICKLE_FORMAT, "the pickled cursor")
    return TapeCursor(code, code.coerce(obj), integer("steps", steps))


@loader
def load_walk(
    version: int, code: Family, part: CodeOrSegment, obj: Object, steps: int, pruned: bool = False
) -> TapeCursor:
    check_format(version, PICKLE_FORMAT, "the pickled walk")
    if pruned:
        return TapeCursor(code, code.coerce(obj), integer("steps", steps), PrunedPart(code, part))
    return TapeCursor(code, code.coerce(obj), integer("steps", steps, 0), part)


@loader
def load_in_items(version: int, cursor: TapeCursor, items: tuple[Any, ...]) -> TapeCursor:
    check_format(version, PICKLE_FORMAT, "the pickled iterator")
    return cursor._in_form(cursor.code._change_form.over(items))


@loader
def load_steps(
    version: int, cursor: TapeCursor, left: int, objects: bool, with_first: bool, lap: Any
) -> Steps:
    check_format(version, PICKLE_FORMAT, "the pickled iterator")
    counter = lap and LapCounter(cursor.code, *lap)
    return Steps(cursor, integer("left", left, 0), objects, with_first, counter)
