"""What the code needs to know about a multigraph."""

from __future__ import annotations

import heapq
import reprlib
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from combgen import Object, ParameterError
from combgen_spanning_trees._edges import Edges

# Counting is slow if a graph has both many vertices and many cycles.
FEW_VERTICES = 300
MOST_CYCLES = 2_000


class Graph:
    """The edges' ends as numbers, given in the order that labels appear."""

    def __init__(self, edges: Edges) -> None:
        self._labels = list(dict.fromkeys(label for edge in edges for label in edge))
        number = {label: i for i, label in enumerate(self._labels)}
        self.ends = [(number[u], number[v]) for u, v in edges]
        self.order = max(len(number), 1)  # no edges: one vertex
        # For each vertex, its neighbours and the edges to them. No tree has a loop.
        self._around: list[list[tuple[int, int]]] = [[] for _ in range(self.order)]
        for edge, (u, v) in enumerate(self.ends):
            if u != v:
                self._around[u].append((v, edge))
                self._around[v].append((u, edge))

    def check(self) -> None:
        if len(self.tree) < self.order - 1:
            parts = _Parts(self, self.tree)
            apart = next(v for v in range(self.order) if parts.leader(v) != parts.leader(0))
            a, b = (reprlib.repr(self._labels[v]) for v in (0, apart))
            raise ParameterError(f"the graph is not connected: no path leads from {a} to {b}")
        if self.order > FEW_VERTICES and (spare := len(self.ends) - self.order + 1) > MOST_CYCLES:
            raise ParameterError(
                f"a graph with over {FEW_VERTICES} vertices must have "
                f"at most {MOST_CYCLES:,} edges more than a tree, not {spare:,}"
            )

    def forest(self, edges: Iterable[int]) -> Object:
        """Return the edges that close no cycle with those before them."""
        return tuple(_Parts(self, edges).forest)

    def contracted(self, edges: Iterable[int]) -> list[tuple[int, int]]:
        """Return the ends that all edges have, once these are contracted."""
        leader = _Parts(self, edges).leader
        return [(leader(u), leader(v)) for u, v in self.ends]

    @cached_property
    def tree(self) -> Object:
        """The first spanning tree."""
        return self.forest(range(len(self.ends)))

    @cached_property
    def chords(self) -> Object:
        """The edges outside `tree`, but for loops."""
        inside = set(self.tree)
        return tuple(e for e, (u, v) in enumerate(self.ends) if u != v and e not in inside)

    @cached_property
    def outline(self) -> Object:
        """The edges met on a walk round `tree`: each of its own twice, and a chord at each end.

        A chord's cycle has the tree's edges that are met just once between the chord's ends.
        """
        inside, met = set(self.tree), []
        path = [(-1, iter(self._around[0]))]  # the edge into each vertex, and its ways still to go
        while path:
            entry, ways = path[-1]
            for v, edge in ways:
                if edge != entry:
                    met.append(edge)
                    if edge in inside:
                        path.append((edge, iter(self._around[v])))
                        break
            else:
                met.append(path.pop()[0])
        return tuple(met[:-1])

    def bridges_and_series(self) -> tuple[list[int], list[list[int]]]:
        """Return the edges on no cycle, and the others but loops, grouped by their cycles."""
        number = {chord: i for i, chord in enumerate(self.chords)}
        cycles = dict.fromkeys(self.tree, 0)  # a mask of the chords whose cycles have the edge
        met_once = 0
        for edge in self.outline:
            if edge in number:
                met_once ^= 1 << number[edge]
            else:
                cycles[edge] ^= met_once
        series, shared = [[chord] for chord in self.chords], dict[int, list[int]]()
        for edge, mask in cycles.items():
            if mask.bit_count() == 1:
                series[mask.bit_length() - 1].append(edge)
            else:
                shared.setdefault(mask, []).append(edge)
        bridges = shared.pop(0, [])
        return bridges, [*series, *shared.values()]

    def count_some_trees(self) -> int:
        """Count the trees in which each vertex hangs from one that a search finds before it.

        If they are few, then few vertices have a choice. Without those the graph is a forest,
        so `count_trees` is quick.
        """
        found, queue, count = {0: 0}, [0], 1
        for u in queue:
            for v, _ in self._around[u]:
                if v not in found:
                    found[v] = len(queue)
                    queue.append(v)
            count *= sum(found[v] < found[u] for v, _ in self._around[u]) or 1
        return count

    def count_trees(self) -> int:
        """Return the determinant of the matrix-tree theorem, by exact elimination.

        The Laplacian is kept as a weighted graph. Taking the vertex of least degree first
        keeps it sparse.
        """
        weights = {u: dict[int, Fraction]() for u in range(self.order)}
        for u, around in enumerate(self._around):
            for v, _ in around:
                weights[u][v] = weights[u].get(v, Fraction()) + 1
        heap = sorted((len(row), u) for u, row in weights.items())
        determinant = Fraction(1)
        while len(weights) > 1:
            degree, u = heapq.heappop(heap)
            if u not in weights or degree != len(weights[u]):
                continue
            row = weights.pop(u)
            pivot = sum(row.values())
            determinant *= pivot
            shares = {v: weight / pivot for v, weight in row.items()}
            for v, w in combinations(row, 2):
                weights[v][w] = weights[w][v] = weights[v].get(w, 0) + shares[v] * row[w]
            for v in row:
                del weights[v][u]
                heapq.heappush(heap, (len(weights[v]), v))
        return int(determinant)


class _Parts:
    """The sets of vertices that some edges join, and a forest of those edges."""

    def __init__(self, graph: Graph, edges: Iterable[int]) -> None:
        self._above = list(range(graph.order))
        self.forest = []
        for edge in edges:
            u, v = graph.ends[edge]
            u, v = self.leader(u), self.leader(v)
            if u != v:
                self._above[u] = v
                self.forest.append(edge)

    def leader(self, u: int) -> int:
        """Return the vertex that stands for this one's set."""
        above = self._above
        while above[u] != u:
            above[u] = above[above[u]]
            u = above[u]
        return u
