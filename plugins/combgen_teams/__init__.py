"""Partitions into teams of given sizes, one swap a step."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_teams._groups import Groups, repeated
from combgen_teams._items import Members
from combgen_teams._levels import Level, binomials, levels_of
from combgen_teams._rank_rule import TeamRanks
from combgen_teams._stepper import Odometer

__all__ = ["Teams"]

MOST_ELEMENTS = 1000


def _sizes(values: Iterable[int]) -> tuple[int, ...]:
    sizes = combgen.integers("sizes", values, 1, most=MOST_ELEMENTS)
    if sum(sizes) > MOST_ELEMENTS:
        raise combgen.ParameterError(f"the sum of the sizes must be at most {MOST_ELEMENTS:,}")
    return sizes


@attrs.frozen
class Teams(combgen.RankedCode):
    """All ways to part elements into teams of given sizes. The change (i, j) swaps two, i < j.

    >>> code = Teams(sizes=(3, 3))
    >>> " ".join(map(code.format, code))
    '011100 011010 010110 001110 001101 010101 011001 010011 001011 000111'

    Entry i is the team of element i, and team t has sizes[t] members. Teams of one size are not
    told apart: they are numbered by first appearance. With every size 2, these are the perfect
    matchings.

    Teams of a unique size come first, and then the rest. The first sweeps through each object of
    the others, in the order of Eades and McKay: leftwards if that has an even rank, else
    rightwards. A team whose size repeats keeps the first place, and its other members sweep.

    If several sizes repeat, a change (i, j, k) swaps i and j, and then j and k unless k is -1.

    It is ranked.

    Cost: O(1) a step in bulk, amortised, and a seek takes O(width log width).

    Args:
        sizes: The number of members of each team.
    """

    name = "teams"
    reuse_small_codes = True
    item_form = Members

    sizes: tuple[int, ...] = attrs.field(
        converter=_sizes,
        metadata={
            "help": "As in 4,4,3, with a sum of at most 1,000.",
            "metavar": "S,...",
        },
    )

    @cached_property
    def _groups(self) -> Groups | None:
        return Groups(Teams, self.sizes) if len(repeated(self.sizes)) > 1 else None

    @property
    def change_kind(self) -> str:  # type: ignore[override]
        """It is "swap", or "swaps" if several sizes repeat."""
        return "swaps" if self._groups else "swap"

    @property
    def stepper(self) -> Any:  # type: ignore[override]
        """The step rule, if at most one size repeats."""
        return None if self._groups else Odometer

    @property
    def rank_rule(self) -> Any:  # type: ignore[override]
        """The rule of ranks, if at most one size repeats."""
        return None if self._groups else TeamRanks

    @cached_property
    def width(self) -> int:
        return sum(self.sizes)

    @property
    def alphabet(self) -> int:
        return len(self.sizes)

    @cached_property
    def count(self) -> int:
        return self._groups.count if self._groups else math.prod(x.orders for x in self._levels)

    def flaw(self, obj: Object) -> str | None:
        if sorted(obj) != self._sorted:
            team = next(t for t, size in enumerate(self.sizes) if obj.count(t) != size)
            return f"has a team {team} of size {obj.count(team)}, not {self.sizes[team]}"
        for teams in self._alike:
            if (firsts := list(map(obj.index, teams))) != sorted(firsts):
                return f"does not number its teams of {self.sizes[teams[0]]} by first appearance"
        return None

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        free = state or self.sizes
        # Of the teams that are alike and still empty, only the first may begin.
        empty = ([t for t in teams if free[t] == self.sizes[t]] for teams in self._alike)
        waiting = {team for teams in empty for team in teams[1:]}
        teams = (team for team, seats in enumerate(free) if seats and team not in waiting)
        return [(t, (*free[:t], free[t] - 1, *free[t + 1 :])) for t in teams]

    @cached_property
    def _levels(self) -> list[Level]:
        return levels_of(self.sizes, min(repeated(self.sizes), default=None))

    @cached_property
    def _alike(self) -> list[list[int]]:
        """The teams of each size that repeats."""
        return [
            [t for t, own in enumerate(self.sizes) if own == size] for size in repeated(self.sizes)
        ]

    @cached_property
    def _sorted(self) -> list[int]:
        return [team for team, size in enumerate(self.sizes) for _ in range(size)]

    # The order

    def rank_of(self, obj: Object) -> int:
        if self._groups:
            return self._groups.rank_of(obj)
        members: list[list[int]] = [[] for _ in self.sizes]
        for element, team in enumerate(obj):
            members[team].append(element)
        rank, slower = 0, list[int]()
        for level in reversed(self._levels):
            own = members[level.team]
            steps = level.rank_of([bisect_left(slower, each) for each in own[level.anchors :]])
            rank = rank * level.orders + (steps if rank & 1 else level.orders - 1 - steps)
            slower = sorted(slower + own)
        return rank

    def object_at(self, rank: int) -> Object:
        if self._groups:
            return self._groups.object_at(rank)
        seats = []
        for level in self._levels:
            rank, steps = divmod(rank, level.orders)
            lefts = level.lefts_at(steps if rank & 1 else level.orders - 1 - steps)
            seats += [(0, level.team)] * level.anchors
            seats += [(left, level.team) for left in lefts]
        obj: list[int] = []
        for place, team in reversed(seats):
            obj.insert(place, team)
        return tuple(obj)

    def changes_at(self, rank: int, out: Array) -> None:
        if self._groups:
            self._groups.changes_at(self, rank, out)
        else:
            super().changes_at(rank, out)

    # Verifying

    def screen(self, rows: Array) -> Array:
        members = np.argsort(rows, axis=1, kind="stable")
        good: Array = (np.take_along_axis(rows, members, axis=1) == self._sorted).all(axis=1)
        for teams in self._alike:
            firsts = members[:, np.searchsorted(self._sorted, teams)]
            good &= (firsts[:, 1:] > firsts[:, :-1]).all(axis=1)
        moved = (rows[1:] != rows[:-1]).sum(axis=1)
        good[1:] &= (moved == 2) | (moved == 3) & bool(self._groups)
        return good

    @property
    def key_count(self) -> int | None:
        return self.count if self.count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # A digit for each team: the colexicographic rank of its lefts.
        if self.key_count is None:
            return super().keys(rows)
        if self._groups:
            return self._groups.keys(rows)
        keys, slower = np.zeros(len(rows), np.int64), np.empty((0, len(rows)), np.int16)
        members = np.argsort(rows, axis=1, kind="stable").T.astype(np.int16, order="C")
        for level in reversed(self._levels):
            own = members[np.equal(self._sorted, level.team)]
            keys *= level.orders
            for terms, places in zip(binomials(level), own[level.anchors :], strict=True):
                keys += terms[(slower < places).sum(axis=0, dtype=np.int16)]
            slower = np.concatenate([slower, own])
        return keys
