# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class DigitRanks(RankRule):
    """A digit has run down from its top if the slower digits have an odd rank, else up."""

    def __init__(self, code: Any) -> None:
        radices = code.radices
        self.radices = self.ints(radices)
        self.way = 1 if code.fastest == "last" else -1
        self.slow = 0 if self.way > 0 else len(radices) - 1
        RankRule.__init__(self, len(radices), max(radices))

    def rank(self, row: Any, scratch: Any) -> int:
        rank = 0
        for i in range(self.width):
            digit, radix = row[self.slow + self.way * i], self.radices[self.slow + self.way * i]
            if digit >= radix:
                return -1
            rank = rank * radix + digit + (rank & 1) * (radix - 1 - 2 * digit)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        for i in range(self.width - 1, -1, -1):
            radix = self.radices[self.slow + self.way * i]
            rank, turns = rank // radix, rank % radix
            out[self.slow + self.way * i] = turns + (rank & 1) * (radix - 1 - 2 * turns)
