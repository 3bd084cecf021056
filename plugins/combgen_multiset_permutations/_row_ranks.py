"""The ranks of many permutations of a multiset at once."""

from __future__ import annotations

from functools import lru_cache
from math import comb
from typing import Any

import numpy as np

from combgen import Array


def ranks_of_rows(code: Any, rows: Array) -> Array | None:
    """Take the symbols out, the largest first. Each gives a digit: the rank within its sweep."""
    size, entries, digits = len(rows), rows.ravel(), []
    for symbol, copies, top in code._kinds[:0:-1]:
        own = entries == symbol
        places, entries = np.flatnonzero(own), entries.compress(~own)
        if len(places) != size * copies:
            return None
        lefts = (places - np.arange(len(places))).reshape(size, copies).T.copy()
        lefts -= np.arange(size) * top
        if lefts[0].min() < 0 or lefts[-1].max() > top:
            return None
        cells = 2 * (lefts + np.arange(copies)[:, None] * (top + 1))
        cells[:-1] += lefts[1:] & 1
        cells[-1] += top & 1
        digits.append((comb(top + copies, copies), _terms(copies, top).take(cells).sum(axis=0)))
    if (entries != code._kinds[0][0]).any():
        return None
    ranks = np.zeros(size, np.int64)
    for orders, steps in reversed(digits):
        ranks = ranks * orders + abs(steps - (~ranks & 1) * (orders - 1))
    return ranks


@lru_cache(maxsize=64)
def binomials(copies: int, top: int) -> Array:
    """Return comb(i + d, i + 1) at [i, d], for each copy i and each d up to `top + 1`."""
    return np.array([[comb(i + d, i + 1) for d in range(top + 2)] for i in range(copies)], np.int64)


@lru_cache(maxsize=64)
def _terms(copies: int, top: int) -> Array:
    """Return what `rank_of_lefts` adds, at [copy, left, whether the next copy's `left` is odd].

    The signs telescope: a copy's is that of the distance from the next copy to `top`.
    """
    table, terms = binomials(copies, top), np.empty((copies, top + 1, 2), np.int64)
    for odd in (0, 1):
        unsigned = np.where((np.arange(top + 1) + odd) & 1, table[:, 1:] - 1, table[:, :-1])
        terms[:, :, odd] = -unsigned if (top + odd) & 1 else unsigned
    return terms
