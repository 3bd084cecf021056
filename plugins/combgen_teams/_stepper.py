# cython: infer_types=True, cdivision=True
"""The step rule of teams."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Odometer(RankedStepper):
    """Move the first member that can go its way, in the fastest team that has one.

    The rule works on `left` alone, and lets `state` fall behind. A level's lefts are those from
    `base[level]` up to `end[level]`, and its `others` come next. So a member runs between 0 and
    its *top*, the entry after its own. `way[level]` is 1 if the team sweeps rightwards.

    After each move, all faster members make a whole sweep. Its changes do not depend on where the
    slower ones stand, so it is written out once in a block, and copied from then on.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.teams = code.alphabet
        self.left = self.ints(code.width + self.teams)
        self.base = self.ints(self.teams)
        self.end = self.ints(self.teams)
        self.anchors = self.ints(self.teams)
        self.way = self.ints(self.teams)
        self.faster_orders = self.ints(self.teams)
        self.team = self.ints(self.teams)
        self.level_of = self.ints(self.teams)
        self.slower = self.ints(code.width)
        self.block, self.notes = 0, 509
        self.noted_key = self.ints(self.notes)
        self.noted_at = self.ints(self.notes)
        base, faster = 0, 1
        for level, (team, anchors, movers, others, orders) in enumerate(code._levels):
            self.team[level], self.level_of[team], self.anchors[level] = team, level, anchors
            self.base[level], self.end[level] = base, base + movers
            self.left[base + movers], self.faster_orders[level] = others, faster
            base, faster = base + movers + 1, min(faster * orders, 1 << 50)  # beyond any block
        RankedStepper.__init__(self, code, start, backward)

    def current(self) -> Object:
        self.check_idle()
        for level in range(self.teams - 1, -1, -1):
            self.seat(level)
        return RankedStepper.current(self)

    def seat(self, level: int) -> None:
        """Put a team among the slower ones, with which `state` begins."""
        state, base, end = self.state, self.base[level], self.end[level]
        others = self.left[end]
        for place in range(self.anchors[level] + end - base + others - 1, -1, -1):
            if end > base and self.left[end - 1] == others:
                state[place], end = self.team[level], end - 1
            elif others:
                state[place], others = state[others - 1], others - 1
            else:
                state[place] = self.team[level]

    def step(self) -> bool:
        if not self.made:
            self.block += 1
        offset = 0  # the places at the left end that are out of this level's reach
        for level in range(self.teams):
            offset += self.anchors[level]
            for member in range(self.base[level], self.end[level]):
                top = self.left[member + 1]
                way = self.way_under(level, top)
                if self.left[member] == (top if way > 0 else 0):
                    continue
                if member == 0:
                    self.run_member(way)
                elif level == 0 and top == 1:
                    self.run_other(member, way)
                else:
                    self.move(level, member, way, offset)
                    self.copy_most(level, member)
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

    # Many steps at once

    def run_member(self, way: int) -> None:
        """The fastest member passes one element after another."""
        left = self.left[0]
        steps = min(self.left[1] - left if way > 0 else left, self.room)
        place = self.anchors[0] + left - (way < 0)
        self.emit_run(steps, place, way, place + 1, way)
        self.left[0] += way * steps

    def run_other(self, member: int, way: int) -> None:
        """The first of the other elements passes one member of the fastest team after another."""
        place, steps, end = self.anchors[0] + member, 0, self.end[0]
        while steps < self.room and 0 <= member < end and self.left[member + 1] == 1:
            self.left[member] += way
            steps, member = steps + 1, member - way
        self.emit_run(steps, place, -way, place + 1, -way)

    def copy_most(self, level: int, stop: int) -> None:
        """The members before `stop` are about to sweep. Copy that for as many of them as can be."""
        while level or (stop > 0 and self.left[stop] > 1):
            if stop == self.base[level]:
                level, stop = level - 1, self.end[level - 1]
            if self.copy_sweep(level, stop):
                return
            stop -= 1

    def copy_sweep(self, level: int, stop: int) -> bool:
        """Copy the sweep of the members before `stop` from this block, or note where it begins."""
        movers, top = stop - self.base[level], self.left[stop]
        way, orders = self.way_under(level, top), self.faster_orders[level]
        for i in range(min(movers, top)):
            orders = orders * (movers + top - i) // (i + 1)
            if orders - 1 > self.room:
                break
        if orders - 1 > self.room:
            return False
        ways = 2 * (way > 0) + (level > 0 and self.way[level - 1] > 0)
        key = ((self.block * 2 * self.width + stop) * self.width + top) * 4 + ways
        note = key % self.notes
        if self.noted_key[note] != key:
            self.noted_key[note], self.noted_at[note] = key, self.made
            return False
        self.repeat(self.made - self.noted_at[note], orders - 1)
        self.gather(self.base[level], stop, top if way > 0 else 0)
        self.finish_faster(level, movers & top == 0)
        return True

    def finish_faster(self, level: int, odd: bool) -> None:
        """Put the faster levels where a sweep leaves them, of an `odd` or an even length."""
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
