"""The counters and the lazy mappings that make Paths O(n): "Running time" in the paper.

A string of 2n bits is its first bit, n - 1 pairs, and its last bit. rev and pi keep
the pairs together and at their heights, so neither needs to touch a bit.
"""

from __future__ import annotations

from collections.abc import Sequence

_UP, _PEAK, _VALLEY, _DOWN = 0b11, 0b10, 0b01, 0b00
_RISE = {_UP: 2, _PEAK: 0, _VALLEY: 0, _DOWN: -2}


class LatticePath:
    """A string of even length with its counters.

    `counters[kind][level]` is the paper's c_00, c_01, c_10 or c_11: the number of pairs
    of that kind whose two ends have that mean height. Negative levels index from the
    end. `heights[t]` is the height at which pair t starts.
    """

    def __init__(self, x: Sequence[int]) -> None:
        self.bits = list(x)
        self.heights = [0] * (len(x) // 2)
        self.counters = [[0] * (2 * len(x) + 9) for _ in range(4)]
        self._count_from(0)

    def flip(self, position: int) -> None:
        """Flip one bit, and count again the pairs that it moves. O(n)."""
        moved = max(position - 1, 0) // 2
        for pair in range(moved, len(self.heights) - 1):
            self.counters[self.kind(pair)][self.level(pair)] -= 1
        self.bits[position] ^= 1
        self._count_from(moved)

    def kind(self, pair: int) -> int:
        return 2 * self.bits[2 * pair + 1] + self.bits[2 * pair + 2]

    def level(self, pair: int) -> int:
        return (self.heights[pair] + self.heights[pair + 1]) // 2

    def _count_from(self, first: int) -> None:
        self.heights[0] = 2 * self.bits[0] - 1
        for pair in range(first, len(self.heights) - 1):
            kind = self.kind(pair)
            self.heights[pair + 1] = self.heights[pair] + _RISE[kind]
            self.counters[kind][self.level(pair)] += 1


class Window:
    """What is left of a lattice path in the recursion. Each method is O(1).

    It reads as the bit at `_head`, the pairs from `_low` to `_high`, and the bit at
    `_tail`, with rev and pi applied where their flags say so.
    """

    def __init__(self, path: LatticePath) -> None:
        self._path = path
        self._counters = [counter.copy() for counter in path.counters]
        self._head, self._tail = 0, len(path.bits) - 1
        self._low, self._high = 0, len(path.heights) - 1
        self._reversed = self._swapped = False

    def rev(self) -> None:
        self._reversed = not self._reversed
        self._head, self._tail = self._tail, self._head
        counters = self._counters
        counters[_UP], counters[_DOWN] = counters[_DOWN], counters[_UP]

    def pi(self) -> None:
        self._swapped = not self._swapped
        counters = self._counters
        counters[_PEAK], counters[_VALLEY] = counters[_VALLEY], counters[_PEAK]

    def bit(self, position: int) -> int:
        """Return how the bit at a position of the whole path reads here."""
        return self._path.bits[position] ^ self._reversed

    def ends(self) -> tuple[int, int]:
        """Return the positions of the first bit and the last."""
        return self._head, self._tail

    def pop(self) -> tuple[int, int]:
        """Remove the last two bits, and return their positions."""
        if self._reversed:
            pair, self._low = self._low, self._low + 1
        else:
            pair = self._high = self._high - 1
        left, right = 2 * pair + 1, 2 * pair + 2
        if self._reversed != self._swapped:
            left, right = right, left
        self._counters[2 * self.bit(left) + self.bit(right)][self._path.level(pair)] -= 1
        last, self._tail = self._tail, left
        return right, last

    def is_first(self) -> bool:
        """Tell whether it is in D^{=0}: it ends at height 0 and is never below."""
        ground, rise = self._ground_and_rise()
        return rise == 0 and self.bit(self._head) == 1 and not self._counters[_DOWN][ground]

    def is_second(self) -> bool:
        """Tell whether it is in D^{>0}: it ends at height 2 and never returns to 0."""
        ground, rise = self._ground_and_rise()
        returns = self._counters[_DOWN][ground] + self._counters[_VALLEY][ground + 1]
        return rise == 2 and self.bit(self._head) == 1 and not returns

    def is_last(self) -> bool:
        """Tell whether it is in D^-: it ends at height 0 and is at -1 exactly once."""
        ground, rise = self._ground_and_rise()
        down, valley, peak, up = self._counters
        arrivals = down[ground] + valley[ground - 1] + peak[ground - 1] + up[ground - 2]
        return rise == 0 and arrivals + 1 - self.bit(self._head) == 1

    def _ground_and_rise(self) -> tuple[int, int]:
        start, end = self._path.heights[self._low], self._path.heights[self._high]
        if self._reversed:
            start, end = end, start
        ground = start - (2 * self.bit(self._head) - 1)
        return ground, end + (2 * self.bit(self._tail) - 1) - ground
