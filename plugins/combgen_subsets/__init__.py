"""Subsets with a least and a greatest size."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_subsets._row_ranks import RowRanks
from combgen_subsets._stepper import SubsetStepper

__all__ = ["Subsets"]

MOST_ELEMENTS = 100_000


def _smallest(value: int) -> int:
    return combgen.integer("smallest", value, 0)


def _largest(value: int | None, code: Any) -> int:
    n: int = code.n
    return n if value is None else min(combgen.integer("largest", value, code.smallest), n)


class _Prefix(NamedTuple):
    """Some first bits. The binomials are kept because each follows quickly from the last."""

    ones: int
    later: int  # the bits after the next one
    objects: int
    only_with_one: int  # completions that a next 0 would leave too light
    only_with_zero: int  # completions that a next 1 would make too heavy

    def objects_with(self, bit: int) -> int:
        excess = self.only_with_one - self.only_with_zero
        return (self.objects + excess if bit else self.objects - excess) >> 1


@attrs.frozen
class Subsets(combgen.PrefixCode, combgen.BitCode):
    """All strings of n bits with from smallest to largest ones, in reflected order.

    >>> code = Subsets(n=4, smallest=1, largest=2)
    >>> " ".join(map(code.format, code))
    '0001 0011 0010 0110 0101 0100 1100 1010 1001 1000'

    This is `brgc` without the strings of other weights. A change is (cleared, set), with -1
    for none.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n).

    Args:
        n: The number of bits, one for each element.
        smallest: The least number of ones, at most n.
        largest: The greatest number of ones. None, or any number above n, is n.
    """

    name = "subsets"
    _trusted = True
    stepper = SubsetStepper
    _row_ranker = RowRanks
    change_kind = "clear and set"

    n: int = combgen.size("The number of elements.", maximum=MOST_ELEMENTS)
    smallest: int = attrs.field(
        default=0, converter=_smallest, metadata={"help": "The least size, at most n."}
    )
    largest: int = attrs.field(
        default=None,
        converter=attrs.Converter(_largest, takes_self=True),  # type: ignore[misc]
        metadata={"help": "The greatest size.  [default: n]"},
    )

    def __attrs_post_init__(self) -> None:
        combgen.integer("smallest", self.smallest, maximum=self.n)

    # The objects

    @property
    def width(self) -> int:
        return self.n

    @cached_property
    def weights(self) -> range:
        return range(self.smallest, self.largest + 1)

    @cached_property
    def count(self) -> int:
        n, weights = self.n, self.weights
        if 2 * len(weights) <= n:
            return _strings(n, weights)
        return (1 << n) - _strings(n, range(self.smallest)) - _strings(n, range(n - self.largest))

    @cached_property
    def count_at_least(self) -> int:
        return self.count if min(self.largest, self.n - self.smallest) < 64 else 1 << 64

    @cached_property
    def first(self) -> Object:
        return (0,) * (self.n - self.smallest) + (1,) * self.smallest

    @cached_property
    def last(self) -> Object:
        if not self.cyclic:
            return self.first
        ones = max(self.smallest - 1, 0)
        return (1,) + (0,) * (self.n - 1 - ones) + (1,) * ones

    @cached_property
    def cyclic(self) -> bool:
        return self.largest > 0 and self.smallest < self.n  # so there are two objects

    # The changes

    @property
    def change_shape(self) -> tuple[int, ...]:
        return (2,)

    def mutate(self, state: list[int], change: Any) -> None:
        for bit, position in enumerate(change):
            if position >= 0:
                state[position] = bit

    def change_between(self, a: Object, b: Object) -> Any:
        differ = [i for i, (x, y) in enumerate(zip(a, b, strict=True)) if x != y]
        by_bit = {b[i]: i for i in differ}
        return (by_bit.get(0, -1), by_bit.get(1, -1)) if 0 < len(differ) == len(by_bit) else None

    def invert(self, changes: Array) -> Array:
        return changes[:, ::-1]

    def replay_packed(self, start: int, changes: Array, out: Array) -> None:
        masks = np.array([*(1 << i for i in reversed(range(self.n))), 0], np.uint64)
        np.bitwise_xor(masks.take(changes[:, 0]), masks.take(changes[:, 1]), out=out)
        out[:1] ^= np.uint64(start)
        np.bitwise_xor.accumulate(out, out=out)

    # Ranks

    def empty_prefix(self) -> _Prefix:
        return self._empty_prefix

    @cached_property
    def _empty_prefix(self) -> _Prefix:
        later = max(self.n - 1, 0)
        light = math.comb(later, self.smallest - 1) if self.smallest else 0
        return _Prefix(0, later, self.count, light, math.comb(later, self.largest))

    def choices(self, prefix: _Prefix) -> tuple[int, ...]:
        if prefix.ones == self.largest:
            return (0,)
        if prefix.ones + prefix.later < self.smallest:
            return (1,)
        return (1, 0) if prefix.ones & 1 else (0, 1)

    def extend(self, prefix: _Prefix, entry: int) -> _Prefix:
        ones, later, _, light, heavy = prefix
        # light is comb(later, few), and heavy is comb(later, many).
        few, many = self.smallest - 1 - ones, self.largest - ones
        light = light * (few if entry else later - few) // later
        heavy = heavy * (many if entry else later - many) // later
        return _Prefix(ones + entry, later - 1, prefix.objects_with(entry), light, heavy)

    def completions(self, prefix: _Prefix, k: int) -> int:
        return prefix.objects if k == 2 else prefix.objects_with(self.choices(prefix)[0])

    # Verifying

    def screen(self, rows: Array) -> Array:
        ones = np.einsum("ij->i", rows, dtype=np.int32)
        flips = np.einsum("ij->i", rows[1:] ^ rows[:-1], dtype=np.int32)
        good: Array = (self.smallest <= ones) & (ones <= self.largest)
        good[1:] &= (flips == 1) | ((flips == 2) & (ones[1:] == ones[:-1]))
        return good

    @cached_property
    def key_count(self) -> int | None:
        return self.count if self.count_at_least < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks in lexicographic order, of the complements if those are lighter.
        if self.key_count is None:
            return combgen.Code.keys(self, rows)
        if self.smallest + self.largest > self.n:
            rows = rows ^ 1
        table = self._passed
        cells = rows.cumsum(axis=1, dtype=np.intp) * rows + np.arange(self.n) * table.shape[1]
        keys: Array = np.einsum("ij->i", table.take(cells))
        return keys

    @cached_property
    def _passed(self) -> Array:
        """At [i, k], the number of strings that come earlier because bit i is the k-th one."""
        few = min(self.smallest, self.n - self.largest)
        many = min(self.largest, self.n - self.smallest)
        table = np.zeros((self.n, many + 1), np.int64)
        endings = np.array([few <= ones <= many for ones in range(many + 2)], np.int64)
        for row in table[::-1]:
            row[1:] = endings[:many]
            endings[:-1] += endings[1:]
        return table


def _strings(n: int, weights: range) -> int:
    """Count the strings of n bits with one of these weights."""
    total, binomial = 0, math.comb(n, weights.start)
    for weight in weights:
        total, binomial = total + binomial, binomial * (n - weight) // (weight + 1)
    return total
