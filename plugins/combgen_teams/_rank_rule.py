# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from combgen.rank_rule import RankRule
from combgen_teams._levels import binomials


class TeamRanks(RankRule):
    """Each level gives a digit, as `Level.rank_of` does. An anchor stands before the movers."""

    def __init__(self, code: Any) -> None:
        levels, size = code._levels, len(code.sizes)
        symbols, anchors, movers, others, _ = zip(*levels, strict=True)
        tables, width = list(map(binomials, levels)), sum(movers) + sum(anchors)
        self.levels = len(levels)
        self.symbol, self.anchors = self.ints(symbols), self.ints(anchors)
        self.movers, self.others = self.ints(movers), self.ints(others)
        self.level_of = self.ints([symbols.index(s) if s in symbols else -1 for s in range(size)])
        self.starts = self.ints([0, *accumulate([table.size for table in tables])])
        self.binomials = self.ints([term for table in tables for term in table.ravel().tolist()])
        RankRule.__init__(self, width, size, width + 2)

    def rank(self, row: Any, scratch: Any) -> int:
        rank = 0
        for level in range(self.levels - 1, -1, -1):
            left, found, symbol = 0, -self.anchors[level], self.symbol[level]
            movers, others = self.movers[level], self.others[level]
            for place in range(self.width):
                scratch[found + 1] = left  # the member's own stays, once it is counted
                found += row[place] == symbol
                left += self.level_of[row[place]] > level
            if found != movers or left != others or (self.anchors[level] and scratch[0]):
                return -1
            steps, at = 0, self.starts[level]
            scratch[movers + 1] = others
            for i in range(1, movers + 1):
                odd = (scratch[i + 1] - scratch[i]) & 1
                steps = self.binomials[at + scratch[i] + odd] - odd + (1 - 2 * odd) * steps
                at += others + 2
            orders = self.orders(level)
            rank = rank * orders + (steps if rank & 1 else orders - 1 - steps)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        for place in range(self.width):
            out[place] = -1
        for level in range(self.levels):
            movers, others, orders = self.movers[level], self.others[level], self.orders(level)
            rank, steps = rank // orders, rank % orders
            steps = steps if rank & 1 else orders - 1 - steps
            top, at = others, self.starts[level + 1]
            scratch[0], scratch[movers + 1] = 0, -1
            for i in range(movers, 0, -1):
                at, left, length = at - others - 2, 0, top + 1
                while length > 1:
                    half = length >> 1
                    left += half * (self.binomials[at + left + half] <= steps)
                    length -= half
                odd = (top - left) & 1
                steps = (1 - 2 * odd) * (steps + odd - self.binomials[at + left + odd])
                scratch[i], top = left, left
            left, i = 0, 1 - self.anchors[level]
            for place in range(self.width):
                is_free = out[place] < 0
                is_own = is_free & (scratch[i] == left)
                out[place] += is_own * (self.symbol[level] + 1)
                i, left = i + is_own, left + is_free - is_own

    def orders(self, level: int) -> int:
        return self.binomials[self.starts[level + 1] - 1] if self.movers[level] else 1
