# cython: infer_types=True, cdivision=True
"""The step rule of multiset permutations."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Sweeps(RankedStepper):
    """Move the first copy that can go its way, of the largest symbol that has one.

    Entries are numbered as in the sorted object, so a symbol's copies are those from some
    `base` up to `end`, and `base` entries are smaller. `left[copy]` counts the smaller entries
    to its left. It runs between 0 and its `top`: the `left` of the next copy, or else `base`.
    `way[base]` is 1 if the symbol sweeps rightwards, and `base_of[end]` is `base`.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        n, self.symbols = code.width, code.alphabet
        self.left = self.ints(n)
        self.way = self.ints(n)
        self.base_of = self.ints(n + 1)
        self.ends = self.ints(self.symbols)
        self.notes = 2 * min(n, 64)
        self.noted_copies = self.ints(self.notes)
        self.noted_at = self.ints(self.notes)
        RankedStepper.__init__(self, code, start, backward)

    def step(self) -> bool:
        if not self.made:
            self.forget_sweeps()
        end, offset = self.width, 0  # `offset` larger entries stand at the left end
        while self.base_of[end]:
            base = self.base_of[end]
            for copy in range(base, end):
                top = self.top_of(copy, base, end)
                way = self.way_under(top, base)
                if self.left[copy] == (top if way > 0 else 0):
                    continue
                if end < self.width:
                    self.move(copy, base, offset, way)
                    self.copy_sweep(self.width)
                elif copy == base:
                    self.run_copy(copy, top, way)
                elif top == 1:
                    self.run_smaller(copy, base, way)
                else:
                    self.move(copy, base, offset, way)
                    self.copy_sweep(copy)
                return True
            if self.way[base] < 0:
                offset += end - base
            self.way[base], end = -self.way[base], base
        return False

    def top_of(self, copy: int, base: int, end: int) -> int:
        return self.left[copy + 1] if copy + 1 < end else base

    def way_under(self, top: int, base: int) -> int:
        """Return the way of a copy, which turns round whenever its top moves."""
        return -self.way[base] if (base - top) & 1 else self.way[base]

    def move(self, copy: int, base: int, offset: int, way: int) -> None:
        """Take a copy past one smaller entry. The earlier copies go too if they adjoin it."""
        left = self.left[copy] + way
        j = offset + left + (way < 0) + copy - base
        first = base if self.way_under(left, base) < 0 else copy
        for moved in range(first, copy + 1):
            self.left[moved] = left
        i = j - 1 - (copy - first)
        self.state[i], self.state[j] = self.state[j], self.state[i]
        self.emit(i, j)

    # Many steps of the largest symbol at once

    def run_copy(self, copy: int, top: int, way: int) -> None:
        """The first copy passes one smaller entry after another."""
        left = self.left[copy]
        steps = min(top - left if way > 0 else left, self.room)
        self.slide(left, way, steps)
        self.left[copy] += way * steps

    def run_smaller(self, copy: int, base: int, way: int) -> None:
        """The first smaller entry passes one copy after another."""
        place, steps, end = copy - base + (way > 0), 0, self.width
        while steps < self.room and base <= copy < end and self.top_of(copy, base, end) == 1:
            self.left[copy] += way
            steps, copy = steps + 1, copy - way
        self.slide(place, -way, steps)

    def slide(self, place: int, way: int, steps: int) -> None:
        state, entry, i = self.state, self.state[place], place - (way < 0)
        self.emit_run(steps, i, way, i + 1, way)
        if way > 0:
            for i in range(place, place + steps):
                state[i] = state[i + 1]
        else:
            for i in range(place, place - steps, -1):
                state[i] = state[i - 1]
        state[place + way * steps] = entry

    def copy_sweep(self, stop: int) -> None:
        """The copies before `stop` are about to sweep. Copy that from this block, or note it.

        A leftward sweep begins with that of fewer copies under the same top, and a rightward
        one ends with it. So the note is of where all copies stand on the right.
        """
        base = self.base_of[self.width]
        copies, top = stop - base, self.top_of(stop - 1, base, self.width)
        way = self.way_under(top, base)
        note = 2 * top + (way > 0)
        if copies < 2 or top < 2 or note >= self.notes:
            return
        steps = self.sweep_length(copies, top)
        if steps > self.room:
            return
        at = self.made + steps if way > 0 else self.made
        if copies > self.noted_copies[note]:
            self.noted_copies[note], self.noted_at[note] = copies, at
        elif at > self.noted_at[note]:
            self.repeat(at - self.noted_at[note], steps)
            self.cross(base, copies, top, way)

    def cross(self, base: int, copies: int, top: int, way: int) -> None:
        """Put the first copies on the other side of the first `top` smaller entries."""
        state, left = self.state, top if way > 0 else 0
        symbol = state[top - left]
        if way > 0:
            for i in range(top):
                state[i] = state[i + copies]
        else:
            for i in range(top - 1, -1, -1):
                state[i + copies] = state[i]
        for i in range(copies):
            state[left + i], self.left[base + i] = symbol, left

    def sweep_length(self, copies: int, top: int) -> int:
        """Return comb(copies + top, top) - 1, or some number above `room` if that is."""
        orders = 1
        for i in range(min(copies, top)):
            orders = orders * (copies + top - i) // (i + 1)
            if orders - 1 > self.room:
                break
        return orders - 1

    def forget_sweeps(self) -> None:
        for note in range(self.notes):
            self.noted_copies[note] = 0

    # Finding its place

    def settle(self) -> None:
        self.sort_copies()
        base, odd = 0, False  # whether the order of the smaller entries has an odd rank
        for symbol in range(self.symbols):
            end = self.ends[symbol]
            if end > base:
                self.base_of[end], self.way[base] = base, 1 if odd else -1
                odd = (odd and is_odd(base, end - base)) != self.is_odd_in_sweep(base, end)
                if self.backward:
                    self.way[base] = -self.way[base]
                base = end

    def sort_copies(self) -> None:
        """Set `left` by a counting sort, which leaves each symbol's `end` in `ends`."""
        smaller, ends, total = self.way, self.ends, 0
        self.count_smaller(smaller, ends)
        for symbol in range(self.symbols):
            ends[symbol] = 0
        for place in range(self.width):
            ends[self.state[place]] += 1
        for symbol in range(self.symbols):
            ends[symbol], total = total, total + ends[symbol]
        for place in range(self.width):
            self.left[ends[self.state[place]]] = smaller[place]
            ends[self.state[place]] += 1

    def is_odd_in_sweep(self, base: int, end: int) -> bool:
        """Tell whether a symbol has made an odd number of steps of its sweep."""
        odd = False
        for copy in range(base, end):
            left, top, copies = self.left[copy], self.top_of(copy, base, end), copy + 1 - base
            if self.way_under(top, base) < 0:
                odd ^= is_odd(top, copies) != is_odd(left, copies)
            elif left:
                odd ^= is_odd(left - 1, copies)
        return odd


def is_odd(smaller: int, copies: int) -> bool:
    """Tell whether some copies can be put among some entries in an odd number of ways (Kummer)."""
    return smaller & copies == 0
