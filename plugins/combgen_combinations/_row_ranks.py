"""The ranks of many combinations at once."""

from __future__ import annotations

from typing import Any

from combgen import Array


class RowRanks:
    """A rank is the alternating sum of comb(c + 1, j) - 1, where c is the j-th element."""

    def __init__(self, code: Any) -> None:
        import numpy as np  # not before it is needed: it is slow to import

        k, span = code.k, code.n - code.k + 1  # an element has `span` values
        pascal = np.ones((k + 1, span), np.int64)  # comb(j + d, j) at [j, d]
        lines = pascal if k < span else pascal.T
        for i in range(1, len(lines)):
            lines[i] = lines[i - 1].cumsum()
        self._terms = pascal[1:] - 1
        self._terms[-2::-2] *= -1
        self._offsets = np.arange(k) * (span - 1)

    def __call__(self, rows: Array) -> Array | None:
        import numpy as np

        entries, k = rows.ravel(), rows.shape[1]
        falls = entries[1:] <= entries[:-1]
        falls[k - 1 :: k] = False  # from one row to the next
        if falls.any():
            return None
        ranks: Array = np.einsum("ij->i", self._terms.take(rows + self._offsets))
        return ranks
