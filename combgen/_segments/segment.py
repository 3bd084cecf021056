"""A stretch of a code: so many objects, or all up to the next landmark."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import attrs

from combgen._contract.family import Family
from combgen._cursor.pruning.runs import last_before
from combgen._cursor.stepping.replay import last_after
from combgen._cursor.tape_cursor import TapeCursor
from combgen._cursor.walking import walkers
from combgen._protocols import Array, Cursor, DType, Generator, Object, Ranked, Walker, interface
from combgen._protocols.docstrings import document
from combgen._ranks.rows import rows_at
from combgen._segments import indexes, iterators
from combgen._support.errors import ObjectError, OutOfRangeError, WrongTypeError, refuse_in_numba
from combgen._support.lazy_numpy import np
from combgen._support.parameters import integer
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader


class Landmarks:
    """The objects at which a code is cut, `first` first."""

    def __init__(self, code: Family, rows: Array) -> None:
        self.code, self.rows = code, rows
        self.objects: list[Object] = list(map(tuple, rows.tolist()))
        self.members = frozenset(self.objects)
        self.walker_from = code.walkers_until(self.members)

    def __reduce__(self) -> tuple[Any, ...]:
        rows = self.rows.astype(self.rows.dtype.newbyteorder("<"))
        return load_landmarks, (PICKLE_FORMAT, self.code, len(rows), rows.dtype.str, rows.tobytes())


@attrs.frozen(repr=False)
class Segment:
    __doc__ = interface.Segment.__doc__

    _code: Family
    _first: Object
    # Its length, or the landmarks that it stops short of.
    _extent: int | Landmarks = attrs.field(eq=lambda extent: getattr(extent, "members", extent))
    _check: Callable[[], None] | None = attrs.field(default=None, eq=False)  # see `with_check`

    @property
    def code(self) -> Generator:
        return self._code

    @property
    def first(self) -> Object:
        if not self:
            raise OutOfRangeError(f"{self} has no first object")
        return self._first

    @property
    def width(self) -> int:
        return self.code.width

    @property
    def count(self) -> int:
        return self._count_up_to(1 << 62)

    def walk(self) -> Cursor:
        return TapeCursor(self._code, self.first, 0, self)

    def __len__(self) -> int:
        return indexes.as_length(self, self._length("len()"))

    def __bool__(self) -> bool:
        return self._extent != 0

    def __contains__(self, obj: Any) -> bool:
        code = self._code
        try:
            wanted = code.coerce(obj)
        except ObjectError:
            return False
        if isinstance(code, Ranked):
            return 0 <= code.rank(wanted) - code.rank(self._first) < self.count
        return wanted in iter(self)

    def __iter__(self) -> Iterator[Object]:
        return iterators.objects(self._code, self) if self else iter(())

    def __reversed__(self) -> Iterator[Object]:
        code = self._code
        if not self:
            return iter(())
        if code._ruleset.searches_back:
            return iterators.backwards_in_blocks(self.walk())
        count = self.count

        def back(obj: Object, steps: int) -> Walker:
            return walkers.Limited(code, self._checking(code.walker(obj, True)), count - 1 - steps)

        return iterators.objects(code, iterators.Backwards(object_in(self, count - 1), back))

    @overload
    def __getitem__(self, key: Array | list[int]) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: SupportsIndex) -> Object: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: Any) -> Array | Object | Segment:
        count = self._length("an index")
        return item(self._code, count, functools.partial(object_in, self), key, self)

    def __array__(self, dtype: DType = None, copy: bool | None = None) -> Array:
        return iterators.as_array(self._code, self, self._count_up_to, dtype, copy)

    def batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        walker, start = self._onward(self._first, 0), self._first if self else None
        return iterators.batches(self._code, start, walker, self._batch_size(size), dtype)

    def change_batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        walker = self._onward(self._first, 0)
        return iterators.change_batches(self._code, walker, self._batch_size(size), dtype)

    @functools.cached_property
    def _last(self) -> Object | None:
        """The object at which a walk that is pruned must stop. None stands for the code's last."""
        if isinstance(self._extent, int):
            return object_in(self, self._extent - 1)
        return last_before(self._code, self._first, self._extent.members)

    def _length(self, purpose: str) -> int:
        if isinstance(self._extent, int):
            return self._extent
        raise WrongTypeError(
            f"{self} runs to a landmark, so it has no length for {purpose}: "
            ".count walks it to find out, and slices of a combgen.RankIndex know theirs"
        )

    def _count_up_to(self, most: int) -> int:
        return self._extent if isinstance(self._extent, int) else 1 + self.walk().advance(most)

    def _batch_size(self, size: int) -> int:
        size = integer("size", size, 1)
        return min(size, self._extent or 1) if isinstance(self._extent, int) else size

    def _onward(self, obj: Object, steps: int) -> Walker:
        code, extent = self._code, self._extent
        if isinstance(extent, int):
            walker = self._checking(code.walker(obj, False))
            return walkers.Limited(code, walker, max(extent - 1 - steps, 0))
        return self._checking(_StopShort(extent, obj))

    def _checking(self, walker: Walker) -> Walker:
        return walker if self._check is None else _Checking(self._code, walker, self._check)

    def __repr__(self) -> str:
        if not self:
            return f"<Empty segment of {self.code}>"
        return f"<Segment of {self.code} from {self._code._show(self.first)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return load_segment, (PICKLE_FORMAT, self.code, self._first, self._extent)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            refuse_in_numba(self, name, "a segment: pass its .walk() as an argument")
            return object.__getattribute__(self, name)


document(Segment, interface.Segment)


def item(
    code: Family,
    count: int,
    unrank: Callable[[int], Object],
    key: Any,
    segment: Segment | None = None,
) -> Array | Object | Segment:
    """Return what an index or a slice picks from `count` objects of a code, or of its `segment`."""
    owner = code if segment is None else segment
    if type(key) is not int and indexes.is_array(key):
        offset = (
            code.rank(segment._first) if segment is not None and isinstance(code, Ranked) else 0
        )
        return rows_at(code, indexes.ranks_at(owner, count, key), unrank, offset)
    if not isinstance(key, slice):
        return unrank(indexes.rank_in(owner, count, key))
    start, length = indexes.ranks_in(count, key)
    check = None if segment is None else segment._check
    return Segment(code, unrank(start) if length else code.first, length, check)


def object_in(segment: Segment, steps: int) -> Object:
    """Return the object so many steps after a segment's first."""
    code = segment.code
    if isinstance(code, Ranked):
        return code.unrank(code.rank(segment.first) + steps)
    walk = segment.walk()
    walk.advance(steps)
    return walk.current


def walk_through(segment: Segment) -> tuple[Walker, int]:
    """Return a walker and the most steps it takes to the next segment's first object."""
    code, extent = segment._code, segment._extent
    if isinstance(extent, int):
        return segment._checking(code.walker(segment.first, False)), extent
    return segment._checking(extent.walker_from(segment.first)), code.count


def with_check(segment: Segment, check: Callable[[], None]) -> Segment:
    """Return an equal segment that calls `check`, which may raise, before it reads a block."""
    return Segment(segment._code, segment._first, segment._extent, check)


class _Checking:
    """A walker that calls `check` before each block."""

    def __init__(self, code: Family, walker: Walker, check: Callable[[], None]) -> None:
        self._code, self._walker, self._check = code, walker, check
        self._slow = getattr(walker, "_slow", False)

    def fill(self, out: Array) -> int:
        self._check()
        return self._walker.fill(out)

    def skip(self, k: int) -> int:
        if self._code._ruleset.is_ranked and hasattr(self._walker, "skip"):  # one jump
            self._check()
            return walkers.skip(self._code, self._walker, k)
        made = 0
        while made < k:
            self._check()
            wanted = min(k - made, 1 << 12 if self._slow else walkers.SLICE)
            more = walkers.skip(self._code, self._walker, wanted)
            made += more
            if more < wanted:
                break
        return made

    def current(self) -> Object:
        return self._walker.current()


class _StopShort:
    """A walker that ends before the next landmark, which belongs to another segment."""

    def __init__(self, landmarks: Landmarks, start: Object) -> None:
        self._landmarks, self._walker = landmarks, landmarks.walker_from(start)
        self._slow = getattr(self._walker, "_slow", False)
        self._dropped: Array | None = None  # the step onto the landmark

    def fill(self, out: Array) -> int:
        made = self._walker.fill(out)
        if made and self._walker.current() in self._landmarks.members:
            self._dropped = out[made - 1 : made].copy()
            return made - 1
        return made

    def current(self) -> Object:
        code, obj = self._landmarks.code, self._walker.current()
        return obj if self._dropped is None else last_after(code, obj, code.invert(self._dropped))


@loader
def load_segment(version: int, code: Family, first: Object, extent: int | Landmarks) -> Segment:
    check_format(version, PICKLE_FORMAT, "the pickled segment")
    return Segment(code, first, extent)


@loader
@functools.lru_cache(maxsize=2)  # a worker gets the same landmarks with each segment
def load_landmarks(version: int, code: Family, count: int, dtype: str, data: bytes) -> Landmarks:
    check_format(version, PICKLE_FORMAT, "the pickled segment")
    return Landmarks(code, np.frombuffer(data, dtype).reshape(count, code.width))
