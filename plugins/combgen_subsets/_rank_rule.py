# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from typing import Any

from combgen.rank_rule import RankRule


class SubsetRanks(RankRule):
    """A bit that makes the ones odd passes the strings with the other bit.

    Its tables go by the number of *marks* so far: see `Subsets._endings`.
    """

    def __init__(self, code: Any) -> None:
        import numpy as np  # not before it is needed: it is slow to import

        endings, self.zeros, marks = code._endings, code._marks_zeros, code._mark_counts
        self.least, self.most, self.stride = marks[0], marks[-1], 2 * (len(endings) - 2)
        # At [i, m, mark], for m marks before bit i: the strings that go on so, and those passed.
        sizes = np.stack((endings[1:-1].T, endings[2:].T), axis=2)
        after = np.arange(len(endings) - 2)[:, None] + np.arange(2)
        ones = after + self.zeros * np.arange(1, len(sizes) + 1)[:, None, None]
        passed = sizes[:, :, ::-1] * (ones & 1)
        # The same for four bits at a time, at [i // 4, m, the bits].
        fours, seen = 0, after[:, :1]
        for k in range(4):
            mark = np.arange(16) >> k & 1 ^ self.zeros
            fours += passed[k : len(sizes) & -4 : 4, seen.clip(max=len(after) - 1), mark]
            seen = seen + mark
        self.sizes, self.passed, self.fours = self.ints(sizes), self.ints(passed), self.ints(fours)
        RankRule.__init__(self, len(sizes), 2)

    def rank(self, row: Any, scratch: Any) -> int:
        rank, marks, most, zeros, stride = 0, 0, self.most, self.zeros, self.stride
        for i in range(0, self.width & -4, 4):
            a, b, c, d = row[i], row[i + 1], row[i + 2], row[i + 3]
            at = 2 * i * stride + 16 * marks + a + 2 * b + 4 * (c + 2 * d)
            marks += 4 - (a + b + c + d) if zeros else a + b + c + d
            if marks > most:
                return -1
            rank += self.fours[at]
        for i in range(self.width & -4, self.width):
            mark = row[i] ^ zeros
            rank, marks = rank + self.passed[i * stride + 2 * marks + mark], marks + mark
            if marks > most:
                return -1
        return rank if marks >= self.least else -1

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        odd, at = 0, 0
        for i in range(self.width):
            size = self.sizes[at + (odd ^ self.zeros)]
            passes = rank >= size
            out[i], rank, odd = odd ^ passes, rank - passes * size, passes
            at += self.stride + 2 * (out[i] ^ self.zeros)
