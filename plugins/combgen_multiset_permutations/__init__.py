"""Permutations of a multiset, one swap a step."""

from __future__ import annotations

import math
from bisect import bisect_left, insort
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from typing import Any, ClassVar

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_multiset_permutations._items import Symbols
from combgen_multiset_permutations._rank_rule import SweepRanks
from combgen_multiset_permutations._stepper import Sweeps
from combgen_multiset_permutations._sweep_ranks import binomials, lefts_at, rank_of_lefts

__all__ = ["MultisetPermutations"]

MOST_ENTRIES = 10_000


def _counts(values: Iterable[int]) -> tuple[int, ...]:
    counts = combgen.integers("counts", values, 0, most=MOST_ENTRIES)
    combgen.integer("the sum of the counts", sum(counts), maximum=MOST_ENTRIES)
    return counts


@attrs.frozen
class MultisetPermutations(combgen.RankedCode):
    """All orders of counts[s] copies of each symbol s. The change (i, j) swaps two places, i < j.

    >>> code = MultisetPermutations(counts=(2, 2))
    >>> " ".join(map(code.format, code))
    '0011 0101 1001 1010 0110 1100'

    The copies of the largest symbol sweep through each order of the smaller entries: leftwards
    if that has an even rank, else rightwards. A sweep is in the order of Eades and McKay.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(width log width).

    Args:
        counts: For each symbol, from 0 up, how often it occurs.
    """

    name = "multiset_permutations"
    reuse_small_codes = True
    rank_rule = SweepRanks
    remedies: ClassVar = {"prune": 'For two symbols, use "subsets" with smallest equal to largest'}
    change_kind = "swap"
    stepper = Sweeps
    item_form = Symbols

    counts: tuple[int, ...] = attrs.field(
        converter=_counts,
        metadata={
            "help": "As in 3,1,2. At most 10,000, with a sum of at most 10,000.",
            "metavar": "C,...",
        },
    )

    @cached_property
    def width(self) -> int:
        return sum(self.counts)

    @property
    def alphabet(self) -> int:
        return len(self.counts)

    @cached_property
    def count(self) -> int:
        return math.prod(math.comb(smaller + copies, copies) for _, copies, smaller in self._kinds)

    def flaw(self, obj: Object) -> str | None:
        if tuple(sorted(obj)) == self._sorted:
            return None
        found = np.bincount(obj, minlength=self.alphabet)
        symbol = np.flatnonzero(found != self.counts)[0]
        return f"has {found[symbol]} of the symbol {symbol}, not {self.counts[symbol]}"

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        left = state or self.counts
        return [(s, (*left[:s], n - 1, *left[s + 1 :])) for s, n in enumerate(left) if n]

    @cached_property
    def _kinds(self) -> list[tuple[int, int, int]]:
        """Each symbol that occurs, its count, and the number of smaller entries."""
        smaller = accumulate(self.counts, initial=0)
        kinds = zip(range(self.alphabet), self.counts, smaller, strict=False)
        return [kind for kind in kinds if kind[1]]

    # The order

    @cached_property
    def first(self) -> Object:
        return self._sorted

    @cached_property
    def _sorted(self) -> Object:
        return tuple(symbol for symbol, copies, _ in self._kinds for _ in range(copies))

    @cached_property
    def last(self) -> Object:
        # A symbol ends on the left if the smaller ones have an odd number of orders.
        crossed = 0
        for _, copies, smaller in self._kinds:
            crossed += copies
            if copies & smaller:  # just then is comb(smaller + copies, copies) even
                break
        return self.first[:crossed][::-1] + self.first[crossed:]

    def rank_of(self, obj: Object) -> int:
        rank, places = 0, list[int]()  # `places` are those of the smaller entries
        by_symbol = sorted(range(self.width), key=obj.__getitem__)
        for _, copies, smaller in self._kinds:
            own, orders = by_symbol[smaller : smaller + copies], math.comb(smaller + copies, copies)
            steps = rank_of_lefts([bisect_left(places, place) for place in own], smaller)
            rank = rank * orders + (steps if rank & 1 else orders - 1 - steps)
            for place in own:
                insort(places, place)
        return rank

    def object_at(self, rank: int) -> Object:
        insertions = []
        for symbol, copies, smaller in reversed(self._kinds):
            orders = math.comb(smaller + copies, copies)
            rank, steps = divmod(rank, orders)
            lefts = lefts_at(steps if rank & 1 else orders - 1 - steps, copies, smaller)
            insertions += [(left + i, symbol) for i, left in enumerate(lefts)][::-1]
        obj: list[int] = []
        for place, symbol in reversed(insertions):
            obj.insert(place, symbol)
        return tuple(obj)

    # Verifying

    def screen(self, rows: Array) -> Array:
        good: Array = (np.sort(rows, axis=1, kind="stable") == self._sorted).all(axis=1)
        good[1:] &= (rows[1:] != rows[:-1]).sum(axis=1) == 2
        return good

    @property
    def key_count(self) -> int | None:
        return self.count if self.count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # A digit for each symbol: the colexicographic rank of its places.
        if self.key_count is None:
            return super().keys(rows)
        keys = np.zeros(len(rows), np.int64)
        places = np.argsort(rows, axis=1, kind="stable").T.astype(np.int16, order="C")
        for _, copies, smaller in self._kinds[1:]:
            own = places[smaller : smaller + copies]
            lefts = (places[:smaller, None] < own).sum(axis=0, dtype=np.int16)
            keys *= math.comb(smaller + copies, copies)
            keys += np.take_along_axis(binomials(copies, smaller), lefts, axis=1).sum(axis=0)
        return keys
