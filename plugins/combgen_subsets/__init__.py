"""Subsets with a least and a greatest size."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_subsets._rank_rule import SubsetRanks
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
    reuse_small_codes = True
    rank_rule = SubsetRanks
    stepper = SubsetStepper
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

    @property
    def count(self) -> int:
        return self._members

    @cached_property
    def _members(self) -> int:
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

    # Ranks

    def empty_prefix(self) -> _Prefix:
        return self._empty_prefix

    @cached_property
    def _empty_prefix(self) -> _Prefix:
        later = max(self.n - 1, 0)
        light = math.comb(later, self.smallest - 1) if self.smallest else 0
        return _Prefix(0, later, self._members, light, math.comb(later, self.largest))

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

    # To keep tables small, they go by the number of *marks*: ones, or zeros if those are rarer.

    @property
    def _marks_zeros(self) -> int:
        return int(self.smallest + self.largest > self.n)

    @property
    def _mark_counts(self) -> range:
        zeros = range(self.n - self.largest, self.n - self.smallest + 1)
        return zeros if self._marks_zeros else self.weights

    @cached_property
    def _endings(self) -> Array:
        """At [m + 1, i], the ways to go on after bit i, with m marks so far. Some wrap round."""
        allowed = self._mark_counts
        endings = np.zeros((allowed.stop + 2, self.n), np.int64)
        for row in range(allowed.stop, 0, -1):
            endings[row] = row - 1 in allowed
            endings[row, :-1] += endings[row + 1, :0:-1].cumsum()[::-1]
        return endings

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
        marks = rows ^ self._marks_zeros
        cells = marks.cumsum(axis=1, dtype=np.intp) * marks * self.n + np.arange(self.n)
        keys: Array = np.einsum("ij->i", self._endings.take(cells))
        return keys


def _strings(n: int, weights: range) -> int:
    """Count the strings of n bits with one of these weights."""
    total, binomial = 0, math.comb(n, weights.start)
    for weight in weights:
        total, binomial = total + binomial, binomial * (n - weight) // (weight + 1)
    return total
