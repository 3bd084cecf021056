"""The base class of families of digit strings."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable
from functools import cached_property
from operator import lt
from typing import Any, ClassVar

from combgen._codes.code import Code
from combgen._protocols import Array, Change, Object
from combgen._support.lazy_numpy import np
from combgen.item_forms import Choices, ItemForm


class DigitCode(Code):
    """Strings of digits. A step adds to one digit, and its change is (position, amount).

    By default every string within the bounds is a member, and the amount is 1 or -1.

    A subclass defines `name`, `bounds`, `first` and the order, and `is_step` for other amounts.
    """

    change_kind = "add"
    item_form: ClassVar[type[ItemForm]] = Choices
    _entry_noun = ("digit", "digits")

    @property
    @abstractmethod
    def bounds(self) -> tuple[int, ...]:
        """For each position, one more than its largest digit."""

    @cached_property
    def width(self) -> int:
        return len(self.bounds)

    @cached_property
    def alphabet(self) -> int:
        return max(self.bounds, default=1)

    @cached_property
    def count(self) -> int:
        return math.prod(self.bounds)

    def flaw(self, obj: Object) -> str | None:
        if all(map(lt, obj, self.bounds)):
            return None
        at = list(map(lt, obj, self.bounds)).index(False)
        return f"has {obj[at]} at position {at}, where the most is {self.bounds[at] - 1}"

    def change_between(self, a: Object, b: Object) -> Change | None:
        change = super().change_between(a, b)
        if change is None or self._ruleset.declared_kind != "add" or self.is_step(a, *change):
            return change
        return None

    def is_step(self, obj: Object, position: int, amount: int) -> bool:
        """Tell whether adding `amount` at `position`, which gives another member, is one step."""
        return abs(amount) == 1

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        return ((digit, None) for digit in range(self.bounds[place]))

    def screen(self, rows: Array) -> Array:
        good: Array = np.asarray((rows < self.bounds).all(axis=1))
        good[1:] &= np.abs(np.diff(rows, axis=0)).sum(axis=1) == 1
        return good

    @cached_property
    def key_count(self) -> int | None:
        count = math.prod(self.bounds)
        return count if count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        if self.key_count is None:
            return super().keys(rows)
        keys: Array = rows @ np.cumprod((1, *self.bounds), dtype=np.int64)[:-1]
        return keys
