"""A graph as a file lists it, and tests on lists of edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from reprlib import repr as brief
from typing import TypeAlias

import attrs

from combgen_spanning_trees._files.source import Source
from combgen_spanning_trees._graph import Graph

Pair: TypeAlias = tuple[Hashable, Hashable]


@attrs.define
class ListedGraph:
    form: str  # the format, as in "read as ..."
    edges: list[Pair]
    vertices: Collection[Hashable] = ()  # those that the file declares
    arcs: Sequence[Pair] = ()  # those of the edges that have a direction
    ignored: list[str] = attrs.Factory(list)
    doubts: list[str] = attrs.Factory(list)
    unless_simple: str = ""  # why the edges are known only up to their multiplicities
    columns: str = ""  # those that hold the ends, in a table

    def settle(self, source: Source, simple: bool) -> None:
        """Make it an undirected multigraph that its edges describe in full, or refuse it."""
        source.check_size(len(self.edges))
        if not self.edges and not self.vertices:
            raise source.error("it holds no edges and no vertices")
        if simple:
            kept = [(u, v) for u, v in dict.fromkeys(one_way(self.edges)) if u != v]
            if dropped := len(self.edges) - len(kept):
                self.ignored.append(f"parallel edges and loops ({dropped:,})")
            self.vertices, self.edges = self.vertices or labels_of(self.edges), kept
        elif self.unless_simple:
            raise source.error(self.unless_simple)
        elif arc := opposed(self.arcs):
            raise source.error(
                f"the graph is directed, and the two arcs between {brief(arc[0])} and "
                f"{brief(arc[1])} could be one edge or two; --simple makes them one"
            )
        met = set(labels_of(self.edges))
        if met or len(self.vertices) > 1:
            for vertex in self.vertices:
                if vertex not in met:
                    raise source.error(f"the graph is not connected: {brief(vertex)} has no edge")


def two_sided(graph: ListedGraph) -> ListedGraph:
    """Give each column its own vertices."""
    graph.edges = [(("left", u), ("right", v)) for u, v in graph.edges]
    return graph


def labels_of(edges: Iterable[Pair]) -> list[Hashable]:
    return list(dict.fromkeys(label for edge in edges for label in edge))


def tally(edges: Iterable[Pair]) -> Counter[frozenset[Hashable]]:
    """Count the edges between each two vertices."""
    return Counter(map(frozenset, edges))


def is_simple(edges: Sequence[Pair]) -> bool:
    return all(len(ends) == 2 and times == 1 for ends, times in tally(edges).items())


def is_connected(edges: Iterable[Pair]) -> bool:
    graph = Graph(tuple(edges))
    return len(graph.tree) == graph.order - 1


def is_symmetric(arcs: Sequence[Pair]) -> bool:
    return Counter(arcs) == Counter((v, u) for u, v in arcs)


def opposed(arcs: Sequence[Pair]) -> Pair | None:
    """Return an arc whose reverse is there too."""
    present = set(arcs)
    return next(((u, v) for u, v in arcs if u != v and (v, u) in present), None)


def one_way(arcs: Sequence[Pair]) -> list[Pair]:
    """Return the edges of symmetric arcs, each in the direction that comes first."""
    first: dict[frozenset[Hashable], Pair] = {}
    return [arc for arc in arcs if first.setdefault(frozenset(arc), arc) == arc]


def same_graph(these: Sequence[Pair], those: Sequence[Pair]) -> bool:
    """Tell whether two lists differ only in their order, or only in their labels."""
    return tally(these) == tally(those) or Graph(tuple(these)).ends == Graph(tuple(those)).ends
