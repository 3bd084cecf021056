"""Sums of weights, by matrix products.

An object is cut into three parts h, u and v. Its score is then A[h, u] + B[u, v] + C[h, v], and its
weight a product of three factors. So over a *box*, in which any h, u and v go together, the weights
sum to that of exp(A) * (exp(C) @ exp(B).T), with -beta left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from combgen._parallel.runners import stop_signal
from combgen._protocols import Array
from combgen._score.diagram import Diagram, Paths
from combgen._score.run import Run
from combgen._score.terms import Terms
from combgen._score.weights import Pair, Weights, added, relative, with_ones

SIDE = 1 << 10  # the most paths in a part, from one node to another
SMALLEST_BOX = 1 << 15  # on average; with smaller ones, NumPy's calls cost more than their work
# A row (h, u) whose lower bound has a weight of more than exp(this) is summed term by term: in the
# product, terms that matter might underflow.
_STEEP = 250


class Piece(NamedTuple):
    """Some paths through one of the three parts."""

    features: Array  # 1 where a path has one of the part's features, else 0
    span: slice  # those among all features
    own: Array  # the terms within each path
    values: Array  # v(x) for each of its places


class Boxes:
    """Its scores are floats, so they must be below 2**53. They leave out the constant."""

    def __init__(self, diagram: Diagram, terms: Terms, cuts: tuple[int, int]) -> None:
        self.diagram, self.cuts = diagram, cuts
        single, double = terms.tables(diagram.place, diagram.entry)
        self.single = single.astype(float)
        self.double = np.zeros((len(single),) * 2) if double is None else np.triu(double) * 1.0
        self.values = terms.value_of(diagram.entry).astype(float)

    def sums(self, rates: list[float], bests: list[int], moments: bool, run: Run) -> list[Weights]:
        """`bests` has the score with the greatest weight at each rate."""
        diagram, head = self.diagram, self.cuts[0]
        # A task has heads that begin alike: enough to repay its tables, and no more than need be.
        later = max(diagram.counts[node] for node in diagram.nodes(head))
        size = max(later * SIDE, diagram.counts[0] >> 12)
        tasks = diagram.prefixes(0, lambda node: diagram.counts[node] <= size)
        return added(rates, run.map(partial(self._sums_in, rates, bests, moments), list(tasks)))

    def _sums_in(
        self, rates: list[float], bests: list[int], moments: bool, task: tuple[list[int], int]
    ) -> list[Pair]:
        size = self.diagram.width + 1 if moments else 1
        sums = np.zeros((len(rates), size, size))
        for h, u, v in self._boxes(*task):
            a = self._between(h, u) + h.own[:, None]
            b, c = self._between(u, v) + u.own[:, None] + v.own, self._between(h, v)
            for rate, best, total in zip(rates, bests, sums, strict=True):
                stop_signal.check()
                tables = (a - best, b, c) if rate >= 0 else (best - a, -b, -c)
                hu, hv, uv = _pair_weights(abs(rate), *tables, moments)
                values = [h.values, u.values, v.values]
                total += _products(values, hu, hv, uv) if moments else hu.sum()
        return list(zip(bests, sums, strict=True))

    def _boxes(self, prefix: list[int], node: int) -> Iterator[tuple[Piece, Piece, Piece]]:
        diagram, (head, middle) = self.diagram, self.cuts
        later = max(diagram.counts[each] for each in diagram.nodes(head))
        for more, start in diagram.prefixes(node, lambda n: diagram.counts[n] <= 2 * later * SIDE):
            _, ends, edges = diagram.paths([start], head)
            begun = np.tile(np.array(prefix + more, np.int32), (len(edges), 1))
            heads = Paths(ends, ends, np.hstack((begun, edges)))
            for first, h in self._pieces(heads, 0):
                for second, u in self._pieces(diagram.paths([first], middle), head):
                    for _, v in self._pieces(diagram.paths([second], diagram.width), middle):
                        yield h, u, v

    def _pieces(self, paths: Paths, layer: int) -> Iterator[tuple[int, Piece]]:
        """Yield each node at which some of the paths end, and those."""
        span = slice(*self.diagram.first_feature[[layer, layer + paths.edges.shape[1]]])
        for end in np.unique(paths.ends).tolist():
            chosen = self.diagram.feature[paths.edges[paths.ends == end]]
            features = np.zeros((len(chosen), span.stop - span.start))
            features[np.arange(len(chosen))[:, None], chosen - span.start] = 1
            own = (features * (features @ self.double[span, span] + self.single[span])).sum(axis=1)
            yield end, Piece(features, span, own, self.values[chosen])

    def _between(self, earlier: Piece, later: Piece) -> Array:
        return earlier.features @ self.double[earlier.span, later.span] @ later.features.T


def cuts_for(diagram: Diagram) -> tuple[int, int] | None:
    """Return the layers at which the second and the third part start, if the boxes are large."""
    side = min(SIDE, round(diagram.counts[0] ** (1 / 3)) + 1)
    most = np.maximum.reduceat(np.array(diagram.counts, float), diagram.first_node[:-1])
    middle = int(np.argmax(most <= side))
    head = int(np.argmax(most <= side * most[middle]))
    nodes = np.diff(diagram.first_node)
    heads = diagram.path_counts(0)[diagram.nodes(head)].sum()
    boxes = max(nodes[head], heads / SIDE) * nodes[middle]
    return (head, middle) if diagram.counts[0] >= boxes * SMALLEST_BOX else None


def _pair_weights(rate: float, a: Array, b: Array, c: Array, all_pairs: bool) -> tuple[Array, ...]:
    """Return the sum of the weights for each (h, u). If asked, also for each (h, v) and (u, v)."""
    least_b, least_c = b.min(axis=1, keepdims=True), c.min(axis=1, keepdims=True)
    bounds = a + least_b.T + least_c
    steep = np.argwhere(bounds < -_STEEP / rate) if rate else np.zeros((0, 2), int)
    bounds[tuple(steep.T)] = np.inf
    outer, with_b, with_c = (relative(rate, each) for each in (bounds, b - least_b, c - least_c))
    hu = outer * (with_c @ with_b.T)
    hv, uv = (with_c * (outer @ with_b), with_b * (outer.T @ with_c)) if all_pairs else (c, b)
    for at in range(0, len(steep), 256):
        stop_signal.check()
        h, u = steep[at : at + 256].T
        weights = relative(rate, a[h, u, None] + b[u] + c[h])
        hu[h, u] = weights.sum(axis=1)
        if all_pairs:
            np.add.at(hv, h, weights)
            np.add.at(uv, u, weights)
    return hu, hv, uv


def _products(values: list[Array], hu: Array, hv: Array, uv: Array) -> Array:
    h, u, v = with_ones(values[0]), *values[1:]
    hh, uu, vv = (x.T * w @ x for x, w in [(h, hu.sum(1)), (u, hu.sum(0)), (v, hv.sum(0))])
    hu, hv, uv = h.T @ hu @ u, h.T @ hv @ v, u.T @ uv @ v
    return np.block([[hh, hu, hv], [hu.T, uu, uv], [hv.T, uv.T, vv]])
