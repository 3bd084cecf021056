"""Spanning trees by edge exchanges."""

from __future__ import annotations

from functools import cached_property
from random import Random

import attrs

import combgen
from combgen import Object
from combgen_spanning_trees import _edges
from combgen_spanning_trees._files import edges_of, read_graph
from combgen_spanning_trees._graph import Graph
from combgen_spanning_trees._items import ChosenEdges
from combgen_spanning_trees._sampling import Sampler
from combgen_spanning_trees._stepper import TreeStepper

__all__ = ["SpanningTrees", "read_graph"]


@attrs.frozen
class SpanningTrees(combgen.SubsetCode):
    """All spanning trees of a connected multigraph, as sets of edge indexes.

    >>> code = SpanningTrees(edges=[("a", "b"), ("b", "c"), ("c", "a")])
    >>> " ".join(map(code.format, code))
    '01 02 12'

    A change is (removed, added). The order follows Holzmann and Harary's proof (1972) that the
    trees lie on a cycle of exchanges.

    It has no ranks.

    Cost: for m edges, c more than a tree has, a step takes at worst O(c) operations on m bits,
    amortised, and a seek O(mc). `count` is an exact determinant, and can be slow.

    Args:
        edges: Pairs of hashable labels, such as `read_graph` returns, or an undirected networkx
            graph. Index i stands for the i-th.
    """

    name = "spanning_trees"
    reuse_small_codes = True
    stepper = TreeStepper
    count_is_quick = True  # a graph that is slow to count has a huge `count_at_least`
    item_form = ChosenEdges

    edges: _edges.Edges = attrs.field(
        converter=_edges.as_edges,
        metadata={
            "help": "A graph file, such as an edge list; - is stdin. "
            "At most 10,000 edges; with over 300 vertices, at most 2,000 more than a tree has.",
            "from_graph": edges_of,
        },
    )

    def __attrs_post_init__(self) -> None:
        self._graph.check()

    @cached_property
    def _graph(self) -> Graph:
        return Graph(self.edges)

    @property
    def width(self) -> int:
        return self._graph.order - 1

    @property
    def alphabet(self) -> int:
        return len(self.edges)

    @cached_property
    def count(self) -> int:
        return self._graph.count_trees()

    @cached_property
    def count_at_least(self) -> int:
        bound = self._graph.count_some_trees()
        return self.count if self.width <= 64 and bound < 1 << 16 else bound

    @property
    def first(self) -> Object:
        return self._graph.tree

    @property
    def cyclic(self) -> bool:
        return bool(self._graph.chords)

    def flaw(self, obj: Object) -> str | None:
        is_tree = len(self._graph.forest(obj)) == self.width
        return super().flaw(obj) or (None if is_tree else "has a cycle")

    def sample(self, rng: Random) -> Object:
        return self._sampler.draw(rng)

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self._graph)
