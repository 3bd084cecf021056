# cython: infer_types=True, cdivision=True
"""The step rules of arrangements: with the first digit fastest, and with the last."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Lehmer(RankedStepper):
    """Move the first digit of the Lehmer code that can go on, and turn the earlier ones round.

    Those are at their ends, so their places hold the least and the greatest elements. What is
    left is a range, and the entry that moves goes up or down by one.

    `place_of[e]` is where element e stands: if nowhere, at the spare entry after the object.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.n = code.n
        self.digit = self.ints(code.k)
        self.way = self.ints(code.k)
        self.place_of = self.ints(self.n)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        digit, place_of, nowhere = self.digit, self.place_of, self.width
        self.count_smaller(digit, place_of)
        for element in range(self.n):
            place_of[element] = nowhere
        way = -1 if self.backward else 1
        for place in range(self.width - 1, -1, -1):
            element = self.state[place]
            place_of[element], self.way[place] = place, way
            # Only a non-member's digit can be out of range.
            digit[place] = max(0, min(element - digit[place], self.n - 1 - place))
            if digit[place] & 1:
                way = -way

    def step(self) -> bool:
        least = 0  # of the elements that no earlier place holds
        for place in range(self.width):
            digit, way = self.digit[place], self.way[place]
            ahead = self.n - 1 - place - digit if way > 0 else digit
            if ahead:
                steps, old = 1 if place else min(ahead, self.room), least + digit
                self.emit_run(steps, place, 0, old, way, old + way, way)
                self.slide(place, old, steps)
                if place > 1:
                    self.copy_sweep()
                return True
            least += digit == 0
            self.way[place] = -way
        return False

    def slide(self, place: int, element: int, steps: int) -> None:
        """Move an entry on from `element`. Each element that it passes moves back by one."""
        state, place_of, way = self.state, self.place_of, self.way[place]
        for _ in range(steps):
            other = place_of[element + way]
            state[other], place_of[element] = element, other
            element += way
        state[place], place_of[element] = element, place
        self.digit[place] += way * steps

    def copy_sweep(self) -> None:
        """After a later digit moves, the first two do as they did two sweeps ago."""
        top = self.n - 1
        span = self.n * top
        if 2 * span <= self.made and span <= self.room:
            self.repeat(2 * span, span - 1)
            self.slide(1, self.digit[1] + (self.digit[0] == 0), top - 1)
            if top & 1:  # the number of times that the first digit crosses
                self.slide(0, self.digit[0], top)
            else:
                self.way[0] = -self.way[0]


class LastFastest(RankedStepper):
    """Move the last digit of the Lehmer code that can go on.

    Its entry becomes the next element, up or down, that no earlier place holds. So the elements
    that are not in the first `held` places are kept in a ring, linked by `above` and `below`,
    with n between the greatest and the least. One that leaves keeps its links, and so can come
    back in O(1). `rising` is the way of the digit at place `held`.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.n = code.n
        self.digit = self.ints(code.k)
        self.above = self.ints(self.n + 1)
        self.below = self.ints(self.n + 1)
        self.tail, objects = code.k, 1
        while self.tail > 1 and objects * (self.n - self.tail + 1) <= 512:
            self.tail, objects = self.tail - 1, objects * (self.n - self.tail + 1)
        self.span = objects - 1  # the steps in a sweep of the places from `tail` on
        self.free = self.ints(self.n)
        self.order = self.ints(self.n)
        self.notes = self.ints(6 * self.span)
        self.changes = self.ints(3 * self.span)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        n, state = self.n, self.state
        self.count_smaller(self.digit, self.above)
        for element in range(n + 1):
            self.above[element], self.below[element] = element + 1, element - 1
        self.above[n], self.below[0] = 0, n
        self.held, self.rising = 0, not self.backward
        for place in range(self.width):
            self.digit[place] = max(0, min(state[place] - self.digit[place], n - 1 - place))
            if self.above[self.below[state[place]]] != state[place]:  # a non-member's repeat
                state[place] = self.above[n]
            self.hold(place + 1)
        self.live = self.width  # no digit from here on can go its way

    def step(self) -> bool:
        place = self.move()
        if 0 <= place < self.tail and 0 < self.span <= self.room:
            self.sweep()
        return place >= 0

    def end_run(self, position: int) -> bool:
        """Each later place gets the greatest element left if its digit rises, else the least."""
        self.hold(position + 1)
        least, greatest, rising = self.above[self.n], self.below[self.n], self.rising
        for place in range(position + 1, self.width):
            if rising:
                top = self.n - 1 - place
                self.state[place], self.digit[place] = greatest, top
                greatest, rising = self.below[greatest], top & 1 == 0
            else:
                self.state[place], self.digit[place] = least, 0
                least = self.above[least]
        self.live = position + 1
        return True

    def move(self) -> int:
        """Make one step. Return the place that moved from the element `old`, or -1 at the end."""
        state = self.state
        for place in range(min(self.live, self.n - 1) - 1, -1, -1):
            self.hold(place)
            old = state[place]
            new = self.above[old] if self.rising else self.below[old]
            if new != self.n:
                self.emit(place, old, new)
                for later in range(place + 1, self.width):
                    state[later] = old if state[later] == new else state[later]
                state[place], self.old, self.live = new, old, self.width
                self.digit[place] += 1 if self.rising else -1
                return place
        return -1

    def hold(self, places: int) -> None:
        """Leave in the ring just the elements that are not in the first so many places."""
        above, below, held, turns = self.above, self.below, self.held, 0
        while held < places:
            element = self.state[held]
            above[below[element]], below[above[element]] = above[element], below[element]
            held, turns = held + 1, turns + self.digit[held]
        while held > places:
            element = self.state[held - 1]
            above[below[element]] = below[above[element]] = element
            held, turns = held - 1, turns + self.digit[held - 1]
        self.held = held
        self.rising ^= turns & 1 == 1

    # Whole sweeps at once

    def sweep(self) -> None:
        """The places from `tail` on begin a sweep, up or down.

        Sweeps of one way differ only in the elements that are free. So the first is walked, and
        noted with each element's order among those.
        """
        self.hold(self.tail)
        free, notes, changes, element = self.free, self.notes, self.changes, self.n
        for i in range(self.n - self.tail):
            element = self.above[element]
            free[i], self.order[element] = element, i
        at = 3 * self.span if self.rising else 0
        if notes[at]:  # a place, and `tail` is above 0
            for i in range(0, 3 * self.span, 3):
                changes[i] = notes[at + i]
                changes[i + 1], changes[i + 2] = free[notes[at + i + 1]], free[notes[at + i + 2]]
            self.emit_slice(changes, 0, self.span)
            self.end_run(self.tail - 1)
        else:
            for i in range(at, at + 3 * self.span, 3):
                notes[i] = self.move()
                notes[i + 1], notes[i + 2] = self.order[self.old], self.order[self.state[notes[i]]]
