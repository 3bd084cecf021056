"""The ranks of many subsets at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array


class RowRanks:
    """A bit that makes the number of ones odd comes second: it passes the other bit's strings.

    To keep the table small, it goes by the number of *marks*: ones, or zeros if those are rarer.
    Entries that no member reads may wrap round.
    """

    def __init__(self, code: Any) -> None:
        n = code.n
        self._of_zeros = int(code.smallest + code.largest > n)
        self._few = min(code.smallest, n - code.largest)
        self._many = many = min(code.largest, n - code.smallest)
        # At [m, i], the ways to go on after bit i, with m marks up to there.
        endings = np.zeros((many + 2, n), np.int64)
        for marks in range(many, -1, -1):
            endings[marks] = marks >= self._few
            endings[marks, :-1] += endings[marks + 1, :0:-1].cumsum()[::-1]
        # At [m, mark, i], what bit i passes, with m marks up to there.
        self._passed = np.zeros((many + 1, 2, n), np.int64)
        self._passed[:, 0], self._passed[1:, 1] = endings[1:], endings[:-2]
        self._passed *= (
            np.arange(many + 1)[:, None, None] + self._of_zeros * np.arange(1, n + 1)
        ) & 1

    def __call__(self, rows: Array) -> Array | None:
        n, marks = rows.shape[1], rows ^ self._of_zeros
        so_far = marks.cumsum(axis=1, dtype=np.intp)
        if so_far[:, -1].min() < self._few or so_far[:, -1].max() > self._many:
            return None
        ranks: Array = np.einsum(
            "ij->i", self._passed.take((2 * so_far + marks) * n + np.arange(n))
        )
        return ranks
