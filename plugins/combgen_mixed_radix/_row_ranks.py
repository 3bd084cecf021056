"""The ranks of many strings of digits at once."""

from __future__ import annotations

from itertools import accumulate
from operator import mul
from typing import Any

from combgen import Array


class RowRanks:
    """A wheel has turned down from its top if the slower digits have an odd sum, else up."""

    def __init__(self, code: Any) -> None:
        import numpy as np  # not before it is needed: it is slow to import

        positions, radices = zip(*code._wheels, strict=True)
        self._positions = np.array(positions)
        self._tops = np.array([radix - 1 for radix in code.radices], code.dtype)
        self._weights = np.array(list(accumulate(radices[:-1], mul, initial=1)), np.int64)

    def __call__(self, rows: Array) -> Array | None:
        import numpy as np

        if (rows > self._tops).any():
            return None
        digits = rows.T[self._positions]
        odd = np.zeros_like(digits)
        for i in range(len(digits) - 1, 0, -1):
            np.bitwise_xor(odd[i], digits[i], out=odd[i - 1])
        turns = abs(digits - (odd & 1) * self._tops[self._positions, None])
        ranks: Array = np.einsum("i,ij->j", self._weights, turns)
        return ranks
