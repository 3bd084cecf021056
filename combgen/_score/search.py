# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""One depth-first search of a diagram, which passes over the nodes that a bound rules out.

After some first entries, a score has three parts: the terms among those entries, which are known;
the terms among the later ones; and the terms between the two, which are a *field* on each later
feature. The second is at least the node's `least`, which an earlier search has found, and the third
at least the shortest path under the field. This is Russian doll search (Verfaillie, Lemaître and
Schiex, 1996). At a leaf, all that is left is scored in blocks.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from combgen._protocols import Array

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.plain_cells import int64s_of
    from combgen._score.leaves import trace
    from combgen._score.plain_kernels import (
        add_rows,
        best_isa,
        count_below,
        count_within,
        run_copies,
        tail,
        tally_bins,
        tally_levels,
    )

    LEAST, BEST, LIST, COUNT, LEVELS, BINS = range(6)

DONE = (1 << 63) - 1  # in place of the bound of an edge that needs no more search
SLICE = 1 << 22  # the work, roughly in nanoseconds, after which `run` returns


def fastest_isa() -> int:
    return int(best_isa())


class Search:
    """The path so far has the features `path`, and at each depth a node, a score and a field.

    It looks for the scores from `low` to `high`. `keep`, `count` or `tally` says what to do with
    them; then come `start`, and `run` until that returns True.
    """

    def __init__(self, plan: Any, isa: int) -> None:
        diagram, leaves = plan.diagram, plan.leaves
        self.plan, self.isa, self.arrays = plan, isa, list[Array]()
        self.width, self.features = diagram.width, len(diagram.place)
        self.stride = 0 if plan.double is None else self.features  # a linear score has no field
        self.first_edge, self.target = self.hold(diagram.first_edge), self.hold(diagram.target)
        self.feature, self.place = self.hold(diagram.feature), self.hold(diagram.place)
        self.first_feature, self.single = self.hold(diagram.first_feature), self.hold(plan.single)
        self.double = self.hold(plan.single if plan.double is None else plan.double)
        self.least, self.most = self.hold(plan.least), self.hold(plan.most)
        self.first_copy, self.copies = self.hold(leaves.first_copy), self.hold(leaves.copies)
        self.first_block, self.blocks = self.hold(leaves.first_block), self.hold(leaves.blocks)
        self.table, self.row_least = self.hold(leaves.table), self.hold(plan.row_least)
        self.fields = self.ints((self.width + 1) * self.stride + self.features)
        self.nodes, self.scores = self.ints(self.width + 1), self.ints(self.width + 1)
        self.path, self.traced = self.ints(self.width), self.ints(self.width)
        self.next_edges, self.sums = self.ints(self.width + 1), self.ints(leaves.most_sums)
        self.bounds, self.queue = self.ints(len(diagram.target)), self.ints(len(diagram.layer))
        self.stamps, self.distances = self.ints(len(diagram.layer)), self.ints(len(diagram.layer))
        self.stamp = self.found = self.work = 0

    def hold(self, array: Array) -> Any:
        self.arrays.append(array)
        return int64s_of(array)

    def ints(self, count: int) -> Any:
        return self.hold(np.zeros(count + 1, np.int64))

    # What to do

    def keep(self, values: Array, rows: Array, best: bool) -> None:
        """Write the objects to `rows`, as features: the `best` that fit, or else all in turn.

        `found` counts them. In the second case `run` returns when half of the rows are taken.
        """
        self.mode, self.room = BEST if best else LIST, len(values)
        self.values, self.rows = self.hold(values), self.hold(rows)
        self.heap = self.hold(np.arange(len(values), dtype=np.int64))

    def find_least(self, value: Array) -> None:
        """Write the least score alone, which spares a search among ties."""
        self.keep(value, np.empty(self.width, np.int64), True)
        self.mode = LEAST

    def count(self, wholes: Array) -> None:
        """Count them in `found`, but count in `wholes` each node all of whose paths are wanted."""
        self.mode, self.bins = COUNT, self.hold(wholes)
        self.rounded, self.shift = self.hold(self.plan.rounded), self.plan.shift
        self.reach, self.scratch = self.plan.reach, self.ints(self.plan.leaves.most_sums)

    def tally(
        self, bins: Array, spacing: int, cuts: Array | None, first_bins: Array | None
    ) -> None:
        """Count every score, less `low`. The arguments are for `tally_levels` or `tally_bins`."""
        self.mode, self.bins, self.spacing = LEVELS, self.hold(bins), spacing
        if cuts is not None and first_bins is not None:
            self.mode, self.cuts, self.first_bins = BINS, self.hold(cuts), self.hold(first_bins)

    def start(self, node: int, edges: list[int], low: int, high: int) -> None:
        """Begin with the paths from a node that start with some edges, above all leaves."""
        self.depth, self.low, self.high, self.found = self.plan.diagram.layer[node], low, high, 0
        self.nodes[self.depth], self.scores[self.depth] = node, 0
        for feature in range(self.stride):
            self.fields[self.depth * self.stride + feature] = 0
        for place in range(self.depth):
            self.path[place] = 0
        for edge in edges:
            self.descend(edge)
        self.top = self.depth
        self.open()

    def least_bound(self) -> int:
        """Just after `start`, return a lower bound on the least score."""
        if self.depth < self.top:  # it has scored a leaf
            return self.high
        return min([self.bounds[edge] for edge in self.plan.diagram.edges(self.nodes[self.depth])])

    def run(self) -> bool:
        """Search for a while. Tell whether that was all."""
        with cython.nogil:
            self.work = 0
            while self.depth >= self.top and self.work < SLICE:
                if self.mode == LIST and 2 * self.found >= self.room:
                    break
                edge = self.next_edge()
                if edge < 0:
                    self.depth -= 1
                else:
                    self.descend(edge)
                    self.open()
        return bool(self.depth < self.top)

    # Above the leaves

    def descend(self, edge: int) -> None:
        depth, feature = self.depth, self.feature[edge]
        field = tail(self.fields, depth * self.stride)
        self.path[depth], self.nodes[depth + 1] = feature, self.target[edge]
        self.scores[depth + 1] = self.scores[depth] + self.single[feature] + field[feature]
        if self.stride:
            at = self.first_feature[depth + 1]
            terms, later = tail(self.double, feature * self.stride + at), tail(field, at)
            add_rows(self.isa, tail(later, self.stride), later, terms, self.features - at)
        self.depth += 1
        self.work += 20 + (self.stride >> 2)

    def open(self) -> None:
        """Score a leaf and leave it, or bound each edge of any other node."""
        node = self.nodes[self.depth]
        if self.first_block[node] < self.first_block[node + 1]:
            self.scan(node)
            self.depth -= 1
            return
        self.next_edges[self.depth] = self.first_edge[node]
        for edge in range(self.first_edge[node], self.first_edge[node + 1]):
            self.bounds[edge] = self.low
            if self.mode < LEVELS:
                self.descend(edge)
                self.bounds[edge] = self.bound(self.target[edge])
                self.depth -= 1

    def bound(self, node: int) -> int:
        """Return a lower bound on the scores by way of the path's last node, or DONE."""
        least = self.scores[self.depth] + self.least[node] + self.shortest(node, 1)
        if least > self.high:
            return DONE
        if self.mode > BEST:
            most = self.scores[self.depth] + self.most[node] - self.shortest(node, -1)
            if most < self.low:
                return DONE
            if self.mode == COUNT and self.low <= least and most <= self.high:
                self.bins[node] += 1
                return DONE
        return least

    def shortest(self, start: int, sign: int) -> int:
        """Return the least sum of the field, times a sign, along a path from a node on."""
        if not self.stride:
            return 0
        field, first_edge = tail(self.fields, self.depth * self.stride), self.first_edge
        queue, targets, features = self.queue, self.target, self.feature
        stamps, distances, stamp = self.stamps, self.distances, self.stamp + 1
        self.stamp, queue[0], distances[start], done, queued = stamp, start, 0, 0, 1
        while done < queued:  # layer by layer, so the last node comes last
            node, done = queue[done], done + 1
            reached = distances[node]
            for edge in range(first_edge[node], first_edge[node + 1]):
                target, distance = targets[edge], reached + sign * field[features[edge]]
                if stamps[target] != stamp:
                    stamps[target], queue[queued], queued = stamp, target, queued + 1
                else:
                    distance = min(distances[target], distance)
                distances[target] = distance
        self.work += 8 * queued
        return distances[queue[queued - 1]]

    def next_edge(self) -> int:
        """Return an edge to search, or -1. For the best objects, it has the least bound left."""
        depth = self.depth
        first, stop = self.first_edge[self.nodes[depth]], self.first_edge[self.nodes[depth] + 1]
        if self.mode > BEST:
            for edge in range(self.next_edges[depth], stop):
                if self.bounds[edge] != DONE:
                    self.next_edges[depth] = edge + 1
                    return edge
            return -1
        while True:
            best = first
            for edge in range(first + 1, stop):
                best = edge if self.bounds[edge] < self.bounds[best] else best
            least, self.bounds[best], self.path[depth] = self.bounds[best], DONE, self.feature[best]
            self.work += stop - first
            if least > self.high:
                return -1
            if least < self.high or self.may_win_a_tie(depth + 1):
                return best

    def may_win_a_tie(self, length: int) -> bool:
        """Tell whether an object that starts as the path does may be less than the worst kept."""
        if self.found < self.room or self.high < self.values[self.heap[0]]:
            return True
        return compare(self.path, tail(self.rows, self.heap[0] * self.width), length) <= 0

    # At a leaf

    def scan(self, node: int) -> None:
        copies, count = self.first_copy[node], self.first_copy[node + 1] - self.first_copy[node]
        if self.stride:
            field = tail(self.fields, self.depth * self.stride)
            run_copies(self.isa, self.sums, tail(self.copies, 4 * copies), count, field)
        score = self.scores[self.depth]
        for i in range(self.first_block[node], self.first_block[node + 1]):
            block = tail(self.blocks, 6 * i)
            a, rows = tail(self.sums, block[0]), block[1]
            c, columns = tail(self.sums, block[2]), block[3]
            table = tail(self.table, block[4])
            if self.mode == COUNT:
                self.found += self.count_in(block)
            elif self.mode == LEVELS:
                tally_levels(table, a, c, rows, columns, score - self.low, self.bins, self.spacing)
            elif self.mode == BINS:
                tally_bins(
                    table, a, c, rows, columns, score - self.low, self.bins, self.cuts,
                    self.first_bins, self.spacing,
                )  # fmt: skip
            else:
                self.pick(node, block)
            self.work += 10 + (rows * columns >> 3)

    def count_in(self, block: Any) -> int:
        """Count a block's wanted scores: roughly if that is sure, and else exactly."""
        done = block[1] & -4
        below, up_to = self.below(block, done, self.low), self.below(block, done, self.high + 1)
        if below < 0 or up_to < 0:
            done = below = up_to = 0
        a, c = tail(self.sums, block[0] + done), tail(self.sums, block[2])
        table = tail(self.table, block[4] + done * block[3])
        low, span = self.low - self.scores[self.depth], self.high - self.low
        rest = count_within(self.isa, table, a, c, block[1] - done, block[3], low, span)
        return up_to - below + rest

    def below(self, block: Any, rows: int, cut: int) -> int:
        if not (rows and -self.reach < cut < self.reach):
            return rows * block[3] if cut > 0 else 0
        a, c = tail(self.sums, block[0]), tail(self.sums, block[2])
        cut -= self.scores[self.depth]
        return count_below(
            self.isa, self.rounded, block[4], a, c, rows, block[3], cut, self.shift, self.scratch
        )

    def pick(self, node: int, block: Any) -> None:
        """Keep a block's wanted objects. Most rows are ruled out by their least entries."""
        c, columns = tail(self.sums, block[2]), block[3]
        least, score = c[0], self.scores[self.depth]
        for column in range(columns):
            least = min(least, c[column])
        a, row = tail(self.sums, block[0]), 0
        row_least, table = tail(self.row_least, block[5]), tail(self.table, block[4])
        while row < block[1]:
            if score + a[row] + row_least[row] + least > self.high:
                row += 1
                continue
            rows, at = min(4, block[1] - row), row * columns
            low, span = self.low - score, self.high - self.low
            if count_within(self.isa, tail(table, at), tail(a, row), c, rows, columns, low, span):
                for i in range(row, row + rows):
                    for column in range(columns):
                        value = score + a[i] + table[i * columns + column] + c[column]
                        if self.low <= value <= self.high:
                            self.offer(value, node, block[0] + i, block[2] + column)
            row += rows

    def offer(self, value: int, node: int, row_at: int, column_at: int) -> None:
        is_full = self.found == self.room
        is_tie = is_full and value == self.values[self.heap[0]]
        if is_tie and not self.may_win_a_tie(self.depth):
            return
        self.complete(node, row_at)
        self.complete(node, column_at)
        slot = self.heap[0] if is_full else self.found
        row = tail(self.rows, slot * self.width)
        if is_tie and compare(self.path, row, self.width) > 0:
            return
        self.values[slot] = value
        for place in range(self.width):
            row[place] = self.path[place]
        self.found += not is_full
        self.work += 4 * self.width
        if self.mode <= BEST and self.found == self.room:
            for i in range(0 if is_full else self.room >> 1, -1, -1):
                self.sift(i)
            self.high = min(self.high, self.values[self.heap[0]] - (self.mode == LEAST))

    def complete(self, node: int, at: int) -> None:
        """Put on the path the features of one of a leaf's sums."""
        first = self.first_copy[node]
        copies, count = tail(self.copies, 4 * first), self.first_copy[node + 1] - first
        for i in range(trace(copies, count, at, self.traced)):
            self.path[self.place[self.traced[i]]] = self.traced[i]

    def sift(self, i: int) -> None:
        """Move a slot down the heap, which has the worst object kept on top."""
        heap = self.heap
        while 2 * i + 1 < self.room:
            child = 2 * i + 1
            child += child + 1 < self.room and self.is_worse(heap[child + 1], heap[child])
            if not self.is_worse(heap[child], heap[i]):
                return
            heap[i], heap[child] = heap[child], heap[i]
            i = child

    def is_worse(self, a: int, b: int) -> bool:
        if self.values[a] != self.values[b]:
            return self.values[a] > self.values[b]
        width = self.width
        return compare(tail(self.rows, a * width), tail(self.rows, b * width), width) > 0


def compare(a: Any, b: Any, length: int) -> int:
    for i in range(length):
        if a[i] != b[i]:
            return a[i] - b[i]
    return 0
