# cython: infer_types=True, cdivision=True
"""The step rule of the revolving door."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class CombinationStepper(RankedStepper):
    """Move the lowest element that can go its way. The ways alternate, and the top one rises.

    While c[j:] stands still, c[:j] sweeps through R(c[j], j): backwards if c[j] is rising.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.n = code.n
        self.levels = min(code.k, 128)
        self.noted_top = self.ints(self.levels)
        self.noted_at = self.ints(self.levels)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        self.state[self.width] = self.n
        self.lowest = 0  # no element below this one can move

    def step(self) -> bool:
        if not self.made and self.room > 1:
            self.forget_sweeps()
        c, j = self.state, self.lowest
        while j < self.width and not (c[j] + 1 < c[j + 1] if self.rises(j) else c[j] > j):
            j += 1
        if j == self.width:
            return False
        top = c[j]
        if j == 0:
            way = 1 if self.rises(0) else -1
            steps = min(c[1] - 1 - top if way > 0 else top, self.room)
            self.emit_run(steps, top, way, top + way, way)
            c[0] += way * steps
        elif self.rises(j):
            c[j - 1], c[j], self.lowest = top, top + 1, max(j - 2, 0)
            self.emit(j - 1, top + 1)
            if not self.sweep(j):
                self.sweep(j - 1)
        else:
            c[j - 1], c[j], self.lowest = j - 1, top - 1, j - 1
            self.emit(top, j - 1)
            self.sweep(j)
        return True

    def end_run(self, position: int) -> bool:
        if position > self.lowest:
            for j in range(position - 1):
                self.state[j] = j
            self.end_sweep(position)
        return True

    def rises(self, j: int) -> bool:
        return (self.width - j) & 1 != self.backward

    # Whole sweeps at once

    def sweep(self, j: int) -> bool:
        """Make the sweep that c[:j] is about to begin, if there is a quick way."""
        top = self.state[j]
        if j < 2 or top <= j or j > self.room:
            return False
        if top == j + 1:
            self.sweep_gap(j)
        elif not self.copy_sweep(j, top):
            return False
        self.end_sweep(j)
        return True

    def end_sweep(self, j: int) -> None:
        """Put c[j - 1] where the sweep of c[:j] leaves it. The elements below are the least."""
        self.state[j - 1], self.lowest = j - 1 if self.rises(j) else self.state[j] - 1, j

    def sweep_gap(self, j: int) -> None:
        """In R(j + 1, j) the one missing element goes down by twos, and up by twos."""
        gap = j - 1 if self.rises(j) else j
        odd = gap & 1
        self.emit_run(gap // 2, gap - 2, -2, gap, -2)
        self.emit(1 - odd, odd)
        self.emit_run(j - 1 - gap // 2, 3 - odd, 2, 1 - odd, 2)

    def copy_sweep(self, j: int, top: int) -> bool:
        """R(top, j) begins each longer R(m, j). Copy it from one in this block, or note it."""
        if j >= self.levels:
            return False
        steps = self.sweep_length(j, top)
        if steps > self.room:
            return False
        # The note is of where the first set, 0 to j - 1, stands: backwards, that is the end.
        first_at = self.made + steps if self.rises(j) else self.made
        if top > self.noted_top[j]:
            self.noted_top[j], self.noted_at[j] = top, first_at
            return False
        self.repeat(first_at - self.noted_at[j], steps)
        return True

    def sweep_length(self, j: int, top: int) -> int:
        """Return comb(top, j) - 1, or some number above `room` if that is."""
        sets = 1
        for i in range(min(j, top - j)):
            sets = sets * (top - i) // (i + 1)
            if sets - 1 > self.room:
                break
        return sets - 1

    def forget_sweeps(self) -> None:
        for j in range(self.levels):
            self.noted_top[j] = 0
