"""The calls of a `Score` on a diagram, each as one search or many."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from combgen._parallel.runners import stop_signal
from combgen._protocols import Array
from combgen._score.diagram import Diagram
from combgen._score.leaves import LeafBuilder
from combgen._score.run import Run
from combgen._score.search import Search, fastest_isa
from combgen._score.terms import Terms

MOST_UNITS = 1 << 58  # in a score; a bound may be a few times as large
FAR = 1 << 61  # beyond every score and bound
LEAF, ALL_LEAVES = 1 << 15, 1 << 20  # the most paths in a leaf, and in all of them
LONGEST = 256  # the most places in a leaf
MOST_LEVELS = 1 << 22
TASKS = 256

Task = tuple[int, list[int]]  # a node, and the first edges of the paths from it


def isa() -> int:
    """COMBGEN_NO_SIMD turns off AVX-512 if it says so, and else all vector instructions."""
    most = {"": 2, "0": 2, "avx512": 1}.get(os.environ.get("COMBGEN_NO_SIMD", ""), 0)
    return min(fastest_isa(), most)


class Plan:
    """All that a `Search` reads. Its scores leave out the constant."""

    def __init__(self, diagram: Diagram, terms: Terms) -> None:
        self.diagram = diagram
        self.single, self.double = _centred(diagram, *terms.tables(diagram.place, diagram.entry))
        self.leaf_size, self._is_low, self._leaves = _choose_leaves(diagram)
        self.leaves = LeafBuilder(diagram, self.single, self.double).build(self._leaves.tolist())
        self.first_leaf_layer = int(diagram.layer[self._leaves[0]])
        self.shift = max(int(terms.bound).bit_length() - 28, 0)
        self.reach = 1 << self.shift + 29  # beyond every score
        self._bound_the_leaves()

    @cached_property
    def rounded(self) -> Array:
        """The leaves' table, for `count_below`."""
        return (self.leaves.table >> self.shift).astype(np.int32)

    def _bound_the_leaves(self) -> None:
        table, blocks = self.leaves.table, self.leaves.blocks
        self.row_least = np.minimum.reduceat(table, self.leaves.row_starts)
        # For each node, bounds on the terms within a path from it.
        self.least, self.most = np.zeros((2, len(self.diagram.counts)), np.int64)
        first_rows = blocks[self.leaves.first_block[self._leaves], 5]
        self.least[self._leaves] = np.minimum.reduceat(self.row_least, first_rows)
        self.is_bounded = False

    @cached_property
    def negated(self) -> Plan:
        other = copy.copy(self)
        other.single, other.double = -self.single, None if self.double is None else -self.double
        other.leaves = self.leaves._replace(table=-self.leaves.table)
        other._bound_the_leaves()
        return other

    def tasks(self, node: int, run: Run) -> list[Task]:
        counts, tasks = self.diagram.counts, TASKS // 16 if node else TASKS
        size = max(counts[node] // tasks, self.leaf_size) if run.is_shared else counts[node]
        ends = self.diagram.prefixes(node, lambda end: counts[end] <= size)
        return [(node, path) for path, _ in ends]

    # The best objects

    def find_least(self, run: Run, name: str = "least") -> Plan:
        """Find `least` for each node above the leaves, from the last to the first.

        A search gives the exact value, and pays only at a node that many paths lead to.
        """
        if self.is_bounded:
            return self
        search, values = Search(self, isa()), np.empty(1, np.int64)
        search.find_least(values)
        counts, visits = self.diagram.counts, self.diagram.path_counts(0)
        for node in range(len(counts) - 1, 0, -1):
            if self._is_low[node]:
                continue
            search.start(node, [], -FAR, FAR)
            if self.double is None or int(visits[node]) ** 7 <= counts[node] ** 2:
                self.least[node] = search.least_bound()
            elif search.run():
                self.least[node] = values[0]
            else:
                finish = partial(self._finish, node, search, values, run.aside())
                self.least[node] = run.remember(f"{name} {node}", finish)
        self.is_bounded = True
        return self

    def _finish(self, node: int, search: Search, values: Array, run: Run) -> int:
        if run.is_shared:
            return int(self._share(node, 1, search.high + 1, run)[0][0])
        _complete(search)
        return int(values[0])

    def best(self, k: int, run: Run) -> tuple[Array, Array]:
        """Return the k least scores, and their objects as rows of entries."""
        if run.is_shared:
            search, room = Search(self, isa()), self._room(k)
            search.keep(*room, True)
            search.start(0, [], -FAR, FAR)
            search.run()  # which soon finds a good bound for all tasks
            values, rows = self._share(0, k, search.high, run)
        else:
            values, rows = least_of(k, self._best_in(k, [FAR], (0, [])))
        return values, self.diagram.entry[rows]

    def _share(self, node: int, k: int, high: int, run: Run) -> tuple[Array, Array]:
        """The tasks share a bound on the k-th score. Those likely to lower it come first."""
        bound, found, search = [high], self._room(0), Search(self, isa())
        search.keep(*self._room(1), True)

        def least_in(task: Task) -> int:
            search.start(*task, -FAR, FAR)
            return search.least_bound()

        tasks = sorted(self.tasks(node, run), key=least_in)
        for more in run.map(partial(self._best_in, k, bound), tasks):
            if len(more[0]) and len((found := least_of(k, found, more))[0]) == k:
                bound[0] = min(bound[0], int(found[0][-1]))
        return found

    def _best_in(self, k: int, bound: list[int], task: Task) -> tuple[Array, Array]:
        search, (values, rows) = Search(self, isa()), self._room(k)
        search.keep(values, rows, True)
        search.start(*task, -FAR, bound[0])
        while not search.run():
            stop_signal.check()
            bound[0] = search.high = min(bound[0], search.high)
        return values[: search.found], rows[: search.found]

    def _room(self, count: int) -> tuple[Array, Array]:
        return np.empty(count, np.int64), np.empty((count, self.diagram.width), np.int64)

    # Scores in a range

    def find_both_bounds(self, run: Run) -> Plan:
        self.most[:] = -self.negated.find_least(run, "most").least
        return self.find_least(run)

    def count(self, low: int, high: int, run: Run) -> int:
        return sum(run.map(partial(self._count_in, *within_reach(low, high)), self.tasks(0, run)))

    def _count_in(self, low: int, high: int, task: Task) -> int:
        search, wholes = Search(self, isa()), np.zeros(len(self.least), np.int64)
        search.count(wholes)
        search.start(*task, low, high)
        _complete(search)
        counts = self.diagram.counts
        return search.found + sum(int(wholes[node]) * counts[node] for node in wholes.nonzero()[0])

    def between(self, low: int, high: int, prefixes: Any) -> Iterator[tuple[Array, Array]]:
        """Yield scores and rows of entries, a few at a time, from each of some paths' ends on."""
        search, (values, rows) = Search(self, isa()), self._room(2 * self.leaf_size + 2)
        search.keep(values, rows, False)
        for edges in prefixes:
            search.start(0, edges, *within_reach(low, high))
            is_done = False
            while not is_done:
                is_done = search.run()
                yield values[: search.found].copy(), self.diagram.entry[rows[: search.found]]
                search.found = 0

    def tally(self, least: int, most: int, cuts: Array | None, run: Run) -> Array:
        """Count each score from `least` to `most`, or else those below each of some cuts in turn.

        The cuts are counted from `least`, and the last is above `most`.
        """
        work = partial(self._tally_in, least, most - least + 1, cuts)
        total = np.zeros(most - least + 1 if cuts is None else len(cuts), np.int64)
        for bins, counts in run.map(work, self.tasks(0, run)):
            total[bins] += counts
        return total

    def _tally_in(self, least: int, levels: int, cuts: Array | None, task: Task) -> Any:
        search = Search(self, isa())
        if cuts is None:
            bins = np.zeros((4 if levels < 1 << 10 else 1, levels), np.int64)
            search.tally(bins, levels * (len(bins) > 1), None, None)
        else:
            bins, shift = np.zeros((1, len(cuts)), np.int64), max(levels.bit_length() - 12, 0)
            starts = np.arange(0, levels, 1 << shift, dtype=np.int64)
            search.tally(bins, shift, cuts, np.searchsorted(cuts, starts, "right").astype(np.int64))
        search.start(*task, least, FAR)
        _complete(search)
        (used,) = (counts := bins.sum(axis=0)).nonzero()
        return used, counts[used]


def least_of(k: int, *found: tuple[Array, Array]) -> tuple[Array, Array]:
    """Return the k least of some scores with their rows, in order. A tie goes to the lesser row."""
    values, rows = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((*rows.T[::-1], values))[:k]
    return values[order], rows[order]


def _complete(search: Search) -> None:
    while not search.run():
        stop_signal.check()


def within_reach(low: int, high: int) -> tuple[int, int]:
    return min(max(low, -FAR), FAR), min(max(high, -FAR), FAR)


def _centred(diagram: Diagram, single: Array, double: Array | None) -> tuple[Array, Array | None]:
    """Keep each feature's terms with later ones, and move their mean into those features' own.

    No score changes. But the bound on the later entries then takes in the mean field exactly.
    """
    if double is None:
        return single, None
    double = np.triu(double)
    weighted = diagram.frequencies()[:, None] * double
    means = np.rint(np.add.reduceat(weighted, diagram.first_feature[:-2])).astype(np.int64)
    double -= means[diagram.place]
    return single + means.sum(axis=0), double


def _choose_leaves(diagram: Diagram) -> tuple[int, Array, Array]:
    """Return the most paths in a leaf, which nodes are leaves or lie below one, and the leaves."""
    counts = np.array([min(count, LEAF + 1) for count in diagram.counts])
    size = max(1, min(LEAF, (1 << 20) // diagram.width, diagram.counts[0] - 1))
    while True:
        is_low = (counts <= size) & (diagram.layer >= diagram.width - LONGEST)
        leaves = np.unique(diagram.target[is_low[diagram.target] & ~is_low[diagram.source]])
        if counts[leaves].sum() <= ALL_LEAVES or size == 1:
            return size, is_low, leaves
        size //= 2
