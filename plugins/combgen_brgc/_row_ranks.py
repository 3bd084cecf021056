"""The ranks of many bitstrings at once."""

from __future__ import annotations

from typing import Any

from combgen import Array


class RowRanks:
    """Pack each row into a word. A bit of the rank is the parity of the word down to there."""

    def __init__(self, code: Any) -> None:
        self._n, self._last_is_fastest = code.n, code.fastest == "last"

    def __call__(self, rows: Array) -> Array:
        import numpy as np  # not before it is needed: it is slow to import

        bits = np.zeros((len(rows), 64), np.int8)
        if self._last_is_fastest:
            bits[:, -self._n :] = rows
            words = np.packbits(bits).view(">i8")
        else:
            bits[:, : self._n] = rows
            words = np.packbits(bits, bitorder="little").view("<i8")
        ranks = words.astype(np.int64)
        for doubling in range(self._n.bit_length()):
            ranks ^= ranks >> (1 << doubling)
        return ranks
