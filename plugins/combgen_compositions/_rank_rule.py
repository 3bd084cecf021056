# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class PartRanks(RankRule):
    """Each part passes the fillings of the later parts that go with its earlier values."""

    def __init__(self, code: Any) -> None:
        self.total, self.lacking, self.stride = code.total, code._lacking, code._fewer.shape[1]
        self.bounds, self.space = self.ints(code._bounds), self.ints(code._space)
        self.mask = 2**63 - 1  # the table may have wrapped round, but its differences are small
        self.fewer = self.ints(code._fewer & self.mask)
        RankRule.__init__(self, len(code._bounds), max(code._bounds) + 1)

    def rank(self, row: Any, scratch: Any) -> int:
        rank, rest, at = 0, self.total, 0
        for i in range(self.width):
            low, high = max(rest - self.space[i + 1], 0), min(rest, self.bounds[i])
            if not low <= row[i] <= high:
                return -1
            if self.bounds[i]:
                k = high - row[i] if (self.total - rest) & 1 else row[i] - low
                rank += self.passed(i, at, rest, k)
                rest, at = rest - row[i], at + self.stride
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        rest, at = self.total, 0
        for i in range(self.width):
            low, high = max(rest - self.space[i + 1], 0), min(rest, self.bounds[i])
            k, length = 0, high - low + 1
            while length > 1:
                half = length >> 1
                k += half * (self.passed(i, at, rest, k + half) <= rank)
                length -= half
            out[i] = high - k if (self.total - rest) & 1 else low + k
            if self.bounds[i]:
                rank -= self.passed(i, at, rest, k)
                rest, at = rest - out[i], at + self.stride

    def passed(self, i: int, at: int, rest: int, k: int) -> int:
        """Count the fillings from part i on that have one of its first k values."""
        space = self.space[i + 1]
        held = (
            rest - min(rest, self.bounds[i])
            if (self.total - rest) & 1
            else min(rest, space) + 1 - k
        )
        units = space + 1 - held - k if self.lacking else held
        return (self.fewer[at + units + k] - self.fewer[at + units]) & self.mask
