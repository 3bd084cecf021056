"""Ranks within one sweep: the copies of a symbol pass rightwards through `top` smaller entries.

An order is given by its `lefts`: for each copy, the number of smaller entries to its left.
The last copy goes from 0 to `top`. Wherever it stands, the others sweep the entries to its
left: rightwards if it has an even number still to pass, else leftwards.

Below, `orders` counts those in which the last copy has not gone beyond `left`. It is found from
the one before where that is near, since a large binomial coefficient is slow.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from math import comb, perm

import numpy as np

from combgen import Array


def rank_of_lefts(lefts: list[int], top: int) -> int:
    rank, sign, orders = 0, 1, comb(top + len(lefts), top)
    for copies in range(len(lefts), 0, -1):
        left = lefts[copies - 1]
        ahead = top - left
        if ahead > copies:
            orders = comb(left + copies, copies)
        else:
            orders = orders * perm(top, ahead) // perm(top + copies, ahead)
        earlier = orders * left // (left + copies)
        if ahead & 1:
            rank, sign = rank + sign * (orders - 1), -sign
        else:
            rank += sign * earlier
        top, orders = left, orders - earlier
    return rank


def lefts_at(rank: int, count: int, top: int) -> list[int]:
    lefts, orders = [], comb(top + count, count)
    for copies in range(count, 0, -1):
        left = top
        if top > 32 * copies:
            left = _search(rank, copies, top)
            orders = comb(left + copies, copies)
        while (earlier := orders * left // (left + copies)) > rank:
            left, orders = left - 1, earlier
        rank = orders - 1 - rank if (top - left) & 1 else rank - earlier
        top, orders = left, orders - earlier
        lefts.append(left)
    return lefts[::-1]


def _search(rank: int, copies: int, top: int) -> int:
    """Return where the last copy stands at a rank."""
    return bisect_right(range(top), rank, key=lambda left: comb(left + copies, copies))


@lru_cache(maxsize=64)
def binomials(copies: int, top: int) -> Array:
    """Return comb(i + d, i + 1) at [i, d], for each copy i and each d up to `top + 1`."""
    return np.array([[comb(i + d, i + 1) for d in range(top + 2)] for i in range(copies)], np.int64)
