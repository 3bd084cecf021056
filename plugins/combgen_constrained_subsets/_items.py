"""Conflicts between a user's own items."""

from __future__ import annotations

import reprlib
from typing import Any

from combgen import ObjectError, ParameterError
from combgen.item_forms import Counts
from combgen_constrained_subsets._parameters import is_graph, pairs_in


class ConflictingItems(Counts):
    """Pairs and graphs name items. A graph as the items gives its vertices and its conflicts."""

    def size(self) -> int:
        return len(self.items)

    def in_indexes(self, given: Any, params: dict[str, Any]) -> dict[str, Any]:
        pairs = []
        for source in (given if is_graph(given) else (), params.get("conflicts", ())):
            for vertex in source if is_graph(source) else ():
                self._index(vertex)
            pairs += [tuple(map(self._index, pair)) for pair in pairs_in(source)]
        for a, b in pairs:
            if a == b:
                raise ParameterError(f"{reprlib.repr(self.items[a])} is in conflict with itself")
        return {**params, "conflicts": pairs}

    def _index(self, item: Any) -> int:
        try:
            return self.indexes([item])[0]
        except ObjectError as error:
            raise ParameterError(f"conflicts must name items: {error}") from None
