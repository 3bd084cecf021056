"""Compositions of a number, with bounds on the parts."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from operator import gt
from typing import Any, NamedTuple

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen.item_forms import Counts
from combgen_compositions import _limits
from combgen_compositions._fillings import Bounded, Free, fillings
from combgen_compositions._rank_rule import PartRanks
from combgen_compositions._stepper import Transfers

__all__ = ["Compositions"]


class _Prefix(NamedTuple):
    length: int
    rest: int  # the units still to place
    later: Free | Bounded  # the counts for the parts after the next one


class _WithReplacement(Counts):
    size_parameter = "parts"


@attrs.frozen
class Compositions(combgen.PrefixCode):
    """All ways to write a total as an ordered sum of parts, each from 0 up to a bound.

    >>> code = Compositions(total=3, parts=3, largest=2)
    >>> " ".join(map(code.format, code))
    '012 021 120 111 102 201 210'

    This is `mixed_radix` without the strings of other sums. A change (i, j) moves one unit
    from part i to part j.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(parts). Where a bound is below the total, a
    count or a rank takes up to `total * parts` additions.

    Args:
        total: The sum of the parts.
        parts: The number of parts.
        largest: One bound for every part, a sequence with one for each, or None for no bound.
    """

    name = "compositions"
    reuse_small_codes = True
    rank_rule = PartRanks
    stepper = Transfers
    change_kind = "transfer"
    item_form = _WithReplacement

    total: int = combgen.size("The sum of the parts.", maximum=_limits.MOST_UNITS)
    parts: int = combgen.size("The number of parts.", maximum=_limits.MOST_PARTS)
    largest: tuple[int, ...] | int | None = attrs.field(
        default=None,
        converter=_limits.checked,
        metadata={
            "help": "One bound for every part, or one for each, as in 2,3,4.  [default: none]",
            "metavar": "B[,...]",
            "from_text": _limits.from_text,
        },
    )

    def __attrs_post_init__(self) -> None:
        self._bounds  # noqa: B018 (it raises if the parameters do not fit together)

    # The objects

    @cached_property
    def _bounds(self) -> tuple[int, ...]:
        return _limits.bounds_of(self.total, self.parts, self.largest)

    @cached_property
    def _places(self) -> list[int]:
        """The positions whose bound is above 0."""
        return [i for i, bound in enumerate(self._bounds) if bound]

    @cached_property
    def _space(self) -> list[int]:
        """The sum of the bounds from each position on."""
        return list(accumulate(reversed(self._bounds), initial=0))[::-1]

    @property
    def width(self) -> int:
        return self.parts

    @cached_property
    def alphabet(self) -> int:
        return max(self._bounds, default=0) + 1

    def flaw(self, obj: Object) -> str | None:
        if sum(obj) != self.total:
            return f"sums to {sum(obj)}, not {self.total}"
        if isinstance(self.largest, tuple) and any(map(gt, obj, self._bounds)):
            i = list(map(gt, obj, self._bounds)).index(True)
            return f"has {obj[i]} at position {i}, where the most is {self._bounds[i]}"
        return None

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        used = state or 0
        return ((part, used + part) for part in self._values(place, self.total - used))

    @cached_property
    def first(self) -> Object:
        return self._end(0)

    @cached_property
    def last(self) -> Object:
        return self._end(-1)

    def _end(self, which: int) -> Object:
        entries, rest = [], self.total
        for i in range(self.parts):
            entries.append(self._values(i, rest)[which])
            rest -= entries[-1]
        return tuple(entries)

    def _values(self, i: int, rest: int) -> range:
        """Return the values of part i in order, where it and the later parts hold `rest`."""
        values = range(max(rest - self._space[i + 1], 0), min(rest, self._bounds[i]) + 1)
        return values[::-1] if (self.total - rest) & 1 else values

    # Ranks. Where the parts are more than half full, it is quicker to count the units they lack.

    @cached_property
    def _lacking(self) -> bool:
        return 2 * self.total > self._space[0]

    def _units(self, i: int, held: int) -> int:
        """Return the units to count where the parts from i on hold so many."""
        return self._space[i] - held if self._lacking else held

    @cached_property
    def count_at_least(self) -> int:
        # Up to half full, more units have no fewer ways.
        units = min(self._units(0, self.total), 100_000 // (len(self._places) + 1))
        counts = fillings(self._bounds, units)
        return counts.at_most(units) - counts.at_most(units - 1)

    def empty_prefix(self) -> _Prefix:
        return self._empty_prefix

    @cached_property
    def _empty_prefix(self) -> _Prefix:
        return _Prefix(0, self.total, fillings(self._bounds[1:], self._units(0, self.total)))

    def choices(self, prefix: _Prefix) -> range:
        return self._values(prefix.length, prefix.rest)

    def extend(self, prefix: _Prefix, entry: int) -> _Prefix:
        i, rest = prefix.length + 1, prefix.rest - entry
        return _Prefix(i, rest, prefix.later.without(self._bounds[i], self._units(i, rest)))

    def completions(self, prefix: _Prefix, k: int) -> int:
        i, rest, later = prefix
        values = self._values(i, rest)
        a, b = self._units(i + 1, rest - values[0]), self._units(i + 1, rest - values[k - 1])
        return later.at_most(max(a, b)) - later.at_most(min(a, b) - 1)

    # Verifying

    def screen(self, rows: Array) -> Array:
        sums = np.einsum("ij->i", rows, dtype=np.int64)
        moved = np.einsum("ij->i", np.abs(rows[1:] - rows[:-1]), dtype=np.int64)
        good: Array = sums == self.total
        if isinstance(self.largest, tuple):
            good &= (rows <= np.array(self._bounds, rows.dtype)).all(axis=1)
        good[1:] &= (moved == 2) & good[:-1]
        return good

    @cached_property
    def key_count(self) -> int | None:
        return self.count if self.count_at_least < 1 << 62 and self.count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks in lexicographic order, of the units held or of those lacking.
        if self.key_count is None:
            return super().keys(rows)
        table = self._fewer
        units = (np.array(self._bounds) - rows if self._lacking else rows)[:, self._places]
        cells = np.arange(1, len(table) + 1) * table.shape[1] - 1 - units.cumsum(axis=1, dtype=int)
        keys: Array = np.einsum("ij->i", table.take(cells + units) - table.take(cells))
        return keys

    @cached_property
    def _fewer(self) -> Array:
        """At [i, s], the ways for the parts after `_places[i]` to have fewer than s units.

        An entry may wrap round, but the differences that are taken are small, so exact.
        """
        table = np.ones((len(self._places), self._units(0, self.total) + 1), np.int64)
        for i in range(len(table) - 1, 0, -1):
            span, sums = self._bounds[self._places[i]] + 1, table[i].cumsum()
            table[i - 1] = sums
            table[i - 1, span:] -= sums[:-span]
        return np.pad(table, ((0, 0), (1, 0)))
