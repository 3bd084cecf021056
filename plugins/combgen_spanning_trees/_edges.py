"""Taking a graph from the user: as pairs, or from networkx."""

from __future__ import annotations

import reprlib
from collections.abc import Hashable, Iterable, Sequence, Sized
from itertools import islice
from numbers import Number
from typing import Any, TypeAlias

import numpy as np

from combgen import ParameterError
from combgen.item_forms import ItemForm

Edges: TypeAlias = tuple[tuple[Hashable, Hashable], ...]

MOST_EDGES = 10_000

_MATRIX_ADVICE = "pass pairs (u, v), or a graph such as networkx.from_numpy_array(matrix)"


def as_edges(graph: Any) -> Edges:
    """Return pairs of labels, or a networkx graph, as a tuple of pairs."""
    is_networkx = hasattr(graph, "is_directed")
    if is_networkx and graph.is_directed():
        raise ParameterError("the graph is directed; pass graph.to_undirected()")
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise ParameterError(f"edges must be pairs of labels or a graph, not {reprlib.repr(graph)}")
    refuse_table(graph)
    given: Any = graph
    rows = tuple(islice(given.edges() if is_networkx else given, MOST_EDGES + 1))
    if len(rows) > 2:  # two pairs are two edges
        refuse_matrix(rows)
    edges = tuple(map(_pair, rows))
    if len(edges) > MOST_EDGES:
        raise ParameterError(f"the graph must have at most {MOST_EDGES:,} edges")
    if is_networkx and len(given) > 1:
        for vertex in given:
            if not given[vertex]:
                raise ParameterError(f"the graph is not connected: {vertex!r} has no edge")
    return edges


def refuse_table(graph: Any) -> None:
    """Refuse a DataFrame or a sparse matrix: going through one does not give edges."""
    if hasattr(graph, "columns") or hasattr(graph, "nnz"):
        raise ParameterError(f"a {type(graph).__name__} is no list of edges; {_MATRIX_ADVICE}")


def refuse_matrix(rows: Sequence[Any]) -> None:
    """Refuse a square of numbers that may be an adjacency matrix rather than edges with data."""
    order = len(rows)
    if order < 2 or not all(isinstance(row, Sized) and len(row) == order for row in rows):
        return
    if not all(isinstance(x, Number | np.bool_) for row in rows for x in row):
        return
    square = np.array([list(row) for row in rows])
    is_symmetric, is_hollow = np.array_equal(square, square.T), not square.diagonal().any()
    if order == 2:
        is_matrix = is_hollow and not isinstance(rows[0], tuple)
    else:
        is_matrix = order > 4 or is_symmetric or is_hollow or {0, 1}.issuperset(square.flat)
    if is_matrix:
        raise ParameterError(f"the edges look like an adjacency matrix; {_MATRIX_ADVICE}")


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
    return ItemForm.key(label.item() if isinstance(label, np.generic) else label)
