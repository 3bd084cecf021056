"""Where an object stands in a factor, which may have no ranks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from combgen._codes import long_walks
from combgen._protocols import Object


def has_even_count(code: Any) -> bool:
    if code._ruleset.compiled_kind == "flip" and code.cyclic:  # each step alters the ones' parity
        return True
    return bool(code.count % 2 == 0)


def is_odd(codes: Sequence[Any], parts: Sequence[Object]) -> bool:
    """Tell whether the object of a product with these parts has an odd rank.

    Each step of any factor alters the parity of that factor's rank alone.
    """
    odd = False
    for code, part in zip(codes, parts, strict=True):
        odd = _has_odd_rank(code, part) != odd
    return odd


def _has_odd_rank(code: Any, obj: Object) -> bool:
    if obj == code.first:
        return False
    if code._ruleset.compiled_kind == "flip":
        return (sum(obj) + sum(code.first)) % 2 == 1
    if hasattr(type(code), "_nesting"):
        return is_odd(code.factors, list(code._parts(obj)))
    return rank_of(code, obj) % 2 == 1


def rank_of(code: Any, obj: Object) -> int:
    if obj == code.first:
        return 0
    return int(code.rank(obj)) if code._ruleset.is_ranked else _walked(code, obj)


@lru_cache(maxsize=64)
def _walked(code: Any, obj: Object) -> int:
    return long_walks.steps_to(code, "a seek in a product", obj)


def end_of_run(code: Any, obj: Object, position: int, backward: bool) -> Object:
    """Return the last or the first object that agrees with this one up to a position."""
    if not backward:
        cursor = code.cursor(obj)
        return tuple(code.last if cursor.prune(position) is None else cursor.prev())
    cursor = code.cursor()
    for place in range(position + 1):
        while cursor.current[place] != obj[place] and cursor.prune(place) is not None:
            pass
    return tuple(cursor.current)
