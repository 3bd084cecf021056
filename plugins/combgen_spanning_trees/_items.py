"""A user's own edges as items."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from combgen import Object, ParameterError
from combgen.item_forms import Subset
from combgen_spanning_trees._edges import Edges, as_edges, refuse_matrix, refuse_table


class ChosenEdges(Subset):
    """An edge is two ends, perhaps followed by a key or data; or else a text such as "a-b".

    Going in, its ends may come in either order.
    """

    size_parameter = "edges"

    @classmethod
    def gather(cls, given: Any) -> tuple[Any, ...]:
        if hasattr(given, "is_directed"):
            as_edges(given)  # its edges alone would not show a direction, or a lone vertex
            return super().gather(given.edges)  # in a multigraph, with their keys
        refuse_table(given)
        refuse_matrix(items := super().gather(given))
        return items

    def size(self) -> Edges:
        return self._edges

    def fits(self, code: Any) -> bool:
        return bool(code.edges == self._edges)

    def read(self, value: Any) -> Object:
        return super().read(
            list(map(self._turned, value)) if isinstance(value, Iterable) else value
        )

    def _turned(self, edge: Any) -> Any:
        """Return an edge the other way round, if just so its ends are those of an item."""
        try:
            (ends,) = as_edges([_ends(edge)])
        except ParameterError:
            return edge
        if ends in self._pairs or ends[::-1] not in self._pairs:
            return edge
        if isinstance(edge, str):
            return "-".join(edge.split("-")[::-1]) if "-" in edge else edge[::-1]
        u, v, *rest = edge
        return [v, u, *rest] if isinstance(edge, list) else (v, u, *rest)

    @cached_property
    def _edges(self) -> Edges:
        return as_edges(map(_ends, self.items))

    @cached_property
    def _pairs(self) -> set[Any]:
        return set(self._edges)


def _ends(edge: Any) -> Any:
    if isinstance(edge, str):
        ends = edge.split("-") if "-" in edge else list(edge)
        if len(ends) != 2 or not all(ends):
            raise ParameterError(f"an edge in text must be like 'a-b', not {edge[:60]!r}")
        return ends
    return tuple(edge)[:2] if isinstance(edge, Iterable) else edge
