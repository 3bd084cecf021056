"""Set partitions, by moving one element at a time."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_set_partitions._items import Blocks
from combgen_set_partitions._rank_rule import RecipeRanks
from combgen_set_partitions._stepper import Sublists, count_blocks

__all__ = ["SetPartitions"]


class _List(NamedTuple):
    """L(size, blocks, kind), or its reverse."""

    size: int
    blocks: int
    kind: int
    forward: bool


def _blocks(value: int | None) -> int | None:
    return None if value is None else combgen.integer("blocks", value, 0)


@attrs.frozen
class SetPartitions(combgen.PrefixCode, combgen.DigitCode):
    """All partitions of 0, ..., n-1, or those into a given number of blocks.

    >>> code = SetPartitions(n=4, blocks=2)
    >>> " ".join(map(code.format, code))
    '0001 0011 0111 0101 0100 0110 0010'

    Entry i is the block of element i, and blocks are numbered by first appearance. The change
    (i, amount) adds to one entry.

    The order is L(n, k, 0) for each number of blocks k, upwards. L(n, k, kind) holds the
    partitions of n into k blocks. If there are several, it is made of these parts, in Ruskey's
    manner of reversing sublists:

    - L(n-1, k-1, (k + kind) mod 2), with k-1 appended: the last element is alone;
    - for b from k-1 down to 0, L(n-1, k, 1) with b appended, reversed if b + kind is even.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n).

    Args:
        n: The number of elements.
        blocks: The exact number of blocks, or None for any.
    """

    name = "set_partitions"
    reuse_small_codes = True
    rank_rule = RecipeRanks
    stepper = Sublists
    item_form = Blocks

    n: int = combgen.size("The number of elements.", maximum=500)
    blocks: int | None = attrs.field(
        default=None,
        converter=_blocks,
        metadata={"help": "The exact number of blocks, from 1 to n. By default, any."},
    )

    def __attrs_post_init__(self) -> None:
        if self.blocks is not None:
            combgen.integer("blocks", self.blocks, min(self.n, 1), self.n)

    @cached_property
    def _block_counts(self) -> range:
        if self.blocks is None:
            return range(min(self.n, 1), self.n + 1)
        return range(self.blocks, self.blocks + 1)

    @cached_property
    def bounds(self) -> tuple[int, ...]:
        return tuple(min(size, self._block_counts[-1]) for size in range(1, self.n + 1))

    @cached_property
    def first(self) -> Object:
        run = range(1, self._block_counts[0])
        return (0,) * (self.n - len(run)) + tuple(run)

    @cached_property
    def last(self) -> Object:
        k = self._block_counts[-1]
        return tuple(range(k)) if k == self.n else (0,) * (self.n - k) + (*range(1, k), 0)

    @property
    def count_at_least(self) -> int:
        # With the first k elements in different blocks, the others may go anywhere.
        k = self._block_counts[len(self._block_counts) // 2]
        return int(k ** (self.n - k))

    def flaw(self, obj: Object) -> str | None:
        blocks = count_blocks(tuple(obj))
        if blocks < 0:
            return "does not number its blocks 0, 1, 2, ... by first appearance"
        if self.blocks is not None and blocks != self.blocks:
            return f"has {blocks} block{'s' * (blocks != 1)}, not {self.blocks}"
        return None

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        begun, counts = state or 0, self._block_counts
        blocks = ((b, max(begun, b + 1)) for b in range(min(begun + 1, counts[-1])))
        return [each for each in blocks if each[1] + self.n - 1 - place >= counts[0]]

    def is_step(self, obj: Object, position: int, amount: int) -> bool:
        return True

    # Ranks. It is not the objects that come together when they begin alike, but their *recipes*:
    # the number of blocks, then a choice for each element from the last down to element 1. That
    # is its block, plus one if it is the block's first. A prefix of a recipe leaves a `_List`.

    def rank_of(self, obj: Object) -> int:
        blocks, choices = 0, []
        for block in obj:
            choices.append(block + (block == blocks))
            blocks += block == blocks
        return super().rank_of((blocks, *choices[:0:-1])) if obj else 0

    def object_at(self, rank: int) -> Object:
        if not self.n:
            return ()
        blocks, *choices = super().object_at(rank)
        entries = []
        for choice in choices:
            entries.append(choice - (choice == blocks))
            blocks -= choice == blocks
        return (0, *reversed(entries))

    def empty_prefix(self) -> None:
        return None

    def choices(self, prefix: _List | None) -> range:
        if prefix is None:
            return self._block_counts
        size, blocks, _, forward = prefix
        upwards = range(0 if blocks < size else blocks, blocks + (blocks > 1))
        return upwards[::-1] if forward else upwards

    def extend(self, prefix: _List | None, entry: int) -> _List:
        if prefix is None:
            return _List(self.n, entry, 0, True)
        size, blocks, kind, forward = prefix
        odd = (entry + kind) % 2
        if entry == blocks:
            return _List(size - 1, blocks - 1, odd, forward)
        return _List(size - 1, blocks, 1, forward == odd)

    def completions(self, prefix: _List | None, k: int) -> int:
        choices = self.choices(prefix)[:k]
        if prefix is None:
            return sum(self._stirling[self.n][choices.start : choices.stop])
        row, alone = self._stirling[prefix.size - 1], prefix.blocks in choices
        return alone * row[prefix.blocks - 1] + (k - alone) * row[prefix.blocks]

    @cached_property
    def _stirling(self) -> list[list[int]]:
        """[size][k] counts the partitions of `size` into k blocks; 0 if no object begins so."""
        least, most = self._block_counts[0], self._block_counts[-1]
        rows = [[1] + [0] * most]
        for size in range(1, self.n + 1):
            above, row = rows[-1], [0] * (most + 1)
            for k in range(max(1, least - (self.n - size)), min(size, most) + 1):
                row[k] = above[k - 1] + k * above[k]
            rows.append(row)
        return rows

    # Verifying

    def screen(self, rows: Array) -> Array:
        highest = np.maximum.accumulate(rows, axis=1)
        good: Array = (np.diff(highest, axis=1) <= 1).all(axis=1) & (rows[:, :1] == 0).all(axis=1)
        good &= highest[:, -1:].max(axis=1, initial=-1) >= self._block_counts[0] - 1
        good[1:] &= (rows[1:] != rows[:-1]).sum(axis=1) == 1
        return good

    @cached_property
    def key_count(self) -> int | None:
        return self.count if self.count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks that there would be if no list were reversed, and b went upwards.
        if self.key_count is None:
            return super().keys(rows)
        stirling = self._stirling_array
        keys, highest = np.zeros(len(rows), np.int64), np.full(len(rows), -1)
        for size, block in enumerate(rows.T):
            row = stirling[size]
            keys += (row[highest] + block * row[highest + 1]) * (block <= highest)
            highest = np.maximum(highest, block)
        keys += (stirling[-1].cumsum() - stirling[-1])[highest + 1]
        return keys

    @cached_property
    def _stirling_array(self) -> Array:
        return np.array(self._stirling, np.int64)
