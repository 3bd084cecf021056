"""A linear score, by meeting in the middle (Horowitz and Sahni, 1974).

The sums of the later entries are listed and sorted, node by node from the end, and equal ones are
merged. Each sum of the earlier entries is then looked up there. Whole numbers of a small range have
so few sums that the lists reach the root.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from combgen._protocols import Array
from combgen._score.diagram import Diagram
from combgen._score.run import Run

MOST_SUMS = 1 << 22  # in a layer
CHUNK = 1 << 17  # earlier paths at a time
COST = 300  # of a sum here, in scores of a block


def pays(diagram: Diagram) -> bool:
    """Tell whether the two halves have far fewer paths than the whole, even with no equal sums."""
    through = diagram.path_counts(0) + [min(count, 1e200) for count in diagram.counts]
    return bool(COST * np.add.reduceat(through, diagram.first_node[:-1]).min() < through[0])


class Halves:
    """Its scores leave out the constant."""

    def __init__(self, diagram: Diagram, single: Array) -> None:
        self.diagram, self._terms = diagram, single[diagram.feature]
        is_huge = diagram.counts[0] >= 1 << 63
        # For each node of the layer, the sums of the paths from it on, and how often each occurs.
        one = np.zeros(1, np.int64), np.ones(1, object if is_huge else np.int64)
        self.layer, self.sums = diagram.width, {len(diagram.counts) - 1: one}
        self._earlier = np.add.reduceat(diagram.path_counts(0), diagram.first_node[:-1])
        while self.layer and self._may_grow():
            self.layer -= 1
            self.sums = {node: self._merged(node) for node in diagram.nodes(self.layer)}
        self.earlier_paths = int(self._earlier[self.layer])

    def _may_grow(self) -> bool:
        edges = self.diagram.edges_from(self.layer - 1)
        size = sum(len(self.sums[node][0]) for node in self.diagram.target[edges].tolist())
        is_small = size * (8 if self.diagram.counts[0] >= 1 << 63 else 1) <= MOST_SUMS
        return is_small and size <= max(4 * self._earlier[self.layer], 1 << 16)

    def _merged(self, node: int) -> tuple[Array, Array]:
        later = [
            (self._terms[e], *self.sums[self.diagram.target[e]]) for e in self.diagram.edges(node)
        ]
        sums = np.concatenate([term + sums for term, sums, _ in later])
        return merged(sums, np.concatenate([counts for _, _, counts in later]))

    def _chunks(self) -> list[tuple[list[int], int]]:
        """Return paths from the root, each with few ways on to the layer."""
        diagram, ways = self.diagram, np.ones(self.diagram.first_node[self.layer + 1])
        for layer in reversed(range(self.layer)):
            nodes, edges = diagram.nodes(layer), diagram.edges_from(layer)
            firsts = diagram.first_edge[nodes] - edges.start
            ways[nodes] = np.add.reduceat(ways[diagram.target[edges]], firsts)
        size = max(CHUNK, self.earlier_paths >> 16)
        return list(diagram.prefixes(0, lambda node: ways[node] <= size))

    def _earlier_sums(self, chunk: tuple[list[int], int]) -> Iterator[tuple[int, Array, Array]]:
        """Yield each node of the layer, with the sums of the paths to it and their last edges."""
        prefix, node = chunk
        _, ends, edges = self.diagram.paths([node], self.layer)
        sums = np.full(len(ends), self._terms[prefix].sum())
        for column in edges.T:
            sums += self._terms[column]
        for end in np.unique(ends).tolist():
            yield end, sums[ends == end], edges[ends == end]

    def counts_below(self, cuts: list[int], run: Run) -> list[int]:
        """Count the scores below each cut."""
        found = run.map(partial(self._below_in, cuts), self._chunks())
        return [sum(counts) for counts in zip(*found, strict=True)]

    def _below_in(self, cuts: list[int], chunk: tuple[list[int], int]) -> list[int]:
        found = [0] * len(cuts)
        for node, sums, _ in self._earlier_sums(chunk):
            later, counts = self.sums[node]
            below, rests = np.append(0, counts.cumsum()), np.sort(-sums)  # in order, for the cache
            for i, cut in enumerate(cuts):
                found[i] += int(below[later.searchsorted(rests + cut)].sum())
        return found

    def prefixes_of(self, low: int, high: int) -> Iterator[list[int]]:
        """Yield the paths to the layer that begin some object with a score in a range."""
        for chunk in self._chunks():
            for node, sums, edges in self._earlier_sums(chunk):
                later = self.sums[node][0]
                fits = later.searchsorted(low - sums) < later.searchsorted(high + 1 - sums)
                yield from (chunk[0] + rest.tolist() for rest in edges[fits])


def merged(values: Array, counts: Array) -> tuple[Array, Array]:
    """Return the different values, ascending, and the sum of the counts of each."""
    order = values.argsort(kind="stable")
    values = values[order]
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1])[: len(values)])
    return values[starts], np.add.reduceat(counts[order], starts)
