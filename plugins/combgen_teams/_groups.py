"""Teams in which several sizes repeat.

The teams fall into *groups*, each with one size that repeats, and so with an order by single swaps.
An object is a *seating*, which gives each place a group, and a pattern for each group's own places.
The patterns sweep to and fro through their product. Between sweeps, the seating takes a step of
Chase's sequence (Knuth, TAOCP 7.2.1.3): a place of one group passes one or two of the others. Each
side keeps its pattern, so that is one swap or two.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import accumulate
from math import comb, prod
from typing import Any

import numpy as np

import combgen
from combgen import Array, Object


def repeated(sizes: tuple[int, ...]) -> list[int]:
    return sorted(size for size, teams in Counter(sizes).items() if teams > 1)


class Groups:
    def __init__(self, family: Any, sizes: tuple[int, ...]) -> None:
        later = repeated(sizes)[1:]
        self.group_of = [later.index(size) + 1 if size in later else 0 for size in sizes]
        self.teams = [
            [t for t, g in enumerate(self.group_of) if g == i] for i in range(len(later) + 1)
        ]
        self.codes = [family(sizes=[sizes[t] for t in teams]) for teams in self.teams]
        self.patterns: Any = combgen.product(*self.codes)
        widths = [code.width for code in self.codes]
        # Each group but the first takes so many places among so many of the earlier groups'.
        self.levels = list(zip(widths[1:], accumulate(widths), strict=False))
        self.owners = np.repeat(np.arange(len(widths)), widths).tolist()
        self.count = self.patterns.count * prod(comb(a + b, a) for a, b in self.levels)

    def rank_of(self, obj: Object) -> int:
        seating, rank = [self.group_of[team] for team in obj], 0
        for group, (own, others) in enumerate(self.levels, 1):
            steps = _chase_rank([each == group for each in seating if each <= group], own, others)
            rank = _joined(rank, steps, comb(own + others, own))
        teams = sorted(obj, key=self.group_of.__getitem__)
        pattern = tuple(self.teams[self.group_of[team]].index(team) for team in teams)
        return _joined(rank, self.patterns.rank(pattern), self.patterns.count)

    def object_at(self, rank: int) -> Object:
        rank, steps = _parted(rank, self.patterns.count)
        return self._seated(self._places(rank), self.patterns.unrank(steps))

    def _places(self, rank: int) -> list[int]:
        """Return where each entry of the patterns stands, in the seating of a rank."""
        free, places = list(range(self.patterns.width)), list[int]()
        for own, others in reversed(self.levels):
            rank, steps = _parted(rank, comb(own + others, own))
            bits = _chase_bits(steps, own, others)
            places[:0] = [place for place, bit in zip(free, bits, strict=True) if bit]
            free = [place for place, bit in zip(free, bits, strict=True) if not bit]
        return free + places

    def _seated(self, places: list[int], pattern: Object) -> Object:
        obj = [0] * len(places)
        for place, group, entry in zip(places, self.owners, pattern, strict=True):
            obj[place] = self.teams[group][entry]
        return tuple(obj)

    def changes_at(self, code: Any, rank: int, out: Array) -> None:
        size, done = self.patterns.count, 0
        sweep, at = divmod(rank, size)
        places, ends = self._places(sweep), (self.patterns.last, self.patterns.first)
        while True:
            count = min(size - 1 - at, len(out) - done)
            swaps = self._swaps(size - 1 - at - count if sweep & 1 else at, count)
            out[done : done + count, :2] = np.take(places, swaps[:: -1 if sweep & 1 else 1])
            out[done : done + count, 2] = -1
            if (done := done + count) == len(out):
                return
            before, places = self._seated(places, ends[sweep & 1]), self._places(sweep + 1)
            out[done] = code.change_between(before, self._seated(places, ends[sweep & 1]))
            sweep, at, done = sweep + 1, 0, done + 1

    def _swaps(self, rank: int, count: int) -> Array:
        """Return the changes of the patterns after a rank."""
        if self.patterns.count <= 1 << 18:
            return self._all_swaps[rank : rank + count]
        return np.asarray(self.patterns.cursor(self.patterns[rank]).take_changes(count))

    @cached_property
    def _all_swaps(self) -> Array:
        return np.asarray(self.patterns.cursor().take_changes(self.patterns.count - 1), np.intp)

    def keys(self, rows: Array) -> Array:
        """A digit for the patterns, and for each level the colexicographic rank of its places."""
        seating = np.take(self.group_of, rows)
        numbers = np.array(
            [self.teams[g].index(t) for t, g in enumerate(self.group_of)], rows.dtype
        )
        by_group = np.take_along_axis(rows, np.argsort(seating, axis=1, kind="stable"), axis=1)
        keys: Array = self.patterns.keys(numbers[by_group])
        for group, (own, others) in enumerate(self.levels, 1):
            lefts = (seating < group).cumsum(axis=1)[seating == group].reshape(len(rows), own)
            terms = [[comb(i + d, i + 1) for d in range(others + 1)] for i in range(own)]
            ranks = np.array(terms, np.int64)[np.arange(own), lefts].sum(axis=1)
            keys = keys * comb(own + others, own) + ranks
        return keys


def _joined(sweeps: int, steps: int, size: int) -> int:
    return sweeps * size + (size - 1 - steps if sweeps & 1 else steps)


def _parted(rank: int, size: int) -> tuple[int, int]:
    sweeps, steps = divmod(rank, size)
    return sweeps, size - 1 - steps if sweeps & 1 else steps


# There are two lists of the strings with so many ones and zeros. A has those that begin with 1, by
# A backwards, and then those with 0, by B. In B, both go on by A.


def _chase_rank(bits: list[bool], ones: int, zeros: int) -> int:
    rank, way, is_a = 0, 1, True
    for bit in bits:
        with_one = comb(ones + zeros - 1, zeros)
        if bit and is_a:
            rank, way = rank + way * (with_one - 1), -way
        elif not bit:
            rank += way * with_one
        ones, zeros, is_a = ones - bit, zeros - (not bit), bit or not is_a
    return rank


def _chase_bits(rank: int, ones: int, zeros: int) -> list[bool]:
    bits, is_a = [], True
    while ones + zeros:
        with_one = comb(ones + zeros - 1, zeros)
        bits.append(bit := rank < with_one)
        rank = rank - with_one if not bit else with_one - 1 - rank if is_a else rank
        ones, zeros, is_a = ones - bit, zeros - (not bit), bit or not is_a
    return bits
