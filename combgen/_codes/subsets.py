"""The base class of families of subsets."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from operator import lt
from typing import Any, ClassVar

from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.lazy_numpy import np
from combgen._support.text import in_braces
from combgen.item_forms import ItemForm, Subset


class SubsetCode(Code):
    """Sets of `width` elements of `range(alphabet)`, in ascending order.

    A step exchanges one element, and its change is (removed, added).

    A subclass defines `name`, `width`, `alphabet`, `first` and the order.
    """

    change_kind = "exchange"
    item_form: ClassVar[type[ItemForm]] = Subset
    _entry_noun = ("element", "elements")

    @cached_property
    def count(self) -> int:
        return math.comb(self.alphabet, self.width)

    def flaw(self, obj: Object) -> str | None:
        return None if all(map(lt, obj, obj[1:])) else "is not strictly ascending"

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        ones, least = state or 0, self.width - (self.alphabet - 1 - place)
        return [(bit, ones + bit) for bit in (0, 1) if least <= ones + bit <= self.width]

    def screen(self, rows: Array) -> Array:
        good: Array = np.asarray((rows[:, 1:] > rows[:, :-1]).all(axis=1))
        both = np.sort(np.hstack((rows[1:], rows[:-1])), axis=1, kind="stable")
        good[1:] &= (both[:, 1:] == both[:, :-1]).sum(axis=1) == self.width - 1
        return good

    @cached_property
    def key_count(self) -> int | None:
        count = math.comb(self.alphabet, self.width)
        return count if count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks in colexicographic order.
        if self.key_count is None:
            return super().keys(rows)
        places = np.arange(self.width)
        keys: Array = self._colex_terms[places, rows - places].sum(axis=1)
        return keys

    @cached_property
    def _colex_terms(self) -> Array:
        """At [i, d], the number of sets that come earlier because element i is i + d."""
        slack = self.alphabet - self.width + 1
        terms = [[math.comb(i + d, i + 1) for d in range(slack)] for i in range(self.width)]
        return np.array(terms, np.int64).reshape(self.width, slack)

    def _entries_of_set(self, elements: Object) -> Object:
        return elements

    def _entries_in(self, text: str) -> Object:
        """In braces, the elements may come in any order."""
        entries = super()._entries_in(text)
        return tuple(sorted(entries)) if in_braces(text) else entries
