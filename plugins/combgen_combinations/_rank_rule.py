# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class DoorRanks(RankRule):
    """A rank is the alternating sum of comb(c + 1, j) - 1, where c is the j-th element."""

    def __init__(self, code: Any) -> None:
        import numpy as np  # not before it is needed: it is slow to import

        n, k = code.n, code.k
        self.span = n - k + 1  # an element has so many values
        pascal = np.ones((k + 1, self.span), np.int64)  # comb(j + d, j) at [j, d]
        lines = pascal if k < self.span else pascal.T
        for i in range(1, len(lines)):
            lines[i] = lines[i - 1].cumsum()
        self.terms = self.ints(pascal[1:] - 1)
        RankRule.__init__(self, k, n)

    def rank(self, row: Any, scratch: Any) -> int:
        rank, least, span = 0, 0, self.span
        for j in range(self.width):
            if not least <= row[j] - j < span:
                return -1
            least = row[j] - j
            rank = self.terms[j * span + least] - rank
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        top = self.span - 1
        for j in range(self.width - 1, -1, -1):
            at, length = j * self.span, top + 1
            while length > 1:  # the first term that is not below the rank
                half = length >> 1
                at += half * (self.terms[at + half - 1] < rank)
                length -= half
            top, rank = at - j * self.span, self.terms[at] - rank
            out[j] = top + j
