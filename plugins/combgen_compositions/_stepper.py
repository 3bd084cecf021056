# cython: infer_types=True, cdivision=True
"""The step rule of the reflected Gray code without the strings of other sums."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Transfers(RankedStepper):
    """Move the last part that can still go its way, and start the parts after it afresh.

    A part rises if those before it have an even sum. Starting afresh alters just one part, and
    leaves all after that one empty, or all full. The next search skips them, so it crosses only
    parts that had a choice, and a step is O(1) amortised.

    Here a part is an entry whose bound is above 0, and `rest` is its sum with all later ones.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        places, bounds = code._places, code._bounds
        self.total: int = code.total
        self.parts = len(places)
        self.place = self.ints(self.parts)
        self.bound = self.ints(self.parts)
        self.space = self.ints(self.parts + 1)  # the sum of the bounds from each part on
        for i in range(self.parts - 1, -1, -1):
            self.place[i], self.bound[i] = places[i], bounds[places[i]]
            self.space[i] = self.space[i + 1] + self.bound[i]
        self.levels = min(self.parts, 32)  # only sweeps of fewer parts are copied
        self.ways = self.ints(16 * self.levels)
        self.noted_at = self.ints(32 * self.levels)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        self.live = self.parts  # no part from here on can go its way
        self.rest = 0  # of the part `live`

    def step(self) -> bool:
        if not self.made and self.room >= 64:
            self.forget_sweeps()
        x, place, i, rest = self.state, self.place, self.live, self.rest
        while True:
            if not i:
                return False
            i -= 1
            rest += x[place[i]]
            ahead = self.extreme(i, rest, True) - x[place[i]]
            if ahead:
                break
        way = 1 if ahead > 0 else -1
        x[place[i]] += way
        rest -= x[place[i]]
        j, left = i, rest
        for j in range(i + 1, self.parts):
            value = self.extreme(j, left, False)
            left -= value
            if x[place[j]] != value:
                x[place[j]] = value
                break
        self.live, self.rest = j + 1, left
        source, target = (place[j], place[i]) if way > 0 else (place[i], place[j])
        self.emit(source, target)
        if i + 2 == self.parts:
            self.pour(source, target, ahead * way - 1)
        elif self.parts - i <= self.levels:
            self.copy_sweep(i + 1, rest)
        elif rest + x[place[i]] == 1:
            self.glide(i if way > 0 else j, False)
        elif rest + x[place[i]] == self.space[i] - 1:
            self.glide(j if way > 0 else i, True)
        return True

    def end_run(self, position: int) -> bool:
        i, rest = self.live, self.rest
        while i and self.place[i - 1] > position:
            i -= 1
            rest += self.state[self.place[i]]
        if i < self.live:
            self.end_sweep(i, rest)
        return True

    def extreme(self, i: int, rest: int, last: bool) -> int:
        """Return the first or last value that part i takes."""
        if self.rises(rest) == last:
            return min(rest, self.bound[i])
        return max(rest - self.space[i + 1], 0)

    def rises(self, rest: int) -> bool:
        return (self.total - rest) & 1 == self.backward

    # Whole sweeps at once

    def pour(self, source: int, target: int, units: int) -> None:
        """The last two parts repeat one change until one of them is empty or full."""
        units = min(units, self.room)
        if units:
            self.emit_run(units, source, 0, target, 0)
            self.state[source] -= units
            self.state[target] += units

    def glide(self, start: int, full: bool) -> None:
        """Among empty parts, pass a lone unit along. Among full ones, pass the lack of one.

        It goes right through the parts that begin with it, and left through the others.
        """
        x, place, at, end = self.state, self.place, start, self.parts - 1
        way = 1 if at < end and self.begins_with_it(at, full) else -1
        k = at + way
        while self.room and 0 <= k <= end and x[place[k]] == (self.bound[k] if full else 0):
            if k == end or self.begins_with_it(k, full) == (way > 0):
                self.emit(place[k if full else at], place[at if full else k])
                at = k
            k += way
        x[place[start]] += 1 if full else -1
        x[place[at]] -= 1 if full else -1
        self.live, self.rest = at + 1, self.space[at + 1] if full else 0

    def begins_with_it(self, i: int, full: bool) -> bool:
        return self.rises(self.space[i] - 1) if full else not self.rises(1)

    def copy_sweep(self, start: int, rest: int) -> None:
        """The parts from `start` on begin a sweep, which only their sum decides.

        If they are nearly empty or nearly full, copy it from this block, or note it. A block of
        under 64 steps leaves the notes alone.
        """
        level, gap = self.parts - start, min(rest, self.space[start] - rest)
        if not 0 < gap < 16 or self.room < 64:
            return
        if not self.ways[0]:
            self.count_ways()
        steps = self.ways[16 * level + gap] - 1
        slot = 32 * level + (gap if gap == rest else 16 + gap)
        if not self.noted_at[slot]:
            self.noted_at[slot] = self.made
        elif steps <= self.room:
            self.repeat(self.made - self.noted_at[slot], steps)
            self.end_sweep(start, rest)

    def end_sweep(self, start: int, rest: int) -> None:
        """Give the parts from `start` on, which hold `rest`, their last values."""
        self.live, self.rest = start, rest
        for i in range(start, self.parts):
            self.state[self.place[i]] = self.extreme(i, rest, True)
            rest -= self.state[self.place[i]]

    def count_ways(self) -> None:
        """At 16 * level + gap, count how the last `level` parts hold `gap` units, or lack them."""
        self.ways[0] = 1
        for level in range(1, self.levels):
            bound, before, ways = self.bound[self.parts - level], 16 * (level - 1), 0
            for gap in range(16):
                ways += self.ways[before + gap]
                if gap > bound:
                    ways -= self.ways[before + gap - bound - 1]
                self.ways[16 * level + gap] = ways

    def forget_sweeps(self) -> None:
        for slot in range(32 * self.levels):
            self.noted_at[slot] = 0
