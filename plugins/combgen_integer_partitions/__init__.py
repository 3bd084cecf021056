"""Partitions of a number, one unit moved a step."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from operator import lt
from typing import Any

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_integer_partitions._lists import WHOLE, L, table
from combgen_integer_partitions._ranks import Ranks, admit
from combgen_integer_partitions._stepper import PartitionStepper

__all__ = ["IntegerPartitions"]


def _largest(value: int | None) -> int | None:
    return None if value is None else combgen.integer("largest", value, 0)


@attrs.frozen
class IntegerPartitions(combgen.RankedCode):
    """All ways to write n as a sum of parts in descending order, padded with zeros to n entries.

    >>> code = IntegerPartitions(n=5)
    >>> " ".join(map(code.format, code))
    '11111 21110 22100 31100 32000 41000 50000'

    The order is after Savage, and starts at all ones. A change (i, j) moves one unit from part i
    to part j.

    It is ranked, and not cyclic.

    Cost: O(n) a step at worst, far less in bulk, and a seek takes O(n). A count, or the first
    rank, takes `n * largest` additions.

    Args:
        n: The sum of the parts.
        largest: The most that a part may be, or None for no bound.
    """

    name = "integer_partitions"
    reuse_small_codes = True
    stepper = PartitionStepper
    change_kind = "transfer"
    cyclic = False

    n: int = combgen.size("The sum of the parts.", maximum=1000)
    largest: int | None = attrs.field(
        default=None,
        converter=_largest,
        metadata={
            "help": "The most that a part may be.  [default: none]",
            "metavar": "M",
            "from_text": int,
        },
    )

    def __attrs_post_init__(self) -> None:
        if self.n and self.largest == 0:
            raise combgen.ParameterError(f"largest must be at least 1 for parts to sum to {self.n}")

    # The objects

    @property
    def width(self) -> int:
        return self.n

    @cached_property
    def alphabet(self) -> int:
        return 1 + (self.n if self.largest is None else min(self.largest, self.n))

    @cached_property
    def count(self) -> int:
        ways = [1] + [0] * self.n
        for part in range(1, self.alphabet):
            admit(ways, part)
        return ways[-1]

    def flaw(self, obj: Object) -> str | None:
        if sum(obj) != self.n:
            return f"sums to {sum(obj)}, not {self.n}"
        if any(map(lt, obj, obj[1:])):
            i = list(map(lt, obj, obj[1:])).index(True)
            return f"is not in descending order: {obj[i]} comes before {obj[i + 1]}"
        return None

    def parse(self, text: str) -> Object:
        """Read an object. It may lack its zeros, and be a sum, as in "2 1 1" or "2+1+1"."""
        words = re.split(r"\s*[\s,+]\s*", text.strip().strip("()[]").strip().removesuffix(","))
        if all(word.isdecimal() and len(word) < 5 for word in words):
            parts = sorted(map(int, words), reverse=True)
            if sum(parts) == self.n and len(parts) <= self.width and parts[-1]:
                return self.coerce(parts + [0] * (self.width - len(parts)))
        return super().parse(text)

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        rest, most = state or (self.n, self.alphabet - 1)
        parts = range(min(rest, 1), min(rest, most) + 1)
        return [(part, (rest - part, min(part, rest - part))) for part in parts]

    @cached_property
    def first(self) -> Object:
        return (1,) * self.n

    # The order

    @cached_property
    def _top(self) -> tuple[int, int, int]:
        """The list that is the whole code, as (kind, m, n)."""
        m = self.alphabet - 1
        return WHOLE if (m, self.n) == (4, 6) else L, m, self.n

    @property
    def _table(self) -> bytes:
        return table()

    @cached_property
    def _ranks(self) -> Ranks:
        return Ranks(*self._top)

    def rank_of(self, obj: Object) -> int:
        return self._ranks.rank_of(obj)

    def object_at(self, rank: int) -> Object:
        return self._ranks.object_at(rank)

    def ranks_of_rows(self, rows: Array) -> Array | None:
        # Each row takes its own path through the lists, so the step rule's loops do the work.
        if not self._are_members(rows).all():
            return None
        rule, ways = PartitionStepper(self, (1,) * self.n, False), self._below[1:]
        return np.frombuffer(rule.ranks(rows.astype(np.int64).tobytes(), ways.tobytes()), np.int64)

    # Verifying

    def _are_members(self, rows: Array) -> Array:
        sums = np.einsum("ij->i", rows, dtype=np.int64)
        good: Array = (sums == self.n) & (rows[:, 1:] <= rows[:, :-1]).all(axis=1)
        return good

    def screen(self, rows: Array) -> Array:
        good = self._are_members(rows)
        moved = np.einsum("ij->i", np.abs(rows[1:] - rows[:-1]), dtype=np.int64)
        good[1:] &= (moved == 2) & good[:-1]
        return good

    @property
    def key_count(self) -> int | None:
        return self.count if self.count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks in lexicographic order: each part passes the partitions with smaller ones.
        if self.key_count is None:
            return super().keys(rows)
        rows = rows[:, : np.count_nonzero((rows > 1).any(axis=0))].astype(np.intp)
        rests = self.n - rows.cumsum(axis=1) + rows
        keys: Array = np.einsum("ij->i", self._below.take(rows * (self.n + 1) + rests))
        return keys

    @cached_property
    def _below(self) -> Array:
        """At [m, n], the number of partitions of n with parts below m."""
        return np.array([[0] * (self.n + 1), *self._ranks.ways], np.int64)
