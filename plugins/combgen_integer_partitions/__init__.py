"""Partitions of a number, one unit moved a step."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from operator import lt
from typing import Any

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_integer_partitions._lists import WHOLE, L, table
from combgen_integer_partitions._rank_rule import ListRanks
from combgen_integer_partitions._ranks import Ranks, admit
from combgen_integer_partitions._stepper import PartitionStepper

__all__ = ["IntegerPartitions"]

MOST_ENTRIES, MOST_UNITS = 1000, 10_000
MOST_COUNTS = 1_000_000  # n times the bound: the size of the table behind the ranks


def _bound(name: str, help: str) -> Any:
    def convert(value: int | None) -> int | None:
        return None if value is None else combgen.integer(name, value, 0)

    metadata = {"help": help, "metavar": "M", "from_text": int}
    return attrs.field(default=None, converter=convert, metadata=metadata)


def _transpose(parts: Iterable[int], length: int) -> Object:
    """Return the lengths of the first columns of a partition's diagram."""
    ends = Counter(parts)
    return tuple(accumulate(ends[size] for size in range(length, 0, -1)))[::-1]


@attrs.frozen(repr=False)
class IntegerPartitions(combgen.RankedCode):
    """All ways to write n as a sum of parts in descending order, padded with zeros to n entries.

    >>> code = IntegerPartitions(n=5)
    >>> " ".join(map(code.format, code))
    '11111 21110 22100 31100 32000 41000 50000'

    The order is after Savage, and starts at all ones. A change (i, j) moves one unit from part i
    to part j. With `parts` or `most_parts`, an object has that many entries, and the order is that
    of `largest` with each diagram transposed.

    It is ranked, and not cyclic.

    Cost: O(n) a step at worst, far less in bulk, and a seek takes O(n). A count, or the first
    rank, takes `n * largest` additions.

    Args:
        n: The sum of the parts: at most 1,000, or 10,000 with `parts` or `most_parts`.
        largest: The most that a part may be, or None for no bound.
        parts: Instead, the exact number of parts.
        most_parts: Instead, the greatest number of parts.
    """

    name = "integer_partitions"
    reuse_small_codes = True
    rank_rule = ListRanks
    stepper = PartitionStepper
    change_kind = "transfer"
    cyclic = False

    n: int = combgen.size("The sum; over 1,000 only with a number of parts.", maximum=MOST_UNITS)
    largest: int | None = _bound("largest", "The most that a part may be.  [default: none]")
    parts: int | None = _bound("parts", "Instead, the exact number of parts.")
    most_parts: int | None = _bound("most_parts", "Instead, the greatest number of parts.")

    def __attrs_post_init__(self) -> None:
        given = {key: m for key, m in self.params.items() if key != "n" and m is not None}
        if len(given) > 1:
            raise combgen.ParameterError(f"give only one of {' and '.join(given)}")
        for key, m in given.items():
            if self.n and m == 0:
                raise combgen.ParameterError(
                    f"{key} must be at least 1 for parts to sum to {self.n}"
                )
        if self._columns is None:
            combgen.integer("n", self.n, maximum=MOST_ENTRIES)
            return
        combgen.integer(
            next(iter(given)), self._columns, maximum=self.n if self._base else MOST_UNITS
        )
        if self._top[1] * self._top[2] > MOST_COUNTS:
            raise combgen.ParameterError(f"n times the parts must be at most {MOST_COUNTS:,}")

    @property
    def params(self) -> dict[str, Any]:
        # Stored files name a code by these, and some releases know only `largest`.
        return {k: v for k, v in super().params.items() if v is not None or "parts" not in k}

    def __repr__(self) -> str:
        params = ", ".join(f"{key}={value!r}" for key, value in self.params.items())
        return f"{type(self).__name__}({params})"

    @property
    def _columns(self) -> int | None:
        """The number of entries, if the diagrams are transposed."""
        return self.most_parts if self.parts is None else self.parts

    @property
    def _base(self) -> int:
        """What each entry has beside the diagram."""
        return int(self.parts is not None)

    # The objects

    @property
    def width(self) -> int:
        return self.n if self._columns is None else self._columns

    @cached_property
    def alphabet(self) -> int:
        _, m, n = self._top
        return 1 + (m if self._columns is None else n + self._base)

    @cached_property
    def count(self) -> int:
        _, m, n = self._top
        ways = [1] + [0] * n
        for part in range(1, m + 1):
            admit(ways, part)
        return ways[-1]

    def flaw(self, obj: Object) -> str | None:
        if sum(obj) != self.n:
            return f"sums to {sum(obj)}, not {self.n}"
        if any(map(lt, obj, obj[1:])):
            i = list(map(lt, obj, obj[1:])).index(True)
            return f"is not in descending order: {obj[i]} comes before {obj[i + 1]}"
        return f"has fewer than {self.parts} parts" if self._base and 0 in obj else None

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
        later = self.width - 1 - place
        parts = range(-(-rest // (later + 1)), min(rest - self._base * later, most) + 1)
        return [(part, (rest - part, min(part, rest - part))) for part in parts]

    @cached_property
    def first(self) -> Object:
        if self._columns is None:
            return (1,) * self.n
        return tuple(self._base + self._top[2] * (i == 0) for i in range(self._columns))

    # The order

    @cached_property
    def _top(self) -> tuple[int, int, int]:
        """The list that is the whole code, as (kind, m, n)."""
        n, bound = (
            self.n - (self.parts or 0),
            self.largest if self._columns is None else self._columns,
        )
        m = n if bound is None else min(bound, n)
        return WHOLE if (m, n) == (4, 6) else L, m, n

    @property
    def _table(self) -> bytes:
        return table()

    @cached_property
    def _ranks(self) -> Ranks:
        return Ranks(*self._top)

    def rank_of(self, obj: Object) -> int:
        if self._columns is not None:
            obj = _transpose((part - self._base for part in obj), self._top[2])
        return self._ranks.rank_of(obj)

    def object_at(self, rank: int) -> Object:
        obj = self._ranks.object_at(rank)
        if self._columns is None:
            return obj
        return tuple(part + self._base for part in _transpose(obj, self._columns))

    # Verifying

    def _are_members(self, rows: Array) -> Array:
        sums = np.einsum("ij->i", rows, dtype=np.int64)
        good: Array = (sums == self.n) & (rows[:, 1:] <= rows[:, :-1]).all(axis=1)
        good &= (rows[:, -1:] >= self._base).all(axis=1)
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
        if self._columns is not None:
            return np.asarray(self.rank(rows))
        rows = rows[:, : np.count_nonzero((rows > 1).any(axis=0))].astype(np.intp)
        rests = self.n - rows.cumsum(axis=1) + rows
        keys: Array = np.einsum("ij->i", self._below.take(rows * (self.n + 1) + rests))
        return keys

    @cached_property
    def _below(self) -> Array:
        """At [m, n], the number of partitions of n with parts below m."""
        return np.array([[0] * (self.n + 1), *self._ranks.ways], np.int64)
