"""A graph as a file lists it, and tests on lists of edges."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from reprlib import repr as brief
from typing import TypeAlias

import attrs

from combgen._pairs.files.source import Source

Pair: TypeAlias = tuple[Hashable, Hashable]


@attrs.define
class ListedGraph:
    form: str  # the format, as in "read as ..."
    edges: list[Pair]
    vertices: Collection[Hashable] = ()  # those declared; a range, if the format numbers them
    arcs: Sequence[Pair] = ()  # those of the edges that have a direction
    ignored: list[str] = attrs.Factory(list)
    doubts: list[str] = attrs.Factory(list)
    unless_simple: str = ""  # why the edges are known only up to their multiplicities
    columns: str = ""  # those that hold the ends, in a table
    is_undirected: bool = False  # whether the file says that some edges have no direction

    @property
    def labels(self) -> list[Hashable]:
        return list(dict.fromkeys((*self.vertices, *labels_of(self.edges))))

    def in_indexes(self) -> tuple[tuple[Hashable, ...], tuple[tuple[int, int], ...]]:
        index = {label: i for i, label in enumerate(self.labels)}
        return tuple(index), tuple((index[u], index[v]) for u, v in self.edges)

    def settle(self, source: Source, simple: bool) -> None:
        """Make sure how often each edge is meant, or refuse the file."""
        source.check_size(len(self.edges))
        if simple:
            edges = self.edges if source.directed else one_way(self.edges)
            kept = [(u, v) for u, v in dict.fromkeys(edges) if u != v]
            if dropped := len(self.edges) - len(kept):
                self.ignored.append(f"parallel edges and loops ({dropped:,})")
            self.vertices, self.edges = self.labels, kept
        elif self.unless_simple:
            raise source.error(self.unless_simple)
        elif not source.directed and (arc := opposed(self.arcs)):
            raise source.error(
                f"the graph is directed, and the two arcs between {brief(arc[0])} and "
                f"{brief(arc[1])} could be one edge or two; --simple makes them one"
            )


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
    around = defaultdict[Hashable, list[Hashable]](list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    waiting = list(around)[:1]
    while waiting:
        waiting += around.pop(waiting.pop(), ())
    return not around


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
    a, b = (ListedGraph("", list(edges)).in_indexes()[1] for edges in (these, those))
    return tally(these) == tally(those) or a == b
