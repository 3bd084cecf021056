# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class SweepRanks(RankRule):
    """Each element gives a digit: how many smaller ones it has passed in its sweep."""

    def __init__(self, code: Any) -> None:
        RankRule.__init__(self, code.n, code.n, code.n)

    def rank(self, row: Any, scratch: Any) -> int:
        for element in range(self.width):
            scratch[element] = -1
        for place in range(self.width):
            scratch[row[place]] = place
        rank = 0
        for element in range(self.width):
            if scratch[element] < 0:
                return -1
            left = 0
            for smaller in range(element):
                left += scratch[smaller] < scratch[element]
            rank = rank * (element + 1) + element - left + (rank & 1) * (2 * left - element)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        for element in range(self.width - 1, -1, -1):
            rank, steps = rank // (element + 1), rank % (element + 1)
            scratch[element] = element - steps + (rank & 1) * (2 * steps - element)
        for element in range(self.width):  # each one moves those to its right
            place = scratch[element]
            for smaller in range(element):
                scratch[smaller] += scratch[smaller] >= place
        for element in range(self.width):
            out[scratch[element]] = element
