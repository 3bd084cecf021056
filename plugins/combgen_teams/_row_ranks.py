"""The ranks of many partitions into teams at once."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from combgen import Array
from combgen_teams._levels import Level


def ranks_of_rows(code: Any, rows: Array) -> Array | None:
    """Take the teams out, the fastest first. Each gives a digit: the rank within its sweep."""
    size, rest, digits = len(rows), rows.ravel(), []
    for level in code._levels[:-1]:
        members = rest == level.team
        places, rest = np.flatnonzero(members), rest.compress(~members)
        if len(rest) != size * level.others:
            return None
        lefts = (places - np.arange(len(places))).reshape(size, -1).T.copy()
        lefts -= np.arange(size) * level.others
        if lefts.min() < 0 or lefts.max() > level.others or lefts[: level.anchors].any():
            return None
        digits.append((level.orders - 1, _steps(level, lefts[level.anchors :])))
    if (rest != code._levels[-1].team).any():
        return None
    ranks = np.zeros(size, np.int64)
    for most, steps in digits[::-1]:
        ranks = ranks * (most + 1) + np.where(ranks & 1, steps, most - steps)
    return ranks


@lru_cache(maxsize=64)
def binomials(level: Level) -> Array:
    """Return comb(i + d, i + 1) at [i, d]."""
    table, line = np.empty((level.movers, level.others + 2), np.int64), np.arange(level.others + 2)
    for row in table:
        row[:], line = line, line.cumsum()
    return table


def _steps(level: Level, lefts: Array) -> Array:
    """`Level.rank_of` for each column. A term's sign is that of the way from its top to the end."""
    tops = np.full_like(lefts, level.others)
    tops[:-1] = lefts[1:]
    odd = (tops ^ lefts) & 1
    terms = binomials(level).take(
        lefts + odd + np.arange(level.movers)[:, None] * (level.others + 2)
    )
    steps: Array = np.einsum("ij,ij->j", terms - odd, 1 - 2 * ((tops ^ level.others) & 1))
    return steps
