"""The ranks of many arrangements at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array


class RowRanks:
    """`rank_of`, a Lehmer digit at a time. The rank so far is odd just if the digits' sum is."""

    def __init__(self, code: Any) -> None:
        self._n = code.n
        self._slowest_first = range(code.k)[:: 1 if code.fastest == "last" else -1]

    def __call__(self, rows: Array) -> Array | None:
        columns = rows.T.copy()
        ranks, odd = np.zeros(len(rows), np.int64), np.zeros(len(rows), rows.dtype)
        for i in self._slowest_first:
            earlier, column = columns[:i], columns[i]
            if (earlier == column).any():
                return None
            digits = column - (earlier < column).sum(axis=0, dtype=np.int8)
            ranks *= self._n - i
            ranks += abs(digits - odd * (self._n - i - 1))
            odd ^= digits & 1
        return ranks
