"""The base class of families of different elements in order."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any, ClassVar

from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.lazy_numpy import np
from combgen.item_forms import Indexes, ItemForm


class ArrangementCode(Code):
    """Sequences of `width` different elements of `range(alphabet)`.

    A subclass defines `name`, `width`, `alphabet`, `first` and the order. It also says what a
    change is, by a `change_kind` or by `mutate` and `change_between`.
    """

    item_form: ClassVar[type[ItemForm]] = Indexes

    @cached_property
    def count(self) -> int:
        return math.perm(self.alphabet, self.width)

    def flaw(self, obj: Object) -> str | None:
        return None if len(set(obj)) == len(obj) else "repeats an element"

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        used = state or 0  # a bit for each element
        return [(i, used | 1 << i) for i in range(self.alphabet) if not used >> i & 1]

    @cached_property
    def key_count(self) -> int | None:
        count = math.perm(self.alphabet, self.width)
        return count if count < 1 << 62 else None

    def keys(self, rows: Array) -> Array:
        # The ranks in lexicographic order.
        if self.key_count is None:
            return super().keys(rows)
        keys, columns = np.zeros(len(rows), np.int64), rows.T.copy()
        for i, column in enumerate(columns):
            digits = column - (columns[:i] < column).sum(axis=0, dtype=np.int8)
            keys = keys * (self.alphabet - i) + digits
        return keys
