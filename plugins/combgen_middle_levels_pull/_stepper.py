# cython: infer_types=True, cdivision=True
# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The step rule of the pull cycle, a round at a time."""

from __future__ import annotations

from array import array
from typing import Any

from combgen import Object, ObjectError
from combgen.stepper import Stepper
from combgen_middle_levels_pull._plane_tree import PlaneTree


class Rounds(Stepper):
    """A round of 4n + 2 flips leads from one Dyck word and a 0 to the next.

    On a ring, a string is a Dyck word and one spare bit. A plain round, from y to rot(y), moves
    the spare bit once round the ring: for each position i in turn, it sets the partner of bit i
    and then clears bit i. Where x and y are the two words of a selected pull, the round from x
    joins the plain round of y within six flips.

    `tree` holds y, `flips` holds the round, and the walker stands after `at` of them.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        if sum(start) not in code.weights:
            raise ObjectError(f"an object of weight {sum(start)} is not in {code}")
        self.length = 2 * code.width
        self.flips = self.ints(self.length)
        self.tree = PlaneTree()
        self.tree.allot(self, 2 * code.n)
        Stepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        bits, width = self.state, self.width
        # The spare bit is the 0 that first reaches the least height, or the 1 that last leaves it.
        height = least = reaches = leaves = 0
        for i in range(width):
            if height == least:
                leaves = i
            height += 2 * bits[i] - 1
            if height < least:
                least, reaches = height, i
        spare = leaves if height > 0 else reaches
        self.at = 2 * spare + 2 - bits[spare]
        self.tree.read(bits, spare + 1)
        self.tree.rotate(width - 2 - spare if spare < width - 1 else width - 2)
        self.pulled = self.tree.has_pull()
        if self.pulled and self.tree.span[self.tree.root] > 1 and self.at < 6:
            self.at = 6 - self.at  # the same five strings as in the plain round, backwards
        for i in range(width):
            self.flips[2 * i + 1] = i
        self.plan()

    def step(self) -> bool:
        if self.at == (0 if self.backward else self.length):
            # Plain rounds that follow a plain round in this block are copied from it.
            room = self.room if self.made >= self.length and not self.pulled else 0
            plain = 0
            self.turn()
            while plain + self.length < room and not (self.pulled or self.ends_on_a_stop()):
                plain += self.length
                self.turn()
            self.copy_rounds(plain)
            self.plan()
        at = self.at
        self.at = max(at - self.room, 0) if self.backward else min(at + self.room, self.length)
        self.emit_slice(self.flips, at, self.at)
        return True

    def turn(self) -> None:
        """Go on to the next round, or back to the one before."""
        if self.backward:
            if self.pulled:
                self.tree.pull()
            self.tree.rotate(self.tree.size - 1)
            self.pulled, self.at = self.tree.has_pull(), self.length
        else:
            self.tree.rotate(1)
            self.pulled, self.at = self.tree.has_pull(), 0
            if self.pulled:
                self.tree.pull()

    def copy_rounds(self, steps: int) -> None:
        """Write more plain rounds: in them, a flip is that 4n before, less 1 modulo the width."""
        period, periods = self.length - 2, 1
        while steps:
            count = min(periods * period, steps)
            self.repeat(periods * period, count)
            self.shift(count, periods if self.backward else -periods, self.width)
            steps, periods = steps - count, 2 * periods

    def ends_on_a_stop(self) -> bool:
        """Tell whether the walk is to halt at the end of this round."""
        return False

    def plan(self) -> None:
        """Write the round's flips. Those that clear a bit are the same in all plain rounds."""
        flips, width, span, root = self.flips, self.width, self.tree.span, self.tree.root
        for i in range(width):
            partner = i + span[root + i] - width
            flips[2 * i] = partner + (partner >> 63 & width)  # modulo width, without a branch
        flips[3], flips[5] = 1, 2  # the round before may have had a pull
        if self.pulled and span[root] == 1:
            flips[0] = 2
        elif self.pulled:
            flips[2], flips[3], flips[5] = 1, 2, 1

    def current(self) -> Object:
        self.check_idle()
        return self.after(self.at)

    def end_of_round(self) -> Object:
        """Return the first Dyck word and 0 that is not before the object sought."""
        return self.after(self.length)

    def after(self, steps: int) -> Object:
        """Return the object that comes so many steps into the round."""
        bits = self.state
        for i in range(self.width - 1):
            bits[i] = self.tree.bit(self.tree.root, i)
        bits[self.width - 1] = 0
        if self.pulled:
            bits[1], bits[2] = bits[2], bits[1]
        for i in range(steps):
            bits[self.flips[i]] ^= 1
        return tuple([bits[i] for i in range(self.width)])


class RoundsUntil(Rounds):
    """Walks forwards, and halts at the end of a round that is in a `stop_table`."""

    def __init__(self, code: Any, stops: array[int], start: Object) -> None:
        self.stops = stops
        Rounds.__init__(self, code, start, False)

    def step(self) -> bool:
        Rounds.step(self)
        if self.at == self.length and self.ends_on_a_stop():
            self.halt()
        return True

    def ends_on_a_stop(self) -> bool:
        span, size, root = self.tree.span, self.tree.size, self.tree.root + 1
        key = 0
        for i in range(size):
            key = 2 * key + (i + span[root + i] < size)
        key *= 2
        slot = key % len(self.stops)
        while self.stops[slot] and self.stops[slot] != key:
            slot = (slot + 1) % len(self.stops)
        return self.stops[slot] == key


def stop_table(keys: list[int]) -> array[int]:
    """Return a hash table of packed objects, with linear probing. Most slots are 0, for empty."""
    table = array("q", [0]) * (16 * len(keys) + 1021)
    for key in keys:
        slot = key % len(table)
        while table[slot]:
            slot = (slot + 1) % len(table)
        table[slot] = key
    return table
