"""How a family's objects look in a user's own items: the hook behind `combgen.over`.

A family names a subclass of `ItemForm` as its `item_form`. The bases have one already.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import chain, islice, repeat
from numbers import Integral
from operator import getitem
from typing import Any, ClassVar

from combgen._protocols import Object
from combgen._support.errors import ObjectError, ParameterError, WrongTypeError, brief
from combgen._support.finder import Finder, is_same, key_of
from combgen._support.lazy_numpy import np

__all__ = ["Choices", "Counts", "Indexes", "ItemForm", "Subset"]

_MOST_ITEMS = 1 << 22


class ItemForm(ABC):
    """The translation between a family's objects and objects made of `items`."""

    size_parameter: ClassVar[str | None] = None
    """The parameter that the items give. By default `n`, or without one, the first."""

    items_are: ClassVar[str | None] = "places"
    """What there is an item for: "places", "entries" or None. A change gives those as items."""

    def __init__(self, items: tuple[Any, ...]) -> None:
        self.items = items

    @classmethod
    def gather(cls, given: Any) -> tuple[Any, ...]:
        """Return what a user gave as a tuple of items. A set is sorted, if it can be."""
        if isinstance(given, Counter) and _holds_counts(given):
            raise ParameterError(
                f"the counts of {brief(given)} would be lost: give list(counter) for each item "
                "once, or counter.elements() for copies that are told apart"
            )
        try:
            items = tuple(islice(given, _MOST_ITEMS + 1))
        except TypeError:
            if isinstance(given, Iterable) and getattr(given, "ndim", None) != 0:
                raise  # from inside the user's iterator
            raise WrongTypeError(f"items must be iterable, not {brief(given)}") from None
        if len(items) > _MOST_ITEMS:
            raise ParameterError(f"there must be at most {_MOST_ITEMS:,} items")
        if isinstance(given, (set, frozenset)):  # its own order may differ in another process
            with suppress(TypeError):
                return tuple(sorted(items))
        return items

    def in_indexes(self, given: Any, params: dict[str, Any]) -> dict[str, Any]:
        """Return a user's parameters with indexes where they name items.

        `given` is what `gather` got. If that says more than the items, it may add parameters.
        """
        return params

    def size(self) -> Any:
        """Return the value of the size parameter, or None to have one found that `fits`."""
        return None

    def fits(self, code: Any) -> bool:
        """Tell whether a code has the size of the items."""
        size: int = code.alphabet if self.items_are == "entries" else code.width
        return size == len(self.items)

    @abstractmethod
    def write(self, obj: Object) -> Any:
        """Return an object in items. It may ask nothing of them."""

    @abstractmethod
    def read(self, value: Any) -> Object:
        """Undo `write`, or raise ObjectError. The framework checks that the result is a member."""

    def indexes(self, values: Any, *, ordered: bool = True) -> list[int]:
        """Return where some items stand in `items`. A set will do unless they are `ordered`."""
        return self._finder.indexes(_elements(values, ordered))

    @staticmethod
    def same(a: Any, b: Any) -> bool:
        """Tell whether two items are equal, even if they are arrays. NaN equals NaN."""
        return is_same(a, b)

    @staticmethod
    def key(item: Any) -> Any:
        """Return what stands for a hashable item in a dict, where NaN should equal NaN too."""
        return key_of(item)

    @cached_property
    def _finder(self) -> Finder:
        return Finder(self.items)


class Indexes(ItemForm):
    """Each entry is the index of an item, as in `itertools.permutations`."""

    items_are = "entries"

    def write(self, obj: Object) -> tuple[Any, ...]:
        return tuple(map(self.items.__getitem__, obj))

    def read(self, value: Any) -> Object:
        return tuple(self.indexes(value))


class Subset(Indexes):
    """Indexes that ascend. The items of an object may come in any order."""

    def read(self, value: Any) -> Object:
        return tuple(sorted(self.indexes(value, ordered=False)))


class Counts(ItemForm):
    """Entry i says how often item i is chosen."""

    def write(self, obj: Object) -> tuple[Any, ...]:
        return tuple(chain.from_iterable(map(repeat, self.items, obj)))

    def read(self, value: Any) -> Object:
        counts = [0] * len(self.items)
        for i in self.indexes(value, ordered=False):
            counts[i] += 1
        return tuple(counts)


class Choices(ItemForm):
    """The items are a sequence for each place, and an entry is an index into that one."""

    items_are = None

    @classmethod
    def gather(cls, given: Any) -> tuple[Any, ...]:
        if isinstance(given, Mapping) or hasattr(given, "columns"):
            raise WrongTypeError(
                f"items must be a sequence for each place, but a {type(given).__name__} gives its "
                "keys: use [table[key] for key in table]"
            )
        places = ItemForm.gather(given)
        for place in places:
            if not isinstance(place, Iterable):
                raise WrongTypeError(
                    f'items must be a sequence for each place, as in ["ab", "xyz"], '
                    f"but they hold {brief(place)}"
                )
        return tuple(map(ItemForm.gather, places))

    def fits(self, code: Any) -> bool:
        bounds = getattr(code, "bounds", (code.alphabet,) * code.width)
        return tuple(bounds) == tuple(map(len, self.items))

    def write(self, obj: Object) -> tuple[Any, ...]:
        return tuple(map(getitem, self.items, obj))

    def read(self, value: Any) -> Object:
        values = _elements(value, ordered=True)
        if len(values) != len(self.items):
            raise ObjectError(f"it needs an item for each of {len(self.items)} places")
        return tuple(f.indexes([item])[0] for f, item in zip(self._finders, values, strict=True))

    @cached_property
    def _finders(self) -> list[Finder]:
        return list(map(Finder, self.items))


def _holds_counts(value: object) -> bool:
    """Tell whether a mapping says how often each key is meant, and that is not always once."""
    if not isinstance(value, Mapping) or all(is_same(each, 1) for each in value.values()):
        return False
    counts = (isinstance(each, Integral | np.bool_) for each in value.values())
    return isinstance(value, Counter) or all(counts)


def _elements(value: Any, ordered: bool) -> tuple[Any, ...]:
    if _holds_counts(value):
        raise ObjectError("its values would be lost: list the items, each as often as it is chosen")
    if ordered and isinstance(value, set | frozenset):
        raise ObjectError("a set has no order")
    try:
        return tuple(islice(value, _MOST_ITEMS))
    except TypeError:
        raise ObjectError(f"{brief(value)} is no sequence of items") from None


@lru_cache(maxsize=256)
def _form_of(family: type) -> type[ItemForm]:
    """Return a family's `item_form`, passing over any other use that it has for the name."""
    for base in family.__mro__:
        form = vars(base).get("item_form")
        if isinstance(form, type) and issubclass(form, ItemForm):
            return form
    name = getattr(family, "name", family.__name__)
    raise ParameterError(f"{name} takes no items: its plugin names no `item_form`")


def _form_over(code: Any, items: tuple[Any, ...]) -> ItemForm:
    """Return a code's form in some items. A product makes its own, of its factors' forms."""
    own = getattr(code, "_own_item_form", None)
    family: type = type(code)
    form: ItemForm = own(items) if own else _form_of(family)(items)
    return form
