"""The ranks of many permutations of a multiset at once."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from combgen import Array


def ranks_of_rows(code: Any, rows: Array) -> Array | None:
    """Take the symbols out, the largest first. Each gives a digit: the rank within its sweep."""
    entries, digits = rows.ravel(), []
    for symbol, copies, smaller in code._kinds[:0:-1]:
        own, sweep = entries == symbol, _Sweep(copies, smaller)
        lefts = sweep.lefts(np.flatnonzero(own), len(rows))
        if lefts is None:
            return None
        digits.append((sweep.orders, sweep.ranks(lefts)))
        entries = entries.compress(~own)
    if (entries != code._kinds[0][0]).any():
        return None
    ranks = np.zeros(len(rows), np.int64)
    for orders, steps in reversed(digits):
        ranks = ranks * orders + abs(steps - (~ranks & 1) * (orders - 1))
    return ranks


@lru_cache(maxsize=64)
class _Sweep:
    """The copies of a symbol among `top` smaller entries, as in `_sweep_ranks`."""

    def __init__(self, copies: int, top: int) -> None:
        self._copies, self._top = copies, top
        pascal = np.ones((copies + 1, top + 1), np.int64)  # comb(c + left, c) at [c, left]
        lines = pascal if copies < top else pascal.T
        for i in range(1, len(lines)):
            lines[i] = lines[i - 1].cumsum()
        self.orders = int(pascal[-1, -1])
        # What `rank_of_lefts` adds, at [copy, left, whether the next copy's `left` is odd]. The
        # signs telescope: a copy's is that of the distance from the next copy to `top`.
        self._terms = np.empty((copies, top + 1, 2), np.int64)
        for odd in (0, 1):
            ahead_is_odd = (np.arange(top + 1) + odd) & 1
            terms = np.where(ahead_is_odd, pascal[1:] - 1, pascal[1:] - pascal[:-1])
            self._terms[:, :, odd] = -terms if (top + odd) & 1 else terms

    def lefts(self, places: Array, size: int) -> Array | None:
        """Return a line for each copy, given where they are in `size` rows laid end to end."""
        copies, top = self._copies, self._top
        if len(places) != size * copies:
            return None
        lefts: Array = (places - np.arange(len(places))).reshape(size, copies).T.copy()
        lefts -= np.arange(size) * top
        return lefts if lefts[0].min() >= 0 and lefts[-1].max() <= top else None

    def ranks(self, lefts: Array) -> Array:
        cells = 2 * (lefts + np.arange(self._copies)[:, None] * (self._top + 1))
        cells[:-1] += lefts[1:] & 1
        cells[-1] += self._top & 1
        ranks: Array = self._terms.take(cells).sum(axis=0)
        return ranks
