# cython: infer_types=True, cdivision=True
"""The step rule of the binary reflected Gray code."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Reflection(RankedStepper):
    """Flip bit 0 and the bit above the lowest one, in turn. Bit 0 is the fastest."""

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.stride = -1 if code.fastest == "last" else 1
        self.origin = len(start) - 1 if self.stride < 0 else 0
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        self.odd = self.backward
        for i in range(self.width):
            self.odd ^= self.state[i] == 1

    def step(self) -> bool:
        bit = 0
        if self.odd:
            while bit < self.width and not self.state[self.position(bit)]:
                bit += 1
            bit += 1
        if bit >= self.width:
            return False
        self.flip(bit)
        self.emit(self.position(bit))
        self.copy_sweep(bit)
        return True

    def end_run(self, position: int) -> bool:
        """The faster bits end as zeros, but for their top one if that makes the rank odd."""
        faster = (position - self.origin) * self.stride
        for bit in range(faster):
            self.odd ^= self.state[self.position(bit)] == 1
            self.state[self.position(bit)] = 0
        if faster and not self.odd:
            self.flip(faster - 1)
        return True

    def copy_sweep(self, moved: int) -> None:
        """The bits below one that moved flip as they did before, and just their top one stays."""
        bits, span = 0, 1
        while bits < moved and 2 * span <= min(self.made, self.room + 1):
            bits, span = bits + 1, 2 * span
        if bits:
            self.repeat(span, span - 1)
            self.flip(bits - 1)

    def flip(self, bit: int) -> None:
        self.state[self.position(bit)] ^= 1
        self.odd = not self.odd

    def position(self, bit: int) -> int:
        return self.origin + self.stride * bit
