"""The ranks of many permutations at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array


class RowRanks:
    """`rank_of`, an element at a time. The rank so far is odd just if the inversions are."""

    def __init__(self, code: Any) -> None:
        self._n = code.n

    def __call__(self, rows: Array) -> Array | None:
        size = len(rows)
        places, numbers = np.full((self._n, size), -1, np.int8), np.arange(size)
        for place, elements in enumerate(rows.T):
            places.ravel()[elements.astype(np.intp) * size + numbers] = place
        if places.min() < 0:
            return None
        ranks, odd = np.zeros(size, np.int64), np.zeros(size, np.int8)
        for element in range(1, self._n):
            passed = (places[:element] > places[element]).sum(axis=0, dtype=np.int8)
            ranks *= element + 1
            ranks += abs(passed - odd * element)
            odd ^= passed & 1
        return ranks
