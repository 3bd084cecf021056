# cython: infer_types=True, cdivision=True
"""The step rule of teams."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper
from combgen_teams._levels import seated


class Odometer(RankedStepper):
    """Move the first member that can go its way, in the fastest team that has one.

    The rule works on `left` alone, and lets `state` fall behind. A level's lefts are those from
    `base[level]` up to `end[level]`, and its `others` come next. So a member runs between 0 and
    its *top*, the entry after its own. `way[level]` is 1 if the team sweeps rightwards.

    After each move, all faster members make a whole sweep. Its changes do not depend on where the
    slower ones stand, so it is written out once in a block, and copied from then on.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.levels = code._levels
        self.teams = len(self.levels)
        self.left = self.ints(code.width + self.teams)
        self.base = self.ints(self.teams)
        self.end = self.ints(self.teams)
        self.anchors = self.ints(self.teams)
        self.way = self.ints(self.teams)
        self.faster_orders = self.ints(self.teams)
        self.level_of = self.ints(self.teams)
        self.slower = self.ints(code.width)
        self.block, self.notes = 0, 509
        self.noted_key = self.ints(self.notes)
        self.noted_at = self.ints(self.notes)
        base, faster = 0, 1
        for level, (team, anchors, movers, others, orders) in enumerate(self.levels):
            self.level_of[team], self.anchors[level] = level, anchors
            self.base[level], self.end[level] = base, base + movers
            self.left[base + movers], self.faster_orders[level] = others, faster
            base, faster = base + movers + 1, min(faster * orders, 1 << 50)  # beyond any block
        RankedStepper.__init__(self, code, start, backward)

    def current(self) -> Object:
        self._check_idle()
        lefts = []
        for level in range(self.teams):
            lefts.append([self.left[i] for i in range(self.base[level], self.end[level])])
        return seated(self.levels, lefts)

    def step(self) -> bool:
        if not self.made:
            self.block += 1
        offset = 0  # the places at the left end that are out of this level's reach
        for level in range(self.teams):
            offset += self.anchors[level]
            for member in range(self.base[level], self.end[level]):
                top = self.left[member + 1]
                way = self.way_under(level, top)
                if self.left[member] != (top if way > 0 else 0):
                    self.move(level, member, way, offset)
                    self.sweep_most(level, member)
                    return True
            if self.way[level] < 0:
                offset += self.end[level] - self.base[level]
            self.way[level] = -self.way[level]
        return False

    def way_under(self, level: int, top: int) -> int:
        """Return the way of a member, which turns round whenever its top moves."""
        return -self.way[level] if (self.left[self.end[level]] - top) & 1 else self.way[level]

    def move(self, level: int, member: int, way: int, offset: int) -> None:
        """Take a member past one element, with the earlier ones if they sweep leftwards next."""
        base, left = self.base[level], self.left[member] + way
        first = base if self.way_under(level, left) < 0 else member
        self.gather(first, member + 1, left)
        place = offset + left + (way < 0) - base
        self.emit(place + first - 1, place + member)

    def gather(self, first: int, stop: int, left: int) -> None:
        for member in range(first, stop):
            self.left[member] = left

    # Whole sweeps

    def sweep_most(self, level: int, stop: int) -> None:
        """The members before `stop` are about to sweep. Do so for as many as can at once."""
        while level or stop:
            if stop == self.base[level]:
                level, stop = level - 1, self.end[level - 1]
            if self.sweep(level, stop):
                return
            stop -= 1

    def sweep(self, level: int, stop: int) -> bool:
        """Make the sweep of the members before `stop` if it is a run or is noted. Else note it."""
        movers, top = stop - self.base[level], self.left[stop]
        way, orders = self.way_under(level, top), self.faster_orders[level]
        for i in range(min(movers, top)):
            if orders - 1 <= self.room:
                orders = orders * (movers + top - i) // (i + 1)
        steps = orders - 1
        if steps > self.room:
            return False
        if not level and min(movers, top) <= 1:  # one element passes all the rest
            slope = way if movers == 1 else -way
            place = self.anchors[0] + (0 if slope > 0 else steps - 1)
            self.emit_run(steps, place, slope, place + 1, slope)
        else:
            ways = 2 * (way > 0) + (level > 0 and self.way[level - 1] > 0)
            key = ((self.block * 2 * self.width + stop) * self.width + top) * 4 + ways
            note = key % self.notes
            if self.noted_key[note] != key:
                self.noted_key[note], self.noted_at[note] = key, self.made
                return False
            self.repeat(self.made - self.noted_at[note], steps)
        self.gather(self.base[level], stop, top if way > 0 else 0)
        self.finish_faster(level, movers & top == 0)
        return True

    def finish_faster(self, level: int, odd: bool) -> None:
        """Put the faster levels where some sweeps of the next one leave them: odd in number?"""
        for faster in range(level - 1, -1, -1):
            base, end = self.base[faster], self.end[faster]
            if not odd:
                self.way[faster] = -self.way[faster]
            self.gather(base, end, self.left[end] if self.way[faster] > 0 else 0)
            odd = odd and (end - base) & self.left[end] == 0

    # Finding its place

    def settle(self) -> None:
        self.read_lefts()
        odd = False  # whether the slower teams have an odd rank
        for level in range(self.teams - 1, -1, -1):
            base, end = self.base[level], self.end[level]
            self.way[level] = 1 if odd != self.backward else -1
            # This is `Level.rank_of` modulo 2: comb(a + b, b) is odd just if a & b is 0 (Kummer).
            odd = odd == ((end - base) & self.left[end] == 0)
            for member in range(end - 1, base - 1, -1):
                top = self.left[member + 1]
                left = self.left[member] = min(self.left[member], top)  # even from a non-member
                turned = (top - left) & 1
                odd ^= turned != ((left - 1 + turned) & (member + 1 - base) == 0)

    def read_lefts(self) -> None:
        state, last, unread = self.state, self.teams - 1, self.way
        for place in range(self.width):
            state[place] = last - self.level_of[state[place]]
        self.count_smaller(self.slower, unread)
        for level in range(self.teams):
            unread[level] = self.end[level]
        for place in range(self.width - 1, -1, -1):
            level = last - state[place]
            if unread[level] > self.base[level]:
                unread[level] -= 1
                self.left[unread[level]] = self.slower[place]
