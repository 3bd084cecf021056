"""Finding a user's item among the others, with nothing but equality to go by."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from numbers import Real
from typing import Any

from combgen._support.errors import ObjectError, brief
from combgen._support.lazy_numpy import np

_guessing = ContextVar("guessing", default=False)


class AmbiguousError(ObjectError):
    """A value may stand for several items."""


class Finder:
    """Items by value: through a dict where that is possible, else by comparing with each."""

    def __init__(self, items: tuple[Any, ...]) -> None:
        self._items = items
        self._table: dict[Any, list[int]] | None = None
        with suppress(TypeError):
            table: dict[Any, list[int]] = {}
            for i, item in enumerate(items):
                table.setdefault(key_of(item), []).append(i)
            self._table = table

    def indexes(self, values: Iterable[Any]) -> list[int]:
        """Return the index of each value, or raise ObjectError."""
        found, turns = [], dict[int, int]()
        for value in values:
            places = self._places(value)
            if not places:
                raise ObjectError(f"{brief(value)} is not among the items")
            if len(places) > 1 and not _guessing.get():
                raise AmbiguousError(
                    f"{brief(value)} is ambiguous: the items at {places[0]} and {places[1]} "
                    "both equal it"
                )
            turn = turns[places[0]] = turns.get(places[0], -1) + 1
            found.append(places[turn % len(places)])
        return found

    def _places(self, value: Any) -> list[int]:
        if self._table is not None:
            with suppress(TypeError):
                return self._table.get(key_of(value), [])
        return [i for i, item in enumerate(self._items) if is_same(item, value)]


@contextmanager
def guessing() -> Iterator[None]:
    """Within it, an ambiguous value stands for each of its items in turn."""
    token = _guessing.set(True)
    try:
        yield
    finally:
        _guessing.reset(token)


def key_of(item: Any) -> Any:
    """Return an item for a dict. Each NaN, in a tuple too, becomes one object, so all are equal."""
    if type(item) in (str, int):
        return item
    if type(item) is tuple:
        return tuple(map(key_of, item))
    return math.nan if _is_nan(item) else item


def _is_nan(value: Any) -> bool:
    return isinstance(value, Real) and bool(value != value)


def is_same(a: Any, b: Any) -> bool:
    """Tell whether two values are equal. Arrays are if they have one shape and equal entries."""
    if a is b or _is_nan(a) & _is_nan(b):
        return True
    if _is_array(a) or _is_array(b):
        try:
            x, y = np.asarray(a), np.asarray(b)
            return bool(np.array_equal(x, y, equal_nan=x.dtype.kind == y.dtype.kind == "f"))
        except (TypeError, ValueError):  # the other is ragged
            return False
    if any(isinstance(a, kind) and isinstance(b, kind) for kind in (tuple, list)):
        return len(a) == len(b) and all(map(is_same, a, b))
    if type(a) is type(b) is dict:
        return a.keys() == b.keys() and all(is_same(a[key], b[key]) for key in a)
    try:
        return bool(a == b)
    except (TypeError, ValueError) as error:
        raise AmbiguousError(f"{brief(a)} and {brief(b)} cannot be compared: {error}") from error


def _is_array(value: Any) -> bool:
    return hasattr(value, "__array__") and bool(getattr(value, "ndim", 0))
