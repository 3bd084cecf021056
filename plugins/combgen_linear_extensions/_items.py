"""Dependencies between a user's own items."""

from __future__ import annotations

from typing import Any

from combgen import index_pairs
from combgen.item_forms import Indexes
from combgen_linear_extensions._pairs import refuse_a_cycle


class Tasks(Indexes):
    """Pairs and graphs name items. A DiGraph as the items gives its vertices and its pairs."""

    def size(self) -> int:
        return len(self.items)

    def in_indexes(self, given: Any, params: dict[str, Any]) -> dict[str, Any]:
        pairs = index_pairs("before", params.get("before", ()), self, directed=True)
        if hasattr(given, "is_directed"):
            pairs += index_pairs("before", given, self, directed=True)
        refuse_a_cycle(pairs, self.items)
        return {**params, "before": pairs}
