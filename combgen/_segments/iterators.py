"""Reading all that a walker has to give: in batches, or as tuples."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Generator, Iterator
from typing import Any, NoReturn

from combgen._contract.family import CodeOrSegment, Family
from combgen._cursor import dtypes
from combgen._cursor.stepping.replay import checked
from combgen._cursor.tape_cursor import Steps, TapeCursor
from combgen._cursor.walking import walkers
from combgen._protocols import Array, Cursor, DType, Object, Walker
from combgen._support.arrays import allocate, is_modest, rows_per_block
from combgen._support.errors import CombgenError, ParameterError, TooLargeError, WrongTypeError
from combgen._support.lazy_numpy import np
from combgen._support.memory import physical_memory

BLOCK = 1 << 12

_REVERSED = "a reversed iterator cannot be pickled: pickle a cursor instead, and use its prev"
_BATCHES = (
    "an iterator over batches cannot be pickled or copied: pickle a walk() instead, "
    "and get batches from its take or take_changes"
)


def objects(code: Family, part: CodeOrSegment, form: Any = None) -> Iterator[Object]:
    """Yield each object of a part, `first` first: in items, if a `form` has any."""
    return Steps(TapeCursor(code, part.first, 0, part, form), None, True, True)


class Backwards:
    """A part that starts on another's last object, and whose walkers lead back from there."""

    def __init__(self, last: Object, back: Callable[[Object, int], Walker]) -> None:
        self.first = last
        self._onward: Any = back

    def __reduce__(self) -> NoReturn:
        raise WrongTypeError(_REVERSED)


def backwards_in_blocks(walk: Cursor) -> Iterator[Object]:
    """Yield a walk's objects, the last first, by steps forwards alone: two for each."""
    return SharedIterator(_backwards_in_blocks(walk), _REVERSED)


def _backwards_in_blocks(walk: Cursor) -> Generator[Object, None, None]:
    starts = [walk.copy()]
    while walk.advance(BLOCK) == BLOCK:
        starts.append(walk.copy())
    while starts:
        start = starts.pop()
        yield from reversed([start.current, *start.objects(BLOCK - 1)])


def as_array(
    code: Family,
    owner: Any,
    count_up_to: Callable[[int], int],
    dtype: DType,
    copy: bool | None,
    part: Any = None,
) -> Array:
    """Serve the `__array__` of `owner`, whose objects are those of `part`, or its own.

    `count_up_to(most)` gives their number. If that is above `most`, so may be its answer.
    """
    dtype = dtypes.for_objects(code, dtype)
    if np.dtype(dtype).kind == "O":  # NumPy asks so of each item in np.array(codes, dtype=object)
        holder = np.empty((), object)
        holder[()] = owner
        return holder
    if copy is False:
        raise ParameterError(f"{owner} stores no objects, so an array of them is always a copy")
    most = physical_memory() // (max(code.width, 1) * np.dtype(dtype).itemsize)
    if (count := count_up_to(most)) > most:
        raise TooLargeError(f"{owner} is too large for one array: use batches(size), or a slice")
    every = (owner if part is None else part).batches(max(count, 1), dtype=dtype)
    return next(every, np.empty((0, code.width), dtype))


class SharedIterator:
    """A generator that threads may share: each item goes to just one of them.

    An exception ends a generator, which would then seem to be complete. This one says so instead.
    """

    def __init__(self, items: Generator[Any, None, None], why_no_pickle: str) -> None:
        self._items, self._why_no_pickle, self._failed = items, why_no_pickle, False
        self._locks: dict[int, threading.RLock] = {}  # by process: a fork may copy one that is held

    def close(self) -> None:
        """End the iteration early. Cost: O(1)."""
        with self._lock():
            self._items.close()
            self._failed = False

    def __iter__(self) -> Iterator[Any]:
        return self

    def __next__(self) -> Any:
        with self._lock():
            if self._failed:
                raise CombgenError("this iterator was interrupted, and cannot go on: make another")
            self._failed = True
            item = next(self._items, self)
            self._failed = False
        if item is self:
            raise StopIteration
        return item

    def __reduce__(self) -> NoReturn:
        raise WrongTypeError(self._why_no_pickle)

    def _lock(self) -> threading.RLock:
        return self._locks.get(pid := os.getpid()) or self._locks.setdefault(pid, threading.RLock())


def change_batches(code: Family, walker: Walker, size: int, dtype: DType = None) -> Iterator[Array]:
    """Yield the changes, each batch in an array of its own."""
    dtype = dtypes.for_changes(code, dtype)
    return SharedIterator(_change_batches(code, walker, size, dtype), _BATCHES)


def batches(
    code: Family, start: Object | None, walker: Walker, size: int, dtype: DType = None
) -> Iterator[Array]:
    """Yield the objects, `start` first, each batch in an array of its own. None starts none."""
    dtype = dtypes.for_objects(code, dtype)
    return SharedIterator(_batches(code, start, walker, size, dtype), _BATCHES)


def _change_batches(
    code: Family, walker: Walker, size: int, dtype: Any
) -> Generator[Array, None, None]:
    converts = np.dtype(dtype) != code.change_dtype
    while True:
        out = _batch(code, size, code.change_shape, dtype)
        own = np.empty(out.shape, code.change_dtype) if converts else out
        if made := walkers.fill(code, walker, own):
            changes = checked(code, own[:made]).array
            if converts:
                out[:made] = changes
            yield out[:made] if converts else changes
        if made < len(out):
            return


def _batches(
    code: Family, start: Object | None, walker: Walker, size: int, dtype: Any
) -> Generator[Array, None, None]:
    made = 1
    while start is not None:
        out = _batch(code, size, (code.width,), dtype)
        out[:made] = start
        for changes in walkers.blocks(code, walker, rows_per_block(code.width), len(out) - made):
            rows = code.replay(start, changes)
            out[made : made + len(changes)] = rows
            made += len(changes)
            start = tuple(np.asarray(rows[-1], code.dtype).tolist())
        if made:
            yield out[:made]
        if made < len(out):
            return
        made = 0


def _batch(code: Family, size: int, row: tuple[int, ...], dtype: str) -> Array:
    """Only for a large batch is it worth asking for `count`."""
    rows = size if is_modest(size, row) else min(size, code._ruleset.count_up_to(size))
    return allocate((rows, *row), dtype)
