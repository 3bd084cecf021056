"""Combinations by the revolving door."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import attrs

import combgen
from combgen import Object
from combgen_combinations._binomials import just_above, moved
from combgen_combinations._rank_rule import DoorRanks
from combgen_combinations._stepper import CombinationStepper

__all__ = ["Combinations"]

MOST_ELEMENTS = 1_000_000
_FAR = 32  # beyond so many steps from one binomial to another, a jump is quicker


@attrs.frozen
class Combinations(combgen.RankedCode, combgen.SubsetCode):
    """All sets of k of the elements 0, ..., n-1, in revolving door order.

    >>> code = Combinations(n=5, k=3)
    >>> " ".join(map(code.format, code))
    '012 023 123 013 034 134 234 024 124 014'

    R(n, k) is R(n-1, k), then R(n-1, k-1) backwards with n-1 added to each set (Knuth,
    TAOCP 7.2.1.3).

    An object is ascending, and a change is (removed, added). It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(k). A rank or an unrank takes O(k)
    products and quotients of numbers as long as the count.

    Args:
        n: The number of elements.
        k: How many to choose, at most n.
    """

    name = "combinations"
    reuse_small_codes = True
    rank_rule = DoorRanks
    slow_end = "last"
    stepper = CombinationStepper

    n: int = combgen.size("The number of elements.", maximum=MOST_ELEMENTS)
    k: int = combgen.size("How many to choose, at most n.", maximum=MOST_ELEMENTS)

    def __attrs_post_init__(self) -> None:
        combgen.integer("k", self.k, maximum=self.n)

    @property
    def width(self) -> int:
        return self.k

    @property
    def alphabet(self) -> int:
        return self.n

    @property
    def count(self) -> int:
        return self._sets

    # Stepping never waits for `count`, which can have a million bits.

    @property
    def count_at_least(self) -> int:
        return self.count if min(self.k, self.n - self.k) < 64 else 1 << 64

    @cached_property
    def last(self) -> Object:
        return (*range(self.k - 1), self.n - 1) if self.k else ()

    @cached_property
    def _sets(self) -> int:
        return math.comb(self.n, self.k)  # a subclass may have another `count`

    def rank_of(self, obj: Sequence[int]) -> int:
        rank, m, sets = 0, 0, 1  # sets is comb(m, j)
        for j, top in enumerate(obj, 1):
            m, sets = m + 1, sets * (m + 1) // j
            if top - m > _FAR:
                m, sets = top + 1, moved(sets, m, top + 1, j)
            while m <= top:
                m, sets = m + 1, sets * (m + 1) // (m + 1 - j)
            rank = sets - 1 - rank
        return rank

    def object_at(self, rank: int) -> Object:
        if not rank:
            return tuple(range(self.k))
        tops, m, sets = [], self.n, self._sets  # sets is comb(m, j)
        for j in range(self.k, 0, -1):
            if m - j > _FAR and (m > _FAR * j or sets.bit_length() - rank.bit_length() > _FAR):
                near = just_above(rank, j, m)
                m, sets = near, moved(sets, m, near, j)
            while (fewer := sets * (m - j) // m) > rank:
                m, sets = m - 1, fewer
            rank, m, sets = sets - 1 - rank, m - 1, sets * j // m
            tops.append(m)
        return tuple(reversed(tops))
