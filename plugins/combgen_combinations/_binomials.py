"""Long moves along a column of Pascal's triangle, where single steps would be too many."""

from __future__ import annotations

from bisect import bisect_right
from math import comb, lgamma, log, perm

_SLACK = 1e-6  # far more than the logarithms are off by, up to a million elements


def moved(sets: int, m: int, to: int, j: int) -> int:
    """Return comb(to, j), given that `sets` is comb(m, j)."""
    gap = abs(to - m)
    if 4 * gap > min(j, to - j):
        return comb(to, j)
    if to > m:
        return sets * perm(to, gap) // perm(to - j, gap)
    return sets * perm(m - j, gap) // perm(m, gap)


def just_above(rank: int, j: int, most: int) -> int:
    """Return an m up to `most` with comb(m, j) > rank: the least, or very nearly."""
    wanted = log(rank + 1) + lgamma(j + 1) + _SLACK
    return bisect_right(range(most), wanted, j, key=lambda m: lgamma(m + 1) - lgamma(m - j + 1))
