# cython: infer_types=True, cdivision=True
"""The compiled test: how far to the left the next 1 may stand."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.closed_stepper import ClosedStepper


class NecklaceStepper(ClosedStepper):
    """Ones are threaded from the right. `gaps[i]` counts the zeros just left of the i-th.

    A new 1 splits the leading zeros. The word is a necklace if more of them stay in front than any
    gap has, and is none if fewer do. So the elements that may join are a range, and only its last
    can need a closer look. A word is a Lyndon word if it is less than its least proper suffix.
    Words are compared a gap at a time, and the longer gap makes the lesser word.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.aperiodic, self.gaps = code.aperiodic, self.ints(code.n + 1)
        # For each depth: the gap that starts the least proper suffix, and where the range stops.
        self.least, self.stops = self.ints(code.n + 2), self.ints(code.n + 1)
        self.stops[0] = min(code.n, 1)
        ClosedStepper.__init__(self, code, start, backward)

    def joins(self, element: int) -> bool:
        return element < self.stops[self.depth]

    def lowest(self, start: int) -> int:
        return start if start < self.stops[self.depth] else -1

    def highest(self, start: int, stop: int) -> int:
        stop = min(stop, self.stops[self.depth])
        return stop - 1 if start < stop else -1

    def push(self, element: int) -> None:
        depth, widest = self.depth, 0
        if depth:
            self.gaps[depth - 1] = element - self.chosen[depth - 1] - 1
            self.least[depth + 1] = self.least_from(depth - 1)
            widest = self.gaps[self.least[depth + 1]]
        zeros = self.width - 1 - element
        front = max(widest, zeros >> 1)  # the fewest zeros that might stay in front
        if front < zeros and (front == widest or zeros & 1):
            self.gaps[depth], self.gaps[depth + 1] = zeros - 1 - front, front
            if not self.is_member(depth + 1):
                front += 1
        self.stops[depth + 1] = self.width - front

    def least_from(self, top: int) -> int:
        """Return the gap that starts the least suffix of the word that starts with gap `top`."""
        gaps, least = self.gaps, self.least[top + 1]
        i, j = top, least
        while j and gaps[i] == gaps[j]:
            i, j = i - 1, j - 1
        return top if gaps[i] > gaps[j] else least

    def is_member(self, top: int) -> bool:
        """Tell whether the word that starts with gap `top` is listed."""
        gaps, least = self.gaps, self.least_from(top - 1)
        i, j = top, least
        while j >= 0 and gaps[i] == gaps[j]:
            i, j = i - 1, j - 1
        if j >= 0:
            return gaps[i] > gaps[j]
        # It starts with its least suffix, so it is a necklace only if it is a power of that.
        while i >= 0 and gaps[i] == gaps[i + least + 1]:
            i -= 1
        return i < 0 and not self.aperiodic and (top + 1) % (least + 1) == 0
