"""What a code, a segment and a cursor offer. Each of the three leads to the others."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol, SupportsIndex, overload, runtime_checkable

from combgen._protocols.aliases import Array, Change, DType, Object, ObjectLike, Seed
from combgen._protocols.instance_checks import PartlyChecked, recognise


@runtime_checkable
class Generator(Protocol, metaclass=PartlyChecked):
    """One Gray code: a family with its parameters. Frozen, hashable and picklable.

    >>> import combgen
    >>> code = combgen.get("combinations", n=4, k=2)
    >>> len(code), code[1], {3, 0} in code
    (6, (1, 2), True)

    This is the type to use in annotations. To add a family, subclass `combgen.Code`: `split`,
    `verify` and the other tools take only its instances, and not any class with these members.

    Costs are counted in *steps*, from an object to its neighbour; in *seeks*, which get ready
    to step from any object; and in *unranks*, which find the object at a place in the listing.
    What each of the three takes depends on the family.
    """

    @property
    def name(self) -> str:
        """The family's name, as `combgen.get` takes it. Cost: O(1)."""

    @property
    def params(self) -> dict[str, Any]:
        """The arguments with which `combgen.get` makes this code. Cost: O(1)."""

    @property
    def width(self) -> int:
        """The number of entries in an object. Cost: O(1)."""

    @property
    def alphabet(self) -> int:
        """One more than the largest entry that an object can have. Cost: O(1)."""

    @property
    def cyclic(self) -> bool:
        """Whether one more step leads from the last object to the first.

        A code with a single object has no step, so it is not cyclic.

        Cost: at most two unranks.
        """

    @property
    def first(self) -> Object:
        """The object that the listing starts with. Cost: O(width), or an unrank."""

    @property
    def count(self) -> int:
        """The exact number of objects, however large.

        Cost: the family's formula, which for the trees of a large graph can take minutes.
        """

    @property
    def dtype(self) -> str:
        """The NumPy type of a batch of objects: the narrowest signed one. Cost: O(1)."""

    @property
    def change_dtype(self) -> str:
        """The NumPy type of a batch of changes: signed, and often int8. Cost: O(1)."""

    @property
    def change_shape(self) -> tuple[int, ...]:
        """() if a change is an int, (2,) if it is a pair, (3,) if a triple. Cost: O(1)."""

    def __len__(self) -> int:
        """Return `count`, or raise a TypeError if that is above `sys.maxsize` or may be slow.

        `list` and tqdm pass over that error, so they never wait for a slow count.

        Cost: a quick count.
        """

    def __bool__(self) -> bool:
        """Return True: no code is empty. Cost: O(1)."""
        return True

    def __contains__(self, obj: object) -> bool:
        """Tell whether `obj` is an object of this code, in any accepted form. Cost: O(width)."""

    def __iter__(self) -> Iterator[Object]:
        """Yield each object once, `first` first. Cost: a step and O(width) for each."""

    def __reversed__(self) -> Iterator[Object]:
        """Yield each object once, `first` last. The code needs no ranks for this.

        Cost: as going forwards, once the last object is found. A family that cannot tell
        which that is, or has no rule for a step back, is first walked to its end.
        """

    @overload
    def __getitem__(self, key: Array | list[int]) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: SupportsIndex) -> Object: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: Any) -> Array | Object | Segment:
        """Return the object of a rank, or a slice as a `Segment`. The code must be `Ranked`.

        Negative ranks count from the end, and a slice is cut to fit, as in a list. A slice
        takes no step but 1: a segment is a run of neighbours. An array or a list of ranks gives an
        array with an object in each row.

        Cost: an unrank for each.
        """

    def __array__(self, dtype: DType = None, copy: bool | None = None) -> Array:
        """Return all objects as rows, for `np.array(code)`, if they fit in memory.

        With `dtype=object` the code stays one item, so that an array can hold codes.

        Cost: `count` steps, and O(count * width).
        """

    def batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        """Yield each object once, as the rows of new arrays of at most `size` rows.

        `dtype` is by default the code's own. One that cannot hold every entry is refused.

        Cost: a step and O(width) for each object.
        """

    def change_batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        """Yield the `count - 1` changes, in new arrays of at most `size`.

        `dtype` is by default `change_dtype`. One that cannot hold every change is refused.

        Cost: a step for each change.
        """

    def successor(self, obj: ObjectLike) -> Object | None:
        """Return the object after `obj`, or None at the end. Cost: a seek."""

    def predecessor(self, obj: ObjectLike) -> Object | None:
        """Return the object before `obj`, or None at the start. Cost: a seek."""

    def apply(self, obj: ObjectLike, change: Change) -> Object:
        """Return the object that `change`, a legal step, makes of `obj`. Cost: O(width)."""

    def parse(self, text: str) -> Object:
        """Read an object from its text form. Cost: O(width)."""

    def format(self, obj: ObjectLike) -> str:
        """Return an object's text form. Cost: O(width)."""

    def random(self, seed: Seed = None) -> Object:
        """Return a uniformly random object.

        An int `seed` gives the same object each time. A `random.Random` or a NumPy `Generator`
        is drawn from, so that each call gives another.

        Cost: an unrank, or the family's own way to draw. With neither, up to `count` steps.
        """

    def cursor(self, start: ObjectLike | None = None) -> Cursor:
        """Return a new cursor on `start`, or on `first`.

        Cost: O(width), and a seek at its first step.
        """

    def walk(self) -> Cursor:
        """Return a cursor on `first` that stops at both ends, even if the code is cyclic.

        Cost: O(width), and a seek at its first step.
        """


recognise(
    Generator,
    "name params width cyclic first count __contains__ __iter__ batches change_batches "
    "successor predecessor apply parse format random cursor",
)


@runtime_checkable
class Ranked(Protocol):
    """A code that knows each object's *rank*: its place in the listing, from 0.

    `isinstance(code, combgen.Ranked)` tells. `RankIndex` gives ranks to any other code.
    """

    @overload
    def rank(self, obj: Array) -> Any: ...
    @overload
    def rank(self, obj: ObjectLike) -> int: ...
    def rank(self, obj: ObjectLike) -> int | Array:
        """Return the number of steps from `first` to `obj`.

        A 2-D array with an object in each row gives an array of ranks: of int64 if `count` is
        below 2**63, else of Python ints.

        Cost: about that of an unrank. The built-in families rank rows in bulk where int64 will do.
        """

    def unrank(self, i: int) -> Object:
        """Return the object `i` steps after `first`.

        Cost: depends on the family, and grows with `width`, not with `i`.
        """


class AnyCode(Generator, Ranked, Protocol):
    """A code that was asked for by name. No type checker knows its family, so it may have ranks."""

    def __getattr__(self, name: str) -> Any:
        """It may also have parameters and calls of its family's own."""


@runtime_checkable
class Segment(Protocol):
    """A stretch of a code, which reads like a code: `first`, then the changes.

    >>> import combgen
    >>> segment = combgen.get("brgc", n=3)[2:5]
    >>> len(segment), segment.first, segment[-1]
    (3, (0, 1, 1), (1, 1, 0))

    Segments come from `combgen.split` and from slices. They are frozen, hashable and picklable.
    Only a slice can be empty. Those that `split` makes of a code without ranks do not know
    their length: each runs until it meets a *landmark*, an object at which another begins.
    """

    @property
    def code(self) -> Generator:
        """The whole code. Cost: O(1)."""

    @property
    def first(self) -> Object:
        """The object that it starts with. An empty slice raises an IndexError. Cost: O(1)."""

    @property
    def width(self) -> int:
        """The number of entries in an object. Cost: O(1)."""

    @property
    def count(self) -> int:
        """The exact number of objects.

        Cost: O(1), or a step for each object if it runs to a landmark.
        """

    def walk(self) -> Cursor:
        """Return a cursor on `first` that stops at both ends of the segment.

        Cost: O(width), and a seek at its first step.
        """

    def __len__(self) -> int:
        """Return `count`, or raise a TypeError if it is too large or unknown. Cost: O(1)."""

    def __bool__(self) -> bool:
        """Tell whether it has any object. Cost: O(1)."""

    def __contains__(self, obj: Any) -> bool:
        """Tell whether it has this object. Cost: two ranks, or else a step for each object."""

    def __iter__(self) -> Iterator[Object]:
        """Yield each object once, `first` first. Cost: a step and O(width) for each."""

    def __reversed__(self) -> Iterator[Object]:
        """Yield each object once, `first` last. Cost: as going forwards, after `self[-1]`."""

    @overload
    def __getitem__(self, key: Array | list[int]) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, key: SupportsIndex) -> Object: ...
    @overload
    def __getitem__(self, key: slice) -> Segment: ...
    def __getitem__(self, key: Any) -> Array | Object | Segment:
        """Return an object or a shorter segment, counting from `first`, if the length is known.

        Cost: a rank and an unrank, or else a step for each object before it.
        """

    def __array__(self, dtype: DType = None, copy: bool | None = None) -> Array:
        """Return all objects as rows, as a code does. Cost: a step and O(width) for each."""

    def batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        """Yield each object once, as the rows of new arrays of at most `size` rows.

        `dtype` is as for a code.

        Cost: a step and O(width) for each object.
        """

    def change_batches(self, size: int, *, dtype: DType = None) -> Iterator[Array]:
        """Yield the changes between its objects, in new arrays of at most `size`.

        `dtype` is as for a code.

        Cost: a step for each change.
        """


@runtime_checkable
class Cursor(Protocol, metaclass=PartlyChecked):
    """A place in a code, which rests on an object.

    >>> import combgen
    >>> cursor = combgen.get("brgc", n=3).cursor("011")
    >>> cursor.move_next(), cursor.current, cursor.take_changes(2).tolist()
    (2, (0, 1, 0), [0, 2])

    On a cyclic code it wraps. At either end of any other it returns None and stays, and
    batches come back short. A *walk* is a cursor that stops at the ends of a cyclic code too,
    or at those of a segment.

    Only a code makes cursors: this is their type, for annotations, and no class to subclass.

    Costs are amortised. What a step, a seek and an unrank take depends on the family.
    """

    @property
    def code(self) -> Generator:
        """The code that the cursor moves in. Cost: O(1)."""

    @property
    def current(self) -> Object:
        """The object under the cursor. Cost: O(width)."""

    @property
    def view(self) -> Array:
        """The object as a read-only array of int64: always the same array, and never stale.

        Cost: O(1). Once it has been asked for, each call keeps it up to date.
        """

    @property
    def capsule(self) -> object:
        """The cursor for C, C++ and Cython: see combgen.h in `combgen.get_include()`.

        Cost: O(1).
        """

    @property
    def steps(self) -> int:
        """Steps forwards less steps backwards since the last seek or prune. Cost: O(1)."""

    def seek(self, obj: ObjectLike) -> None:
        """Move to `obj`, and count `steps` from there. A walk cannot: use `advance`.

        Cost: O(width), and the family's seek at the next step.
        """

    def prune(self, position: int) -> int | None:
        """Pass over the later objects that agree with this one from the slow end to `position`.

        >>> import combgen
        >>> cursor = combgen.get("brgc", n=4).cursor("0011")
        >>> cursor.prune(1), cursor.current
        (1, (0, 1, 1, 0))

        The entry at `position` is included. The cursor rests on the next object, `steps` counts
        from there, and the result is the position nearest the slow end that has changed. If the
        listing or a walk's part has no such object, the result is None and the cursor stays: it
        never wraps round. A code whose order has no slow end refuses.

        Cost: a step and O(width). A plugin that has only ranks takes two unranks for each binary
        digit of the number of objects passed.
        """

    def move_next(self) -> Change | None:
        """Step forwards and return the change made, or None at the end. Cost: a step."""

    def move_prev(self) -> Change | None:
        """Step backwards and return the change made, or None at the start.

        So undoing (removed, added) gives (added, removed).

        Cost: a step.
        """

    def next(self) -> Object | None:
        """Step forwards and return the new object, or None at the end.

        `next(cursor)` does the same, but raises StopIteration at the end.

        Cost: a step and O(width).
        """

    def __next__(self) -> Object:
        """As `next`, but raise StopIteration at the end. Cost: a step and O(width)."""

    def prev(self) -> Object | None:
        """Step backwards and return the new object, or None at the start.

        Cost: a step and O(width).
        """

    def peek_next(self) -> Object | None:
        """Return what `next` would, without moving. Cost: a step and O(width)."""

    def peek_prev(self) -> Object | None:
        """Return what `prev` would, without moving. Cost: a step and O(width)."""

    def advance(self, k: int) -> int:
        """Make `k` steps, backwards if negative. Return how many were made, never negative.

        Cost: |k| steps, or an unrank where the code is ranked.
        """

    def objects(self, k: int | None = None) -> Iterator[Object]:
        """Step `k` times, yielding each new object.

        None is one lap of a cyclic code, which ends where it began, or the way to the end of
        any other. Each step starts from wherever the cursor then is.

        Cost: a step and O(width) for each.
        """

    def changes(self, k: int | None = None) -> Iterator[Change]:
        """Step as `objects` does, yielding each change. Cost: a step for each."""

    def take(self, k: int, *, dtype: DType = None) -> Array:
        """Step `k` times and return the new objects, in an array of shape (k, width).

        `dtype` is by default `code.dtype`. One that cannot hold every entry is refused.

        Cost: k steps and O(k * width).
        """

    def take_changes(self, k: int, out: Array | None = None, *, dtype: DType = None) -> Array:
        """Step `k` times and return the changes, in an array of shape (k, *code.change_shape).

        `dtype` is by default `code.change_dtype`. One that cannot hold every change is refused.

        Or give the array, as `out`: writable, of that very shape, and of integers at least as
        wide as `change_dtype`. Reusing a contiguous one of just that type is fastest.

        Cost: k steps.
        """

    def take_packed(self, k: int) -> Array:
        """Step `k` times and return each new bitstring as the uint64 `int(text, 2)`.

        The code must be one of bitstrings, of at most 64 bits.

        Cost: k steps.
        """

    def copy(self) -> Cursor:
        """Return an independent cursor at the same place.

        Cost: O(width), and a seek at its first step.
        """

    def checkpoint(self) -> dict[str, Any]:
        """Return the place and the step count as a JSON-ready dict, for `combgen.restore`.

        A walk has none: pickle it.

        Cost: O(width).
        """


recognise(
    Cursor,
    "code current steps seek move_next move_prev next prev peek_next peek_prev advance "
    "objects changes take take_changes take_packed copy checkpoint",
)


class Walker(Protocol):
    """A plugin's fast route: it goes one way from an object, a block at a time.

    It may also have `skip(k)`, which is `fill` without the writing, and for `prune`
    `end_run(position)`, as a `combgen.stepper.Stepper` has it.
    """

    def fill(self, out: Array) -> int:
        """Make `len(out)` steps, write their changes, and return how many were made.

        Fewer are made only at an end. `out` is C-contiguous and has the code's
        `change_dtype` and `change_shape`.
        """

    def current(self) -> Object:
        """Return the object reached."""
