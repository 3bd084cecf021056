"""Taking weights, limits and conflicts from the user, in Python or as text."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from math import lcm
from numbers import Integral, Real
from typing import Any, TypeAlias

import combgen
from combgen import ParameterError

MOST_ELEMENTS = 10_000
MOST_ROWS = 100_000
USE_A_SCORE = "combgen.Score(code, weights).between(low, high) lists the subsets with any such sum"

Row: TypeAlias = tuple[int, ...]
Amounts: TypeAlias = tuple[float, ...]  # ints where they are whole; a float means its shortest text
Weights: TypeAlias = Amounts | tuple[Amounts, ...]
Pairs: TypeAlias = tuple[tuple[int, int], ...]


def as_weights(given: Any) -> Weights:
    entries = _sequence("weights", given, MOST_ROWS)
    if entries and all(map(_is_sequence, entries)):
        rows = (_sequence("weights", row, MOST_ELEMENTS) for row in entries)
        return tuple(tuple(_amount("a weight", each) for each in row) for row in rows)
    return tuple(_amount("a weight", each) for each in entries)


def as_limit(given: Any) -> float | Amounts:
    if _is_sequence(given):
        return tuple(_amount("a limit", each) for each in _sequence("limit", given, MOST_ROWS))
    return _amount("limit", given)


def paired(n: int, weights: Any, limit: float | Amounts) -> list[tuple[Row, int, int]]:
    """Return each row of weights with its limit, made whole, and the factor that does so."""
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
    return list(map(_scaled, rows, limits))


def _scaled(row: Any, limit: Any) -> tuple[Row, int, int]:
    if float not in {type(limit), *map(type, row)}:
        return row, limit, 1
    exact = [Fraction(str(each)) for each in (limit, *row)]
    scale = lcm(*(each.denominator for each in exact))
    return tuple(int(each * scale) for each in exact[1:]), int(exact[0] * scale), scale


def as_conflicts(given: Any, code: Any) -> Pairs:
    """Return pairs, or a networkx graph, as ascending pairs in order, each once."""
    pairs = combgen.index_pairs("conflicts", given, code.n, directed=False)
    for a, b in pairs:
        if a == b:
            raise ParameterError(f"element {a} is in conflict with itself: a pair needs two")
    return pairs


def read_weights(text: str) -> Any:
    rows = tuple(_numbers("weights", "2,3,4 or 2,3,4/1,1,1", row) for row in re.split("[/;]", text))
    return rows if len(rows) > 1 else rows[0]


def read_limit(text: str) -> Any:
    limits = _numbers("limit", "7 or 7,2", text)
    return limits[0] if len(limits) == 1 else limits


def _numbers(name: str, example: str, text: str) -> tuple[Decimal, ...]:
    try:
        return tuple(map(Decimal, re.findall(r"[^\s,]+", text)))
    except ArithmeticError:
        raise ParameterError(
            f"{name} must be numbers, like {example}, not {reprlib.repr(text)}"
        ) from None


def _is_sequence(value: Any) -> bool:
    is_scalar = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def _sequence(name: str, given: Any, most: int) -> tuple[Any, ...]:
    if not _is_sequence(given) or isinstance(given, Mapping | Set) or hasattr(given, "columns"):
        raise ParameterError(f"{name} must be a sequence of numbers, not {reprlib.repr(given)}")
    if len(found := tuple(islice(given, most + 1))) > most:
        raise ParameterError(f"{name} must have at most {most:,} entries")
    return found


def _amount(name: str, value: Any) -> float:
    """Read a number as it is written, so that 0.1 is a tenth."""
    number: float | None = None
    if isinstance(value, Integral) or not isinstance(value, Real | Decimal):
        number = combgen.integer(name, value)
    elif not isinstance(value, Decimal) or abs(value.adjusted()) < 4000:
        with suppress(ValueError, ArithmeticError):
            exact = Fraction(str(value))
            if exact.denominator == 1:
                number = int(exact)
            elif Fraction(str(float(exact))) == exact:
                number = float(exact)
    if number is None:
        raise ParameterError(f"{name} must be whole, or a decimal of up to 15 digits, not {value}")
    if number < 0:
        raise ParameterError(f"{name} must be at least 0, not {value}. {USE_A_SCORE}")
    return number
