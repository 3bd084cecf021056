"""A user's items as the symbols of a multiset."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from combgen import ParameterError, integer
from combgen.item_forms import Indexes


class Symbols(Indexes):
    """Equal items are one symbol, and the first of them stands for all."""

    def __init__(self, items: tuple[Any, ...]) -> None:
        try:
            keys = list(map(self.key, items))
            firsts = dict(zip(reversed(keys), reversed(items), strict=True))
            counted = [(firsts[key], count) for key, count in Counter(keys).items()]
        except TypeError:
            counted = self._compare(items)
        super().__init__(tuple(symbol for symbol, _ in counted))
        self._counts = tuple(count for _, count in counted)

    @classmethod
    def gather(cls, given: Any) -> tuple[Any, ...]:
        if isinstance(given, Counter):
            for item, count in given.items():
                integer(f"the count of {item!r}", count, 0)
            return super().gather(given.elements())
        if isinstance(given, Mapping) and _may_be_counts(given.values()):
            raise ParameterError(
                "the values of a mapping may be counts or not: give Counter(mapping) if they "
                "are, and list(mapping) for each key once"
            )
        if _is_labelled_series(given) and _may_be_counts(given):
            raise ParameterError(
                "the values of a Series with labels may be counts or items: give "
                "Counter(series.to_dict()) if they are counts, and list(series) if they are items"
            )
        return super().gather(given)

    def size(self) -> tuple[int, ...]:
        return self._counts

    def fits(self, code: Any) -> bool:
        return bool(code.counts == self._counts)

    def _compare(self, items: tuple[Any, ...]) -> list[tuple[Any, int]]:
        """Count items that have no hash."""
        counted = []
        while items:
            symbol = items[0]
            others = tuple(item for item in items if not self.same(item, symbol))
            counted.append((symbol, len(items) - len(others)))
            items = others
        return counted


def _may_be_counts(values: Iterable[Any]) -> bool:
    return any(isinstance(count, Integral) and count != 1 for count in values)


def _is_labelled_series(given: Any) -> bool:
    """Tell whether its labels are more than the numbers of a table's rows."""
    if not hasattr(given, "iloc") or hasattr(given, "columns"):
        return False
    return given.index.dtype.kind not in "iu" or bool(given.index.name) or given.name == "count"
