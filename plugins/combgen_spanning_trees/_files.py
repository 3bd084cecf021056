"""A graph from a file, which must not declare a vertex that has no edge."""

from __future__ import annotations

import os
import reprlib
from collections.abc import Hashable, Sequence

import combgen
from combgen_spanning_trees._edges import Edges


def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    simple: bool = False,
    columns: str | Sequence[int | str] | None = None,
) -> Edges:
    """Return the edges in a graph file, as pairs of labels.

    `path`, `format`, `simple` and `columns` are as for `combgen.read_pairs`.

    Cost: the whole file is held in memory.

    Raises:
        combgen.FormatError: The file fits no format, or two with different graphs, or has a vertex
            without an edge.
    """
    return edges_of(*combgen.read_pairs(path, format, simple=simple, columns=columns))


def edges_of(labels: Sequence[Hashable], pairs: Sequence[tuple[int, int]]) -> Edges:
    met = {end for pair in pairs for end in pair}
    for i, label in enumerate(labels if len(labels) > 1 else ()):
        if i not in met:
            shown = reprlib.repr(label)
            raise combgen.FormatError(f"the graph is not connected: {shown} has no edge")
    return tuple((labels[u], labels[v]) for u, v in pairs)
