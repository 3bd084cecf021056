# cython: infer_types=True, cdivision=True
"""The step rule of the reflected Gray code without the strings of other weights."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class SubsetStepper(RankedStepper):
    """Flip the last bit that can still go its way, and start the bits after it afresh.

    A bit goes from 0 to 1 if the ones before it are even, unless the weight forces it. Starting
    afresh alters at most one bit, and forces all after that one. The next search skips them,
    so it crosses only bits that had a choice, and a step is O(1) amortised.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.smallest, self.largest = code.smallest, code.largest
        self.levels = min(code.n, 60)  # so that the length of a sweep fits in 64 bits
        self.noted_ones = self.ints(16 * self.levels)
        self.noted_steps = self.ints(16 * self.levels)
        self.noted_at = self.ints(16 * self.levels)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        self.live = self.width  # no bit from here on can go its way
        self.ones = 0  # before `live`
        for i in range(self.width):
            self.ones += self.state[i]

    def step(self) -> bool:
        if not self.made and self.room >= 64:
            self.forget_sweeps()
        x, i, ones = self.state, self.live, self.ones
        while True:
            if not i:
                return False
            i -= 1
            ones -= x[i]
            if x[i] != self.bit(i, ones, True):
                break
        x[i] ^= 1
        ones += x[i]
        other, self.live, self.ones = -1, self.width, ones
        for j in range(i + 1, self.width):
            bit = self.bit(j, self.ones, False)
            self.ones += bit
            if x[j] != bit:
                x[j], other, self.live = bit, j, j + 1
                break
        self.emit(other if x[i] else i, i if x[i] else other)
        self.copy_sweep(i + 1, ones)
        return True

    def end_run(self, position: int) -> bool:
        if position + 1 < self.live:
            ones = self.ones
            for i in range(position + 1, self.live):
                ones -= self.state[i]
            self.end_sweep(position + 1, ones)
        return True

    def bit(self, i: int, ones: int, last: bool) -> int:
        """Return the first or last value that bit i takes after so many ones."""
        if ones == self.largest:
            return 0
        if ones + self.width - i == self.smallest:
            return 1
        return (ones & 1) ^ self.backward ^ last

    # Whole sweeps at once

    def end_sweep(self, start: int, ones: int) -> None:
        """Give the bits from `start` on their last values, after so many ones."""
        self.live, self.ones = start, ones
        for i in range(start, self.width):
            self.state[i] = self.bit(i, ones, True)
            ones += self.state[i]

    def copy_sweep(self, start: int, ones: int) -> None:
        """The bits from `start` on begin a sweep, which only the ones before them decide.

        Copy it from one in this block, or note it. Each start has 16 slots for notes, which a
        block of under 64 steps leaves alone.
        """
        bits = self.width - start
        if not 2 < bits < self.levels or self.room < 64:
            return
        slot = 16 * bits + (ones & 15)
        if self.noted_ones[slot] != ones + 1:
            self.noted_ones[slot], self.noted_at[slot] = ones + 1, 0
            self.noted_steps[slot] = self.sweep_length(bits, ones)
        if not self.noted_at[slot]:
            self.noted_at[slot] = self.made
        elif 0 < self.noted_steps[slot] <= self.room:
            self.repeat(self.made - self.noted_at[slot], self.noted_steps[slot])
            self.end_sweep(start, ones)

    def sweep_length(self, bits: int, ones: int) -> int:
        strings, binomial = 0, 1
        for weight in range(min(bits, self.largest - ones) + 1):
            if ones + weight >= self.smallest:
                strings += binomial
            binomial = binomial * (bits - weight) // (weight + 1)
        return strings - 1

    def forget_sweeps(self) -> None:
        for slot in range(16 * self.levels):
            self.noted_at[slot] = 0
