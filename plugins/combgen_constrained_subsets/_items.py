"""Conflicts between a user's own items."""

from __future__ import annotations

import reprlib
from typing import Any

from combgen import ParameterError, index_pairs
from combgen.item_forms import Counts


class ConflictingItems(Counts):
    """Pairs and graphs name items. A graph as the items gives its vertices and its conflicts."""

    def size(self) -> int:
        return len(self.items)

    def in_indexes(self, given: Any, params: dict[str, Any]) -> dict[str, Any]:
        pairs = index_pairs("conflicts", params.get("conflicts", ()), self, directed=False)
        if hasattr(given, "is_directed"):
            pairs += index_pairs("conflicts", given, self, directed=False)
        for a, b in pairs:
            if a == b:
                raise ParameterError(f"{reprlib.repr(self.items[a])} is in conflict with itself")
        return {**params, "conflicts": pairs}
