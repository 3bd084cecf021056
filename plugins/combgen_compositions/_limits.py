"""Reading and checking the bounds of the parts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Set
from typing import Any

import combgen

MOST_UNITS = 100_000
MOST_PARTS = 10_000
MOST_BOUNDED = 10_000_000  # total times parts: the additions in a rank, where a bound matters

Largest = int | tuple[int, ...] | None


def checked(largest: Any) -> Largest:
    if largest is None:
        return None
    if isinstance(largest, str | bytes | Set | Mapping):
        raise combgen.ParameterError(
            "largest must be an integer or a sequence of integers, such as (2, 3, 4)"
        )
    if not isinstance(largest, Iterable) or getattr(largest, "ndim", None) == 0:
        return combgen.integer("largest", largest, 0)
    return combgen.integers("bounds in largest", largest, 0, most=MOST_PARTS)


def from_text(text: str) -> Largest:
    """Read one bound, or a list of them.

    >>> from_text("3"), from_text("3,0,2"), from_text("[3]")
    (3, (3, 0, 2), (3,))
    """
    try:
        if not re.search(r"[\s,(\[]", text.strip()):
            return int(text)
        return tuple(map(int, re.findall(r"[^\s,()\[\]]+", text)))
    except ValueError:
        raise combgen.ParameterError(
            f"largest must be like 3 or 2,3,4, not {text[:60]!r}"
        ) from None


def bounds_of(total: int, parts: int, largest: Largest) -> tuple[int, ...]:
    """Return each part's bound, none above `total`. Raise if there is no object or too much."""
    if not isinstance(largest, tuple):
        largest = (total if largest is None else largest,) * parts
    if len(largest) != parts:
        raise combgen.ParameterError(
            f"largest must be one bound, or one for each of the {parts:,} parts, "
            f"not a sequence of {len(largest):,}"
        )
    bounds = tuple(min(bound, total) for bound in largest)
    if sum(bounds) < total:
        raise combgen.ParameterError(
            f"total must be at most {sum(bounds):,}, which is all that the parts hold, "
            f"not {total:,}"
        )
    if total * parts > MOST_BOUNDED and min(bounds) < total:
        raise combgen.ParameterError(
            f"with a bound below total, total times parts must be at most {MOST_BOUNDED:,}, "
            f"not {total * parts:,}"
        )
    return bounds
