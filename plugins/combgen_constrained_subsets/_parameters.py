"""Taking weights, limits and conflicts from the user, in Python or as text."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any, TypeAlias

import combgen
from combgen import ParameterError

Row: TypeAlias = tuple[int, ...]
Weights: TypeAlias = Row | tuple[Row, ...]
Pairs: TypeAlias = tuple[tuple[int, int], ...]


class Words(tuple[tuple[str, ...], ...]):
    """Pairs from the command line. Their words are items if there are any, and else numbers."""


def as_weights(given: Any) -> Weights:
    entries = _sequence("weights", given)
    if entries and all(map(_is_sequence, entries)):
        return tuple(_amounts("a weight", _sequence("weights", row)) for row in entries)
    return _amounts("a weight", entries)


def as_limit(given: Any) -> int | Row:
    if _is_sequence(given):
        return _amounts("a limit", _sequence("limit", given))
    return combgen.integer("limit", given, 0)


def paired(n: int, weights: Any, limit: int | Row) -> list[tuple[Row, int]]:
    """Return each row of weights with its limit."""
    limits = limit if isinstance(limit, tuple) else (limit,)
    is_one_row = not isinstance(weights[0], tuple) if weights else n == 0 and len(limits) == 1
    rows = (weights,) if is_one_row else weights
    if rows and not limits:
        raise ParameterError("weights need a limit (on the command line, --family-limit)")
    if limits and not rows:
        raise ParameterError(f"a limit needs weights: one for each of the {n:,} elements")
    if len(rows) != len(limits):
        raise ParameterError(
            f"there must be a limit for each row of weights, not {len(limits)} for {len(rows)}"
        )
    for row in rows:
        if len(row) != n:
            raise ParameterError(f"there must be {n:,} weights in a row, not {len(row):,}")
    return list(zip(rows, limits, strict=True))


def as_conflicts(given: Any, code: Any) -> Pairs:
    """Return pairs, or a networkx graph, as ascending pairs in order, each once."""

    def element(value: Any) -> int:
        if isinstance(given, Words) and value.isdecimal():
            value = int(value)
        number = combgen.integer("an element of a conflict", value)
        if not 0 <= number < code.n:
            raise ParameterError(
                f"the conflicts name {number}, but the {code.n:,} elements are numbered from 0"
            )
        return number

    for vertex in given if is_graph(given) else ():
        element(vertex)
    pairs = {(min(a, b), max(a, b)) for a, b in (map(element, pair) for pair in pairs_in(given))}
    for a, b in pairs:
        if a == b:
            raise ParameterError(f"element {a} is in conflict with itself: a pair needs two")
    return tuple(sorted(pairs))


def is_graph(given: Any) -> bool:
    return hasattr(given, "is_directed")


def pairs_in(given: Any) -> Iterator[tuple[Any, ...]]:
    """Yield the pairs of a graph or of a collection, whatever their ends are."""
    if is_graph(given):
        given = given.edges()
    elif not _is_sequence(given) or isinstance(given, dict) or hasattr(given, "columns"):
        raise ParameterError(f"conflicts must be pairs or a graph, not {reprlib.repr(given)}")
    for each in given:
        pair = tuple(each) if isinstance(each, Iterable) and not isinstance(each, bytes) else ()
        if len(pair) != 2:
            raise ParameterError(f"a conflict must be a pair, not {reprlib.repr(each)}")
        yield pair


def read_weights(text: str) -> Weights:
    rows = tuple(_numbers("weights", "2,3,4 or 2,3,4/1,1,1", row) for row in re.split("[/;]", text))
    return rows if len(rows) > 1 else rows[0]


def read_limit(text: str) -> int | Row:
    limits = _numbers("limit", "7 or 7,2", text)
    return limits[0] if len(limits) == 1 else limits


def read_conflicts(text: str) -> Words:
    cells = text.split(",") if text.strip() else []
    pairs = Words(tuple(word.strip() for word in cell.split("-")) for cell in cells)
    if not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise ParameterError(f"conflicts must be like 0-1,1-2, not {reprlib.repr(text)}")
    return pairs


def _numbers(name: str, example: str, text: str) -> Row:
    try:
        return tuple(map(int, re.findall(r"[^\s,]+", text)))
    except ValueError:
        raise ParameterError(
            f"{name} must be integers, like {example}, not {reprlib.repr(text)}"
        ) from None


def _is_sequence(value: Any) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def _sequence(name: str, given: Any) -> tuple[Any, ...]:
    if not _is_sequence(given) or isinstance(given, Mapping | Set) or hasattr(given, "columns"):
        raise ParameterError(f"{name} must be a sequence of integers, not {reprlib.repr(given)}")
    return tuple(given)


def _amounts(name: str, values: tuple[Any, ...]) -> Row:
    return tuple(combgen.integer(name, value, 0) for value in values)
