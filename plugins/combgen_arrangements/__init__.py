"""Arrangements, by the reflected Gray code of their Lehmer codes."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property
from typing import Any, ClassVar

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen.stepper import Stepper
from combgen_arrangements._rank_rule import LehmerRanks
from combgen_arrangements._stepper import LastFastest, Lehmer

__all__ = ["Arrangements"]

MOST_ELEMENTS = 10_000


def _with_keyword_fastest(cls: type, fields: list[Any]) -> list[Any]:
    """Keep `fastest` out of the way of a subclass's own fields, and of its `repr`."""
    return [f.evolve(kw_only=True, repr=False) if f.name == "fastest" else f for f in fields]


@attrs.frozen(field_transformer=_with_keyword_fastest)
class Arrangements(combgen.RankedCode, combgen.ArrangementCode):
    """All sequences of k different elements of 0, ..., n-1. The change is (place, old, new).

    >>> code = Arrangements(n=4, k=2)
    >>> " ".join(map(code.format, code))
    '01 10 20 30 31 21 12 02 03 13 23 32'
    >>> " ".join(map(code.format, Arrangements(n=4, k=2, fastest="last")))
    '01 02 03 13 12 10 20 21 23 32 31 30'

    If `new` stood at another place, which is always a later one, `old` goes there.

    Digit i of the Lehmer code counts the elements that are smaller than entry i and do not
    come before it. The digits run through the reflected Gray code. If the last is fastest,
    the sequences that begin alike come together, so a cursor can prune.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n log n).

    Args:
        n: The number of elements.
        k: How many to put in order, at most n.
        fastest: "first" or "last": the end whose entry changes most often.
    """

    name = "arrangements"
    reuse_small_codes = True
    rank_rule = LehmerRanks
    remedies: ClassVar = {"prune": 'Use "arrangements" with fastest="last"'}
    change_kind = "replace"

    n: int = combgen.size("The number of elements.", maximum=MOST_ELEMENTS)
    k: int = combgen.size("How many to put in order, at most n.", maximum=MOST_ELEMENTS)
    fastest: str = combgen.choice("The end whose entry changes most often.", "first", "last")

    def __attrs_post_init__(self) -> None:
        combgen.integer("k", self.k, maximum=self.n)

    @property
    def params(self) -> dict[str, Any]:
        # Stored files name a code by these, and some releases know no `fastest`.
        return {k: v for k, v in super().params.items() if (k, v) != ("fastest", "first")}

    def __repr__(self) -> str:
        params = ", ".join(f"{key}={value!r}" for key, value in self.params.items())
        return f"{type(self).__name__}({params})"

    @property
    def width(self) -> int:
        return self.k

    @property
    def alphabet(self) -> int:
        return self.n

    def screen(self, rows: Array) -> Array:
        elements = np.sort(rows, axis=1, kind="stable")
        good: Array = np.asarray((elements[:, 1:] != elements[:, :-1]).all(axis=1))
        differ = (rows[1:] != rows[:-1]).sum(axis=1)
        good[1:] &= differ == 1 + (elements[1:] == elements[:-1]).all(axis=1)
        return good

    @property
    def stepper(self) -> type[Stepper]:  # type: ignore[override]
        """The step rule of the order that `fastest` names."""
        return LastFastest if self.fastest == "last" else Lehmer

    @property
    def slow_end(self) -> str | None:
        return "first" if self.fastest == "last" else None

    @cached_property
    def first(self) -> Object:
        return tuple(range(self.k))

    @cached_property
    def last(self) -> Object:
        # The slowest digit is at its top, and so is the next if that top is even.
        n, k, first_is_slow = self.n, self.k, self.fastest == "last"
        top = n - 1 if first_is_slow else n - k
        tops = min(k, 1 if top & 1 else 2)
        low, high = range(k - tops), range(n - 1, n - 1 - tops, -1)
        return (*high, *low) if first_is_slow else (*low, *high)

    def rank_of(self, obj: Object) -> int:
        digits, free = [], sorted(set(range(self.n)).difference(obj))
        for element in reversed(obj):
            digit = bisect_left(free, element)
            free.insert(digit, element)
            digits.append((digit, len(free)))
        rank = 0
        for digit, radix in digits if self.fastest == "first" else reversed(digits):
            rank = rank * radix + (radix - 1 - digit if rank & 1 else digit)
        return rank

    def object_at(self, rank: int) -> Object:
        digits, way = [], 1 if self.fastest == "first" else -1
        for radix in range(self.n, self.n - self.k, -1)[::way]:
            rank, turns = divmod(rank, radix)
            digits.append(-1 - turns if rank & 1 else turns)
        return tuple(map(list(range(self.n)).pop, digits[::way]))
