# cython: infer_types=True, cdivision=True
"""The step rule, after Pruesse and Ruskey, "Generating linear extensions fast" (1994)."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import Stepper


class ExtensionStepper(Stepper):
    """Each pair of the `Poset` is a level, and shuttles through the elements removed after it.

    Its front member has passed p of them, and its back member q. On the way out t is 0, and on
    the way home 1. To turn, a level swaps the pair below it; level 0 swaps nothing. A move is made
    by the lowest level that is not done, and those below, which are at home, then start again.

    The moves pass through each object twice, so a step is two of them.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        poset, n = code._poset, code.n
        self.barrier_bytes = poset.barriers  # keeps them alive
        self.barriers = self.barrier_bytes
        self.levels, self.stride = len(poset.homes), n // 8 + 1
        self.order, self.places, self.tree = self.ints(n), self.ints(n), self.ints(n + 1)
        self.homes = self.ints(self.levels)
        self.p, self.q, self.t = self.ints(n + 1), self.ints(n + 1), self.ints(n + 1)
        self.notes, self.block = self.ints(4 * 512), 0
        for i, element in enumerate(poset.order):
            self.order[i] = element
        for i, home in enumerate(poset.homes):
            self.homes[i] = home
        Stepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        n, order, places = self.width, self.order, self.places
        self.state[n] = n
        for i in range(n):
            places[self.state[i]] = i
            self.tree[i + 1] = 0
        # `tree` is a Fenwick tree of the places of order[later:].
        later, parity = n, 0
        for level in range(self.levels - 1, -1, -1):
            home = self.homes[level]
            while later > home + 2:
                later -= 1
                i = places[order[later]] + 1
                while i <= n:
                    self.tree[i] += 1
                    i += i & -i
            a, b = places[order[home]], places[order[home + 1]]
            self.p[level], self.q[level] = self.passed(min(a, b)), self.passed(max(a, b))
            self.t[level + 1] = parity ^ (a > b)  # each move further up flips it too
            parity = (self.p[level + 1] + self.q[level + 1] + self.t[level + 1]) & 1
        self.t[0] = (self.p[0] + self.q[0]) & 1

    def passed(self, place: int) -> int:
        count = 0
        while place:
            count += self.tree[place]
            place &= place - 1
        return count

    def step(self) -> bool:
        if not self.levels:
            return False
        self.block += 1
        while self.room:
            if self.is_at(self.backward):
                self.sweep()
            if self.room:
                self.two_moves()
        return True

    def two_moves(self) -> None:
        i = self.move()
        j = self.move()
        self.emit(j if i < 0 else i, -1 if i < 0 else j)

    def move(self) -> int:
        """Make half a step. Return the place of its swap, or -1."""
        level = 0
        while level < self.levels and not self.q[level] and self.t[level] != self.backward:
            self.t[level] ^= 1
            level += 1
        if level == self.levels:
            return self.turn(level)
        return self.move_back(level) if self.backward else self.move_on(level)

    def move_on(self, level: int) -> int:
        p, q, t = self.p[level], self.q[level], self.t[level]
        if t and not p:
            return self.shift_back(level, -1)
        if self.is_pinned(level):
            return self.shift_back(level, 1) if self.back_is_free(level) else self.turn(level)
        if (q + t) & 1:
            return self.shift_front(level, 1) if self.front_is_free(level) else self.turn(level)
        if p > t:
            return self.shift_front(level, -1)
        if self.back_is_free(level):
            return self.shift_back(level, 1)
        return self.shift_front(level, -1) if t else self.turn(level)

    def move_back(self, level: int) -> int:
        p, q, t = self.p[level], self.q[level], self.t[level]
        if t and not p:
            if self.back_is_free(level):
                return self.shift_back(level, 1)
            if q & 1 and not self.is_pinned(level):
                return self.shift_front(level, 1)
            return self.turn(level)
        if self.is_pinned(level):
            return self.shift_back(level, -1)
        if (q + t) & 1:
            return self.shift_front(level, -1) if p > t else self.shift_back(level, -1)
        return self.shift_front(level, 1) if self.front_is_free(level) else self.turn(level)

    # A level's pair, while those below are at home

    def is_pinned(self, level: int) -> bool:
        """Tell whether the front member can pass nothing at all."""
        home = self.homes[level]
        nearest = home + 1 if self.q[level] else home + 2
        return self.p[level] == 0 and self.is_barred(home, nearest)

    def front_is_free(self, level: int) -> bool:
        place = self.homes[level] + self.p[level]
        return self.p[level] < self.q[level] and not self.is_barred(place, place + 1)

    def back_is_free(self, level: int) -> bool:
        place = self.homes[level] + self.q[level] + 1
        return not self.is_barred(place, place + 1)

    def is_barred(self, i: int, j: int) -> bool:
        """Tell whether the element at place i may not pass that at j."""
        other = self.state[j]
        byte: int = self.barriers[self.state[i] * self.stride + (other >> 3)]
        return byte >> (other & 7) & 1 == 1

    def shift_front(self, level: int, way: int) -> int:
        self.p[level] += way
        return self.swap(self.homes[level] + self.p[level] - (way > 0))

    def shift_back(self, level: int, way: int) -> int:
        self.q[level] += way
        return self.swap(self.homes[level] + self.q[level] + (way < 0))

    def turn(self, level: int) -> int:
        self.t[level] ^= 1
        return self.swap(self.homes[level - 1]) if level else -1

    def swap(self, i: int) -> int:
        self.state[i], self.state[i + 1] = self.state[i + 1], self.state[i]
        return i

    # Level 0 in bulk

    def is_at(self, end: int) -> bool:
        """Tell whether level 0 is about to leave home (0), or a move short of being back (1)."""
        return self.p[0] == 0 and self.q[0] == end and self.t[0] == end

    def sweep(self) -> None:
        """Go from one such end to the other, or as far as there is room.

        The changes depend only on how far each member can go, so they are copied if they are in
        the block already. A note is 4 ints: that key, the block, where they start, and how many.
        """
        home, back, front = self.homes[0], self.q[0], 0
        while back <= self.room and not self.is_barred(home + 1 + self.q[0], home + 2 + back):
            back += 1
        if not 0 < back <= self.room:
            return
        while front < back and not self.is_barred(home, home + 2 + front - (front < self.q[0])):
            front += 1
        key, start, notes = back * (back + 1) // 2 + front, self.made, self.notes
        note = 4 * (key & 511)
        if notes[note] == key and notes[note + 1] == self.block and notes[note + 3] <= self.room:
            self.repeat(start - notes[note + 2], notes[note + 3])
            self.shift_back(0, -1 if self.backward else 1)
            self.t[0] ^= 1
            return
        while self.room and not self.is_at(1 - self.backward):
            self.two_moves()
        notes[note], notes[note + 1] = key, self.block  # one that is cut short ends the block
        notes[note + 2], notes[note + 3] = start, self.made - start
