"""A code's set as a layered graph, from its `next_entries`: each object is a path through it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from combgen._protocols import Array
from combgen._support.errors import PluginError

MOST_EDGES = 1 << 20


class Paths(NamedTuple):
    starts: Array
    ends: Array
    edges: Array  # a row for each path


class Diagram:
    """The nodes are numbered layer by layer, from the root, 0, to the last one.

    An edge leads from one layer to the next, and gives a *feature*: the entry at that place.
    Features are numbered by place, and then so that a lesser object has lesser ones. A node's edges
    are in that order too. Each `first_` array has one more entry, which ends its last range.
    """

    def __init__(self, edges: Array, layers: Array, alphabet: int, of_subsets: bool) -> None:
        """Each row of `edges` is a source, an entry and a target, and they go by source."""
        counts = [0] * (len(layers) - 1) + [1]
        for source, _, target in edges[::-1].tolist():
            counts[source] += counts[target]
        is_alive = np.array(list(map(bool, counts)))
        edges, number = edges[is_alive[edges[:, 2]]], is_alive.cumsum() - 1
        entries = 1 - edges[:, 1] if of_subsets else edges[:, 1]
        keys = layers[edges[:, 0]] * alphabet + entries
        order = np.lexsort((keys, edges[:, 0]))
        keys, feature = np.unique(keys[order], return_inverse=True)

        self.counts: list[int] = list(filter(None, counts))  # of the paths from each node on
        self.layer, self.width = layers[is_alive], int(layers[-1])
        self.source, self.target = number[edges[order, 0]], number[edges[order, 2]]
        self.feature = feature.astype(np.int64)
        self.place, self.entry = keys // alphabet, 1 - keys % 2 if of_subsets else keys % alphabet
        self.first_node = _firsts(self.layer, self.width + 1)
        self.first_edge = _firsts(self.source, len(self.counts))
        self.first_feature = _firsts(self.place, self.width + 1)

    def nodes(self, layer: int) -> range:
        return range(self.first_node[layer], self.first_node[layer + 1])

    def edges(self, node: int) -> range:
        return range(self.first_edge[node], self.first_edge[node + 1])

    def edges_from(self, layer: int) -> slice:
        return slice(*self.first_edge[self.first_node[layer : layer + 2]])

    def path_counts(self, layer: int) -> Array:
        """Return, as floats, the number of paths from a layer to each node."""
        found: Array = (self.layer == layer).astype(float)
        for place in range(layer, self.width):
            edges = self.edges_from(place)
            np.add.at(found, self.target[edges], np.minimum(found[self.source[edges]], 1e200))
        return found

    def frequencies(self) -> Array:
        """Return the share of the objects that has each feature."""
        reached, found = [1.0] + [0.0] * len(self.counts), [0.0] * len(self.place)
        edges = zip(self.source.tolist(), self.feature.tolist(), self.target.tolist(), strict=True)
        for source, feature, target in edges:
            share = reached[source] * (self.counts[target] / self.counts[source])
            reached[target] += share
            found[feature] += share
        return np.array(found)

    def paths(self, nodes: Any, layer: int) -> Paths:
        """Return all paths from some nodes of one layer to a later layer, in order."""
        starts = ends = np.array(nodes, np.int64)
        levels = []
        for _ in range(self.layer[ends[0]], layer):
            degrees = self.first_edge[ends + 1] - self.first_edge[ends]
            parents = np.repeat(np.arange(len(ends)), degrees)
            offsets = self.first_edge[ends + 1] - degrees.cumsum()
            edges = np.arange(len(parents)) + offsets[parents]
            levels.append((parents, edges))
            ends = self.target[edges]
        at, columns = np.arange(len(ends)), np.empty((len(levels), len(ends)), np.int32)
        for column, (parents, edges) in zip(columns[::-1], reversed(levels), strict=True):
            column[:], at = edges[at], parents[at]
        return Paths(starts[at], ends, columns.T)

    def prefixes(self, node: int, is_small: Any) -> Iterator[tuple[list[int], int]]:
        """Yield in order the paths from a node to the first nodes that are small, and those."""
        waiting: list[tuple[list[int], int]] = [([], node)]
        while waiting:
            path, node = waiting.pop()
            if is_small(node):
                yield path, node
            else:
                waiting += [([*path, e], int(self.target[e])) for e in reversed(self.edges(node))]


def _firsts(ascending: Array, count: int) -> Array:
    return np.searchsorted(ascending, np.arange(count + 1)).astype(np.int64)


def diagram_of(code: Any, width: int, alphabet: int, of_subsets: bool) -> Diagram | None:
    """Return None if the code does not describe its set, or that takes too many edges."""
    if not code._ruleset.of_class.describes_set or width * alphabet >= 1 << 62:
        return None
    edges: list[int] = []
    layers, states = [0], {None: 0}
    for place in range(width):
        following: dict[Any, int] = {}
        first, is_last = len(layers), place == width - 1
        for state, node in states.items():
            for entry, reached in islice(code.next_entries(place, state), MOST_EDGES + 1):
                key = None if is_last else reached
                edges += node, entry, following.setdefault(key, first + len(following))
            if len(edges) > 3 * MOST_EDGES:
                return None
        if not edges:  # as the default hook gives
            return None
        layers += [place + 1] * len(following)
        states = following
    table = np.array(edges).reshape(-1, 3)
    are_ints = states and table.dtype.kind in "iu"
    if not (are_ints and 0 <= table[:, 1].min() <= table[:, 1].max() < alphabet):
        raise PluginError(f"`next_entries` of {code} must lead to objects, by ints of the alphabet")
    diagram = Diagram(table.astype(np.int64), np.array(layers, np.int64), alphabet, of_subsets)
    if code.count_is_quick and diagram.counts[0] != code.count:
        if "next_entries" not in code._ruleset.own:  # it lists only some of its base's objects
            return None
        raise PluginError(f"`next_entries` of {code} gives another number of objects than `count`")
    return diagram
