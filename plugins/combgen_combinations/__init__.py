"""Combinations by the revolving door."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from math import comb

import attrs
import numpy as np

import combgen
from combgen import Array, Object

__all__ = ["Combinations"]

MOST_ELEMENTS = 10_000
_TILE = 1 << 15  # the most sets in a table of changes
_DEEPEST_TILE = 64


@attrs.frozen
class Combinations(combgen.RankedCode, combgen.SubsetCode):
    """All sets of k of the elements 0, ..., n-1, in revolving door order.

    >>> code = Combinations(n=5, k=3)
    >>> " ".join(map(code.format, code))
    '012 023 123 013 034 134 234 024 124 014'

    R(n, k) is R(n-1, k), then R(n-1, k-1) backwards with n-1 added to each set (Knuth,
    TAOCP 7.2.1.3).
    """

    name = "combinations"

    n: int = combgen.size("The number of elements.", maximum=MOST_ELEMENTS)
    k: int = combgen.size("How many to choose, at most n.", maximum=MOST_ELEMENTS)

    def __attrs_post_init__(self) -> None:
        combgen.integer("k", self.k, maximum=self.n)

    @property
    def width(self) -> int:
        return self.k

    @property
    def alphabet(self) -> int:
        return self.n

    def rank_of(self, obj: Sequence[int]) -> int:
        rank, m, sets = 0, 0, 1  # sets is comb(m, j)
        for j, top in enumerate(obj, 1):
            m, sets = m + 1, sets * (m + 1) // j
            while m <= top:
                m, sets = m + 1, sets * (m + 1) // (m + 1 - j)
            rank = sets - 1 - rank
        return rank

    def object_at(self, rank: int) -> Object:
        tops, m, sets = [], self.n, self.count  # sets is comb(m, j)
        for j in range(self.k, 0, -1):
            while (fewer := sets * (m - j) // m) > rank:
                m, sets = m - 1, fewer
            rank, m, sets = sets - 1 - rank, m - 1, sets * j // m
            tops.append(m)
        return tuple(reversed(tops))

    def changes_at(self, rank: int, out: Array) -> None:
        # While c[j:] stands still, c[:j] runs through R(c[j], j), forwards if k - j is even.
        # That is copied from a table, for the greatest j that has one so long.
        k, flat = self.k, out.reshape(-1)
        c = [*self.object_at(rank), self.n]
        j = _tiled_depth(c, k)
        place = self.rank_of(c[:j])
        done = comb(c[j], j) - 1 - place if (k - j) & 1 else place
        c[:j] = range(j)
        while True:
            if c[j] > j > 0:
                tile = _table(j)[: 2 * comb(c[j], j) - 2]
                tile = (tile[::-1] if (k - j) & 1 else tile)[2 * done : 2 * done + len(flat)]
                flat[: len(tile)], flat = tile, flat[len(tile) :]
                c[j - 1] = j - 1 if (k - j) & 1 else c[j] - 1
            if not len(flat):
                return
            j, flat[0], flat[1] = _move_above(c, j, k)
            j, flat, done = _tiled_depth(c, j), flat[2:], 0


def _move_above(c: list[int], j: int, k: int) -> tuple[int, int, int]:
    """Move the lowest of c[j:] that can move. Return its index, and the change."""
    while not (c[j] + 1 < c[j + 1] if (k - j) & 1 else c[j] > j):
        j += 1
    top, up = c[j], (k - j) & 1
    c[j] += 1 if up else -1
    if j == 0:
        return j, top, c[j]
    c[j - 1] = top if up else j - 1
    return (j, j - 1, top + 1) if up else (j, top, j - 1)


def _tiled_depth(c: list[int], j: int) -> int:
    while j and c[j] > _reach(j):
        j -= 1
    return j


@functools.cache
def _reach(j: int) -> int:
    """Return the greatest m for which the table of j holds R(m, j)."""
    m = j
    while j <= _DEEPEST_TILE and m < MOST_ELEMENTS and comb(m + 1, j) <= _TILE:
        m += 1
    return m


@functools.cache
def _table(j: int) -> Array:
    """Return the changes of R(_reach(j), j), flat. Each R(m, j) is a prefix of it.

    Flat, so that one reversal both turns the order round and undoes each change.
    """
    if j == 1:
        return np.arange(_reach(1), dtype=np.int16).repeat(2)[1:-1]
    pieces: list[Array] = []
    for top in range(j, _reach(j)):
        pieces += np.array((j - 2, top), np.int16), _table(j - 1)[: 2 * comb(top, j - 1) - 2][::-1]
    return np.concatenate(pieces)
