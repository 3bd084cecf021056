# cython: infer_types=True, cdivision=True
"""The tables by which a search scores at once all the ways to finish an object from a node.

Such a node is a *leaf*. Its paths are cut again at nodes with few paths left, and each of those
gives a *block*: a row for each path to it, and a column for each path from it. Terms within a path
are in the block's table. Those with the earlier entries are a sum for its row and one for its
column, which a list of *copies* works out: each adds one feature's field to a range of sums.
"""

from __future__ import annotations

from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from combgen._protocols import Array

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.plain_cells import int64s_of
    from combgen._score.plain_kernels import tail


class Leaves(NamedTuple):
    """Each `first_` array gives a node's range, which is empty unless that is a leaf."""

    first_copy: Array
    copies: Array  # see `run_copies`; they write ascending ranges, and the sum at 0 is 0
    first_block: Array
    # Where its rows' sums start and their number; the same of its columns; where its table starts,
    # and where its rows start among those of all blocks.
    blocks: Array
    table: Array
    row_starts: Array  # in the table
    most_sums: int


def trace(copies: Any, count: int, at: int, path: Any) -> int:
    """Write the features that a sum is made of, and return how many they are."""
    length = 0
    while at:
        low = 0
        while count - low > 1:  # its copy is the last that starts at or before it
            middle = (low + count) >> 1
            if copies[4 * middle] <= at:
                low = middle
            else:
                count = middle
        path[length], length = copies[4 * low + 3], length + 1
        at += copies[4 * low + 1] - copies[4 * low]
    return length


def _as_array(ints: list[int]) -> Array:
    return np.fromiter(ints, np.int64, len(ints))


class LeafBuilder:
    """`single` has each feature's term, and `double`, if any, its term with each later feature."""

    def __init__(self, diagram: Any, single: Array, double: Array | None) -> None:
        self.counts, self.features, self.is_linear = diagram.counts, len(single), double is None
        self.arrays = diagram, single, double, np.zeros(len(single) + diagram.width + 1, np.int64)
        self.first_edge, self.target = int64s_of(diagram.first_edge), int64s_of(diagram.target)
        self.feature, self.single = int64s_of(diagram.feature), int64s_of(single)
        self.layer, self.first_feature = int64s_of(diagram.layer), int64s_of(diagram.first_feature)
        self.double = int64s_of(single if double is None else double)
        self.field = int64s_of(self.arrays[3])
        self.path = tail(self.field, self.features)
        self.own: dict[int, Array] = {len(self.counts) - 1: np.zeros(1, np.int64)}

    def build(self, leaves: list[int]) -> Leaves:
        sizes = np.zeros((2, len(self.counts) + 1), np.int64)
        table = np.empty(sum([self.counts[leaf] for leaf in leaves]), np.int64)
        cells, filled, all_rows, most_sums = int64s_of(table), 0, 0, 1
        copies, blocks = [], list[int]()
        for leaf in leaves:
            self.copies: list[int] = []
            self.sums = 1
            ranges = self.plan(leaf)
            copies.append(_as_array(self.copies))
            sizes[0, leaf + 1], sizes[1, leaf + 1] = len(self.copies) // 4, len(ranges)
            most_sums = max(most_sums, self.sums)
            for node, rows_at, rows, columns_at in ranges:
                columns = self.counts[node]
                blocks.extend((rows_at, rows, columns_at, columns, filled, all_rows))
                self.fill(tail(cells, filled), copies[-1], node, rows_at, rows)
                filled, all_rows = filled + rows * columns, all_rows + rows
        first_copy, first_block = sizes.cumsum(axis=1)
        joined, described = np.concatenate(copies), _as_array(blocks).reshape(-1, 6)
        lengths = np.repeat(described[:, 3], described[:, 1])
        starts = lengths.cumsum() - lengths
        return Leaves(first_copy, joined, first_block, described, table, starts, most_sums)

    def plan(self, leaf: int) -> list[tuple[int, int, int, int]]:
        """List a leaf's copies. Return each block's node, rows (where, how many) and columns."""
        most_columns, rows, found = 2 * isqrt(self.counts[leaf]), {leaf: (0, 1)}, []
        while rows:
            entering: dict[int, list[tuple[int, int, int]]] = {}
            for node, (at, length) in rows.items():
                if self.counts[node] <= most_columns:
                    found.append((node, at, length))
                    continue
                for edge in range(self.first_edge[node], self.first_edge[node + 1]):
                    pieces = entering.setdefault(self.target[edge], [])
                    pieces.append((at, length, self.feature[edge]))
            rows = {node: self.join(pieces) for node, pieces in entering.items()}
        columns = {len(self.counts) - 1: (0, 1)}
        for node in self.reached([node for node, _, _ in found], columns):
            pieces = []
            for edge in range(self.first_edge[node], self.first_edge[node + 1]):
                at, length = columns[self.target[edge]]
                pieces.append((at, length, self.feature[edge]))
            columns[node] = self.join(pieces)
        return [(node, at, length, columns[node][0]) for node, at, length in found]

    def reached(self, nodes: list[int], known: dict[int, Any]) -> list[int]:
        """Return these nodes and all after them, the last first, but for those that are known."""
        found = {node for node in nodes if node not in known}
        waiting = list(found)
        while waiting:
            node = waiting.pop()
            for edge in range(self.first_edge[node], self.first_edge[node + 1]):
                if self.target[edge] not in found and self.target[edge] not in known:
                    found.add(self.target[edge])
                    waiting.append(self.target[edge])
        return sorted(found, reverse=True)

    def join(self, pieces: list[tuple[int, int, int]]) -> tuple[int, int]:
        """Copy some ranges of sums, each with one more feature, to a new range, and return that."""
        start = self.sums
        for at, length, feature in pieces:
            self.copies += self.sums, at, length, feature
            self.sums += length
        return start, self.sums - start

    def fill(self, table: Any, copies: Array, node: int, rows_at: int, rows: int) -> int:
        """Write a block's table."""
        own, columns = int64s_of(self.own_terms(node)), self.counts[node]
        field, path, cells, count = self.field, self.path, int64s_of(copies), len(copies) // 4
        later = self.first_feature[self.layer[node]]
        for row in range(rows):
            length, total = trace(cells, count, rows_at + row, path), 0
            for feature in range(later, self.features):
                field[feature] = 0
            for i in range(length):  # the last feature comes first
                total += self.single[path[i]]
                if not self.is_linear:
                    terms = tail(self.double, path[i] * self.features)
                    for j in range(i):
                        total += terms[path[j]]
                    for feature in range(later, self.features):
                        field[feature] += terms[feature]
            for column in range(columns):
                table[row * columns + column] = own[column] + total
            if not self.is_linear:
                self.add_along(node, field, 0, tail(table, row * columns))
        return 0

    def own_terms(self, start: int) -> Array:
        """Return for each path from a node on the sum of its own terms."""
        for node in [] if start in self.own else self.reached([start], self.own):
            sums = self.own[node] = np.empty(self.counts[node], np.int64)
            out = int64s_of(sums)
            for edge in range(self.first_edge[node], self.first_edge[node + 1]):
                feature, target = self.feature[edge], self.target[edge]
                later, count = int64s_of(self.own[target]), self.counts[target]
                for i in range(count):
                    out[i] = later[i] + self.single[feature]
                if not self.is_linear:
                    self.add_along(target, tail(self.double, feature * self.features), 0, out)
                out = tail(out, count)
        return self.own[start]

    def add_along(self, node: int, field: Any, total: int, out: Any) -> int:
        """Add to `out` the sum of a field along each path from a node on. Return their number."""
        while self.first_edge[node] + 1 == self.first_edge[node + 1]:
            edge = self.first_edge[node]
            node, total = self.target[edge], total + field[self.feature[edge]]
        done = 0
        for edge in range(self.first_edge[node], self.first_edge[node + 1]):
            with_edge = total + field[self.feature[edge]]
            done += self.add_along(self.target[edge], field, with_edge, tail(out, done))
        if not done:  # it is the last node
            out[0] += total
        return done or 1
