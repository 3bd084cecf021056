# cython: infer_types=True, cdivision=True
"""The step rule of plain changes."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class PlainChanges(RankedStepper):
    """Move the largest element that faces a smaller one, and turn the larger ones round.

    `left[e]` counts the smaller elements to the left of e, and `way[e]` is 1 for rightwards.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        n = code.width
        self.left = self.ints(n)
        self.way = self.ints(n)
        self.smaller = self.ints(n)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        self.count_smaller(self.smaller, self.way)
        for place in range(self.width):
            element = self.state[place]
            self.left[element] = min(self.smaller[place], element)  # in range for a non-member too
        way = 1 if self.backward else -1
        for element in range(self.width):
            self.way[element] = way
            if (element - self.left[element]) & 1:
                way = -way

    def step(self) -> bool:
        largest, offset = self.width - 1, 0  # `offset` larger elements stand at the left end
        for element in range(largest, 0, -1):
            left, way = self.left[element], self.way[element]
            ahead = element - left if way > 0 else left
            if ahead:
                steps = min(ahead, self.room) if element == largest else 1
                self.emit_run(steps, offset + left - (way < 0), way)
                self.slide(element, offset, steps)
                if element < largest - 1:
                    self.copy_sweep()
                return True
            offset += left == 0
            self.way[element] = -way
        return False

    def slide(self, element: int, offset: int, steps: int) -> None:
        state, place, way = self.state, offset + self.left[element], self.way[element]
        if way > 0:
            for i in range(place, place + steps):
                state[i] = state[i + 1]
        else:
            for i in range(place, place - steps, -1):
                state[i] = state[i - 1]
        state[place + way * steps] = element
        self.left[element] += way * steps

    def copy_sweep(self) -> None:
        """After a smaller element moves, the largest two do as they did two sweeps ago."""
        largest = self.width - 1
        span = self.width * largest
        if 2 * span <= self.made and span <= self.room:
            self.repeat(2 * span, span - 1)
            self.slide(largest - 1, self.left[largest] == 0, largest - 1)
            if largest & 1:  # the number of times that it crosses
                self.slide(largest, 0, largest)
            else:
                self.way[largest] = -self.way[largest]
