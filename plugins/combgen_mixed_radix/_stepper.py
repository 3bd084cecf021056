# cython: infer_types=True, cdivision=True
"""The step rule of the reflected Gray code for any radices."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Odometer(RankedStepper):
    """Move the fastest wheel that can go on, and turn the faster ones round.

    A wheel is a digit whose radix is above 1. Wheel 0 is the fastest.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        wheels = code._wheels
        self.wheels = len(wheels)
        self.stride = -1 if code.fastest == "last" else 1  # to slower positions
        self.position = self.ints(self.wheels)
        self.top = self.ints(self.wheels)
        self.way = self.ints(self.wheels)
        for w in range(self.wheels):
            self.position[w], self.top[w] = wheels[w]
            self.top[w] -= 1
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        way = -1 if self.backward else 1
        for w in range(self.wheels - 1, -1, -1):
            self.way[w] = way
            if self.state[self.position[w]] & 1:
                way = -way

    def step(self) -> bool:
        for w in range(self.wheels):
            if self.ahead(w):
                self.state[self.position[w]] += self.way[w]
                self.emit(self.position[w], self.way[w])
                self.copy_sweeps(w)
                return True
            self.way[w] = -self.way[w]
        return False

    def end_run(self, position: int) -> bool:
        faster = 0
        while faster < self.wheels and (position - self.position[faster]) * self.stride > 0:
            faster += 1
        for w in range(faster - 1, -1, -1):
            digit = self.top[w] if self.way[w] > 0 else 0
            self.state[self.position[w]] = digit
            if w:
                self.way[w - 1] = -self.way[w] if digit & 1 else self.way[w]
        return True

    def ahead(self, w: int) -> int:
        """Return how far a wheel can go before it turns."""
        digit = self.state[self.position[w]]
        return self.top[w] - digit if self.way[w] > 0 else digit

    def copy_sweeps(self, moved: int) -> None:
        """The wheels below one that moved sweep to and fro, so they repeat every two sweeps."""
        below, span = 0, 1  # so many wheels sweep through so many objects
        while below < moved:
            wider = span * (self.top[below] + 1)
            if 2 * wider > self.made or wider > self.room:
                break
            below, span = below + 1, wider
        ahead = self.ahead(moved)
        if below == moved and 2 <= ahead <= self.top[moved] - 2 and 2 * span <= self.made:
            # The wheel's own last two moves come again too.
            periods = min(ahead // 2, self.room // (2 * span))
            self.repeat(2 * span, 2 * span * periods)
            self.state[self.position[moved]] += 2 * periods * self.way[moved]
        if below and span <= self.room:
            self.repeat(2 * span, span - 1)
            self.end_sweep(below)

    def end_sweep(self, below: int) -> None:
        odd = True  # whether the wheel has crossed an odd number of times
        for w in range(below - 1, -1, -1):
            if odd:
                self.state[self.position[w]] = self.top[w] - self.state[self.position[w]]
                odd = self.top[w] % 2 == 0
            else:
                self.way[w] = -self.way[w]
