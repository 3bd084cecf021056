"""Taking a graph from the user: as pairs, or from networkx."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from combgen import ParameterError

Edges: TypeAlias = tuple[tuple[Hashable, Hashable], ...]

MOST_EDGES = 10_000


def as_edges(graph: Any) -> Edges:
    """Return pairs of labels, or a networkx graph, as a tuple of pairs."""
    is_networkx = hasattr(graph, "is_directed")
    if is_networkx and graph.is_directed():
        raise ParameterError("the graph is directed; pass graph.to_undirected()")
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise ParameterError(f"edges must be pairs of labels or a graph, not {reprlib.repr(graph)}")
    given: Any = graph
    edges = tuple(map(_pair, islice(given.edges() if is_networkx else given, MOST_EDGES + 1)))
    if len(edges) > MOST_EDGES:
        raise ParameterError(f"the graph must have at most {MOST_EDGES:,} edges")
    if is_networkx and len(given) > 1:
        for vertex in given:
            if not given[vertex]:
                raise ParameterError(f"the graph is not connected: {vertex!r} has no edge")
    return edges


def _pair(edge: Any) -> tuple[Hashable, Hashable]:
    try:
        u, v = map(_plain, edge)
        hash((u, v))
    except (TypeError, ValueError):
        raise ParameterError(f"an edge must be two labels, not {reprlib.repr(edge)}") from None
    return u, v


def _plain(label: Any) -> Any:
    if isinstance(label, tuple):
        return tuple(map(_plain, label))
    return label.item() if isinstance(label, np.generic) else label
