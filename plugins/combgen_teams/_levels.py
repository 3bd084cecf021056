"""Teams as the levels of an odometer, and a team's rank within its sweep.

A team's place is given by its `lefts`: for each member that moves, how many elements of slower
teams stand to its left. In a rightward sweep the last member goes from 0 to `others`. Wherever it
stands, the rest sweep the elements to its left: rightwards if it has an even number still to pass.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np

from combgen import Array


class Level(NamedTuple):
    team: int
    anchors: int  # 1 if the team's size repeats: then the first place is always its own
    movers: int  # its other members
    others: int  # the elements of slower teams
    orders: int  # the objects in a sweep

    def rank_of(self, lefts: Sequence[int]) -> int:
        """Return the number of rightward steps that lead to these lefts."""
        rank, tops = 0, [*lefts[1:], self.others]
        for movers, (left, top) in enumerate(zip(lefts, tops, strict=False), 1):
            if (top - left) & 1:
                rank = comb(left + movers, movers) - 1 - rank
            else:
                rank += comb(left + movers - 1, movers)
        return rank

    def lefts_at(self, rank: int) -> list[int]:
        lefts, top = [], self.others
        for movers in range(self.movers, 0, -1):
            left = _last_left(rank, movers, top)
            if (top - left) & 1:
                rank = comb(left + movers, movers) - 1 - rank
            else:
                rank -= comb(left + movers - 1, movers)
            lefts.append(top := left)
        return lefts[::-1]


def _last_left(rank: int, movers: int, top: int) -> int:
    return bisect_right(range(top), rank, key=lambda left: comb(left + movers, movers))


def levels_of(sizes: tuple[int, ...], repeated: int | None) -> list[Level]:
    """Return a level for each team, the fastest first."""
    levels, others = [], sum(sizes)
    for team in sorted(range(len(sizes)), key=lambda team: sizes[team] == repeated):
        anchors = int(sizes[team] == repeated)
        movers, others = sizes[team] - anchors, others - sizes[team]
        levels.append(Level(team, anchors, movers, others, comb(movers + others, movers)))
    return levels


@lru_cache(maxsize=64)
def binomials(level: Level) -> Array:
    """Return comb(i + d, i + 1) at [i, d]."""
    line = np.arange(level.others + 2, dtype=np.int64)
    table = np.empty((level.movers, len(line)), np.int64)
    for row in table:
        row[:], line = line, line.cumsum()
    return table
