"""What the code needs to know about a multigraph."""

from __future__ import annotations

import heapq
import reprlib
from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from random import Random

from combgen import Object, ParameterError
from combgen_spanning_trees._edges import Edges

MOST_CYCLES = 1_000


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
        reached = self._paths(range(len(self.ends)))
        if len(reached) < self.order:
            apart = next(v for v in range(self.order) if v not in reached)
            a, b = (reprlib.repr(self._labels[v]) for v in (0, apart))
            raise ParameterError(f"the graph is not connected: no path leads from {a} to {b}")
        if (spare := len(self.ends) - self.order + 1) > MOST_CYCLES:
            raise ParameterError(
                f"the graph must have at most {MOST_CYCLES:,} edges more than a tree, not {spare:,}"
            )

    def forest(self, edges: Iterable[int]) -> Object:
        """Return the edges that close no cycle with those before them."""
        leader, kept = list(range(self.order)), []
        for edge in edges:
            u, v = self.ends[edge]
            while leader[u] != u:
                leader[u] = u = leader[leader[u]]
            while leader[v] != v:
                leader[v] = v = leader[leader[v]]
            if u != v:
                leader[u] = v
                kept.append(edge)
        return tuple(kept)

    def cycles(self, tree: Object) -> dict[int, int]:
        """Return, for each other edge but loops, the mask of its path in the tree."""
        path, inside = self._paths(tree), set(tree)
        others = ((edge, u, v) for edge, (u, v) in enumerate(self.ends) if edge not in inside)
        return {edge: path[u] ^ path[v] for edge, u, v in others if u != v}

    def _paths(self, edges: Iterable[int]) -> dict[int, int]:
        """Return, for each vertex that these edges join to vertex 0, the mask of a path."""
        allowed, path, reached = set(edges), {0: 0}, [0]
        for u in reached:
            for v, edge in self._around[u]:
                if edge in allowed and v not in path:
                    path[v] = path[u] | 1 << edge
                    reached.append(v)
        return path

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

    def random_tree(self, rng: Random) -> Object:
        """Draw a uniform spanning tree by Wilson's loop-erased walks."""
        joined, exits = {0}, {}
        for start in range(self.order):
            u = start
            while u not in joined:
                exits[u] = rng.choice(self._around[u])
                u = exits[u][0]
            u = start
            while u not in joined:
                joined.add(u)
                u = exits[u][0]
        return tuple(sorted(edge for _, edge in exits.values()))
