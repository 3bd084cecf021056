# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class ReflectedRanks(RankRule):
    """A rank's bit is the parity of the object's bits from the slow end to there."""

    def __init__(self, code: Any) -> None:
        self.way = 1 if code.fastest == "last" else -1
        self.slow = 0 if self.way > 0 else code.n - 1
        RankRule.__init__(self, code.n, 2)

    def rank(self, row: Any, scratch: Any) -> int:
        rank = 0
        for i in range(self.width):
            rank = 2 * rank + row[self.slow + self.way * i]
        for i in range(6):
            rank ^= rank >> (1 << i)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        rank ^= rank >> 1
        for i in range(self.width - 1, -1, -1):
            out[self.slow + self.way * i], rank = rank & 1, rank >> 1
