"""Permutations by plain changes."""

from __future__ import annotations

from bisect import bisect_left

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_permutations._rank_rule import SweepRanks
from combgen_permutations._stepper import PlainChanges

__all__ = ["Permutations"]


@attrs.frozen
class Permutations(combgen.RankedCode, combgen.ArrangementCode):
    """All permutations of 0, ..., n-1. The change i swaps the places i and i+1.

    >>> code = Permutations(n=3)
    >>> " ".join(map(code.format, code))
    '012 021 201 210 120 102'

    The largest element sweeps through each permutation of the others: leftwards if that
    has an even rank, else rightwards (Knuth, TAOCP 7.2.1.2).

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n log n).

    Args:
        n: The number of elements.
    """

    name = "permutations"
    reuse_small_codes = True
    rank_rule = SweepRanks
    remedies = dict.fromkeys("kr", 'For k of the n in order, use "arrangements" with k') | {
        "prune": 'Use "arrangements" with k=n and fastest="last"'
    }
    change_kind = "adjacent swap"
    stepper = PlainChanges

    n: int = combgen.size("The number of elements.", maximum=10_000)

    @property
    def width(self) -> int:
        return self.n

    @property
    def alphabet(self) -> int:
        return self.n

    def rank_of(self, obj: Object) -> int:
        rank, places = 0, list[int]()  # `places` are those of the smaller elements
        for element, place in enumerate(sorted(range(self.n), key=obj.__getitem__)):
            left = bisect_left(places, place)
            places.insert(left, place)
            rank = rank * (element + 1) + (left if rank & 1 else element - left)
        return rank

    def object_at(self, rank: int) -> Object:
        lefts = []
        for size in range(self.n, 0, -1):
            rank, steps = divmod(rank, size)
            lefts.append(steps if rank & 1 else size - 1 - steps)
        obj: list[int] = []
        for element, left in enumerate(reversed(lefts)):
            obj.insert(left, element)
        return tuple(obj)

    def screen(self, rows: Array) -> Array:
        good: Array = (np.sort(rows, axis=1, kind="stable") == np.arange(self.n)).all(axis=1)
        differ = rows[1:] != rows[:-1]
        good[1:] &= (differ.sum(axis=1) == 2) & (differ[:, 1:] & differ[:, :-1]).any(axis=1)
        return good
