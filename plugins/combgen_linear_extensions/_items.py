"""Dependencies between a user's own items."""

from __future__ import annotations

from typing import Any

from combgen import ObjectError, ParameterError
from combgen.item_forms import Indexes
from combgen_linear_extensions._pairs import is_graph, pairs_in, refuse_a_cycle, vertices_in


class Tasks(Indexes):
    """Pairs and graphs name items. A DiGraph as the items gives its vertices and its pairs."""

    def size(self) -> int:
        return len(self.items)

    def in_indexes(self, given: Any, params: dict[str, Any]) -> dict[str, Any]:
        pairs = []
        for source in (given if is_graph(given) else (), params.get("before", ())):
            for vertex in vertices_in(source):
                self._index(vertex)
            pairs += [(self._index(a), self._index(b)) for a, b in pairs_in(source)]
        refuse_a_cycle(tuple(pairs), self.items)
        return {**params, "before": pairs}

    def _index(self, item: Any) -> int:
        try:
            return self.indexes([item])[0]
        except ObjectError as error:
            raise ParameterError(f"before must name items: {error}") from None
