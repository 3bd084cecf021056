"""Parameters that have labels, as pandas' objects do, or that go with items that have no order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from numbers import Number
from typing import Any

from combgen._support.errors import ObjectError, ParameterError, WrongTypeError, brief
from combgen._support.finder import Finder


def is_series(value: object) -> bool:
    return hasattr(value, "iloc") and not hasattr(value, "columns")


def check_positional(name: str, value: Any) -> None:
    """Refuse what would be misread by going through it."""
    if hasattr(value, "columns"):
        raise WrongTypeError(
            f"{name} cannot be a {type(value).__name__}, which gives its column labels: give one "
            "column, or .to_numpy()"
        )
    if is_series(value) and _is_renumbered(value):
        raise ParameterError(
            f"{name} has the labels {brief(list(value.index))}, which differ from the positions: "
            "give .sort_index() to go by labels, or .to_numpy() to go by position"
        )


def _is_renumbered(series: Any) -> bool:
    labels, places = list(series.index), list(range(len(series)))
    return labels != places and set(labels) == set(places)


def aligned(name: str, value: Any, given: Any, items: tuple[Any, ...]) -> Any:
    """Return a parameter, or its rows, in the order of the items, which came as `given`."""
    if is_series(value) and len(value) == len(items):
        value = value.iloc[_order(name, value, given, items)]
        return value.reset_index(drop=True) if _is_renumbered(value) else value
    if type(value) in (list, tuple) and any(map(is_series, value)):
        return type(value)(aligned(name, row, given, items) for row in value)
    if isinstance(given, set | frozenset) and _depends_on_order(value, len(items)):
        raise _no_order(name)
    return value


def _order(name: str, series: Any, given: Any, items: tuple[Any, ...]) -> list[int]:
    """Return where each item's value stands."""
    labels, places = list(series.index), list(range(len(items)))
    if is_series(given) and list(given.index) == labels:  # two columns of one table
        return places
    finder, found = Finder(items), []
    for label in labels:
        with suppress(ObjectError):
            found += finder.indexes([label])
    are_the_items = sorted(found) == places
    if are_the_items and (found == places or labels != places):
        return sorted(places, key=found.__getitem__)
    if isinstance(given, set | frozenset):
        raise _no_order(name)
    is_reordered = is_series(given) and set(given.index) == set(labels)
    if are_the_items or is_reordered or (labels != places and (found or _is_renumbered(series))):
        raise ParameterError(
            f"{name} has the labels {brief(labels)}, and it is not clear how they go with the "
            f"items {brief(items)}: label it by the items, or give .to_numpy() to go by position"
        )
    return places


def _depends_on_order(value: Any, count: int) -> bool:
    """Tell whether a value may hold different numbers, one for each item, or such rows."""
    if isinstance(value, Iterator):
        return True
    if isinstance(value, str) or not isinstance(value, Sized) or getattr(value, "ndim", 1) == 0:
        return False
    entries = list(value) if isinstance(value, Iterable) and len(value) <= max(count, 1000) else []
    if all(isinstance(entry, Number) for entry in entries):
        return len(entries) == count and len(set(entries)) > 1
    return any(_depends_on_order(entry, count) for entry in entries)


def _no_order(name: str) -> ParameterError:
    return ParameterError(
        f"the items are a set, so {name} cannot go with them by position: give the items as a list"
    )
