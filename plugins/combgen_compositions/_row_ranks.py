"""The ranks of many compositions at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen import Array


class RowRanks:
    """Each part passes the fillings of the later parts that go with its earlier values.

    It counts the units that the code does: those held, or those lacking.
    """

    def __init__(self, code: Any) -> None:
        self._code, self._bounds = code, np.array(code._bounds)
        self._places = np.array(code._places)
        # At [i, s], the ways for the parts after `_places[i]` to have fewer than s units.
        self._fewer = np.pad(code._at_most, ((0, 0), (1, 0)))
        self._starts = np.arange(len(self._fewer)) * self._fewer.shape[1]

    def __call__(self, rows: Array) -> Array | None:
        code, starts = self._code, self._starts
        if (rows > self._bounds).any():
            return None
        held, bounds = rows.take(self._places, axis=1), self._bounds[self._places]
        sums = held.cumsum(axis=1, dtype=np.intp)
        if (sums[:, -1] != code.total).any():
            return None
        rising = (sums - held + 1 + code._lacking) & 1  # whether the part's units go up
        if code._lacking:
            held, sums = bounds - held, bounds.cumsum() - sums
        after = code._units(0, code.total) - sums
        before = after + held
        began = np.where(rising, before + 1, np.maximum(before - bounds, 0))
        passed = self._fewer.take(starts + began) - self._fewer.take(starts + after + rising)
        ranks: Array = np.einsum("ij,ij->i", passed, 2 * rising - 1)
        return ranks
