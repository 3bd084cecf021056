"""A code whose objects are made of a user's items, and its segments."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Generic, SupportsIndex, TypeVar, cast, overload

from combgen._items.advice import OverItems
from combgen._items.item_cursor import ItemCursor
from combgen._items.translation import Translation
from combgen._protocols import AnyCode, Array, Object, ObjectLike, Ranked, Seed
from combgen._segments.indexes import is_array
from combgen._support.errors import TooLargeError, WrongTypeError, brief, shorten
from combgen._support.finder import is_same
from combgen._support.lazy_numpy import np
from combgen._support.memory import physical_memory
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader
from combgen._tools.shuffled import shuffled

Obj = TypeVar("Obj", covariant=True)


class ItemPart(OverItems, Generic[Obj]):
    """What a code over items and a slice of it have in common."""

    def __init__(self, translation: Translation, inner: Any) -> None:
        self._translation, self._inner = translation, inner

    @property
    def code(self) -> AnyCode:
        """The whole code of indexes, which has the same order. Cost: O(1)."""
        return cast(AnyCode, self._translation.code)

    @property
    def items(self) -> tuple[Any, ...]:
        """The items, as a tuple. Cost: O(1)."""
        return self._translation.items

    @property
    def count(self) -> int:
        """The exact number of objects. Cost: as for indexes."""
        return int(self._inner.count)

    @property
    def first(self) -> Obj:
        """The object that the listing starts with. Cost: O(width)."""
        return self._write(self._inner.first)

    def from_indexes(self, obj: ObjectLike) -> Obj:
        """Return an object of `code`, such as a row of a batch, in items. Cost: O(width)."""
        return self._write(self._translation.code.coerce(obj))

    def to_indexes(self, obj: object) -> Object:
        """Return an object as one of `code`. Every call that takes an object does this first.

        Cost: O(width) if the items are hashable; else each is compared with all of them.

        Raises:
            ObjectError: It is no member, or an item in it is foreign or equals several.
        """
        return self._translation.read(obj)

    def walk(self) -> ItemCursor[Obj]:
        """Return a cursor on `first` that stops at both ends. Cost: O(width)."""
        return ItemCursor(self._translation, self._inner.walk())

    def __iter__(self) -> Iterator[Obj]:
        """Yield each object once, `first` first. Cost: a step and O(width) for each."""
        return self._translation.objects(self._inner)

    def __reversed__(self) -> Iterator[Obj]:
        """Yield each object once, `first` last. Cost: as for indexes."""
        return self._translation.write_all(reversed(self._inner))

    def __len__(self) -> int:
        """Return `count`, or raise a TypeError if that is too large. Cost: as for indexes."""
        return len(self._inner)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        """Return an array of `list(self)`, unless that is too large. Cost: O(count * width)."""
        inner, most = self._inner, physical_memory() // (16 * self.code.width + 64)
        count_up_to = getattr(inner, "_count_up_to", None) or inner._ruleset.count_up_to
        if count_up_to(most) > most:
            raise TooLargeError(f"{self} is too large for one array: loop over it, or take a slice")
        return np.array(list(iter(self)), dtype)

    def __bool__(self) -> bool:
        """Tell whether there is any object. Only a slice can be empty. Cost: O(1)."""
        return bool(self._inner)

    def __contains__(self, obj: object) -> bool:
        """Tell whether `obj` is here. If equal items leave that in doubt, raise ObjectError.

        Cost: `to_indexes`, and then as for indexes.
        """
        return self._translation.is_in(obj, self._inner)

    @overload
    def __getitem__(self, key: SupportsIndex) -> Obj: ...
    @overload
    def __getitem__(self, key: slice) -> ItemSegment[Obj]: ...
    def __getitem__(self, key: SupportsIndex | slice) -> Obj | ItemSegment[Obj]:
        """Return the object of a rank, or a slice, where there are ranks. Cost: an unrank."""
        self._ranked()
        if is_array(key):
            raise WrongTypeError(self._advice("an array of ranks"))
        found = self._inner[key]
        return (
            ItemSegment(self._translation, found) if isinstance(key, slice) else self._write(found)
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ItemPart):
            return NotImplemented
        return bool(self._inner == other._inner) and is_same(self.items, other.items)

    def __hash__(self) -> int:
        return hash(self._inner)  # so the items need none

    def __reduce__(self) -> tuple[Any, ...]:
        return load_over, (PICKLE_FORMAT, self.code, self.items, self._inner)

    def _write(self, obj: Object | None) -> Obj:
        return cast(Obj, self._translation.write(obj))

    def _shuffled(self, seed: Seed) -> Iterator[Obj]:
        """Serve `combgen.shuffled`. Indexes are drawn, so items may be equal or unhashable."""
        return self._translation.write_all(shuffled(self._inner, seed))

    def _ranked(self) -> Ranked:
        code = self._translation.code
        if not isinstance(code, Ranked):
            raise WrongTypeError(
                f"{code} has no ranks: build a combgen.RankIndex of .code, "
                "and use to_indexes and from_indexes"
            )
        return code


class ItemCode(ItemPart[Obj]):
    """What `combgen.over` returns: a code whose objects come and go in as items.

    It is hashable, and pickles if the items do. Batches and the tools for a whole code work on
    `code`, the code of indexes.
    """

    @property
    def cyclic(self) -> bool:
        """Whether one more step leads from the last object to the first. Cost: as for indexes."""
        return self.code.cyclic

    def cursor(self, start: object = None) -> ItemCursor[Obj]:
        """Return a new cursor on `start`, or on `first`. Cost: `to_indexes`."""
        at = None if start is None else self.to_indexes(start)
        return ItemCursor(self._translation, self.code.cursor(at))

    def successor(self, obj: object) -> Obj | None:
        """Return the object after `obj`, or None at the end. Cost: `to_indexes` and a seek."""
        return self._write(self.code.successor(self.to_indexes(obj)))

    def predecessor(self, obj: object) -> Obj | None:
        """Return the object before `obj`, or None at the start. Cost: `to_indexes` and a seek."""
        return self._write(self.code.predecessor(self.to_indexes(obj)))

    def rank(self, obj: object) -> int:
        """Return the number of steps from `first` to `obj`. Cost: `to_indexes` and a rank."""
        return self._ranked().rank(self.to_indexes(obj))

    def unrank(self, i: int) -> Obj:
        """Return the object `i` steps after `first`. Cost: as for indexes."""
        return self._write(self._ranked().unrank(i))

    def random(self, seed: Seed = None) -> Obj:
        """Return a uniformly random object, seeded as `code.random` is. Cost: as for indexes."""
        return self._write(self.code.random(seed))

    def __repr__(self) -> str:
        return f"<{self._translation}>"


class ItemSegment(ItemPart[Obj]):
    """A slice of a code over items: a run of its objects, which may be empty."""

    _instead = "the same slice of .code, the code of indexes"

    def __repr__(self) -> str:
        if not self:
            return f"<Empty segment of {self._translation}>"
        return f"<Segment of {self._translation} from {shorten(brief(self.first))}>"


@loader
def load_over(version: int, code: Any, items: tuple[Any, ...], part: Any) -> ItemPart[Any]:
    check_format(version, PICKLE_FORMAT, "the pickled code")
    return (ItemCode if part == code else ItemSegment)(Translation(code, items), part)
