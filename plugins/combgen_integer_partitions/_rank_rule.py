# cython: infer_types=True, cdivision=True
# mypy: warn-return-any=False
"""Ranks in 64-bit ints."""

from __future__ import annotations

from array import array
from types import SimpleNamespace
from typing import Any

from combgen.rank_rule import RankRule

try:
    import cython
except ImportError:
    globals()["cython"] = SimpleNamespace(compiled=False)

if not cython.compiled:
    from combgen_integer_partitions._stepper import case_of, slot_of


class ListRanks(RankRule):
    """`Ranks`, on the table of rules. A record is kind, bound, turned, length, sum and parts."""

    def __init__(self, code: Any) -> None:
        self.kind, self.largest, self.total = code._top
        self.table, self.ways = self.ints(array("q", code._table)), self.ints(code._ranks.ways)
        self.transposed, self.base = code._columns is not None, code._base
        width = code._columns if self.transposed else self.total
        most = self.total + self.base if self.transposed else self.largest
        RankRule.__init__(self, width, most + 1, self.total + 12)  # a prefix has up to ten parts

    def rank(self, row: Any, scratch: Any) -> int:
        total = 0
        for i in range(self.width):
            if row[i] < self.base or (i and row[i] > row[i - 1]):
                return -1
            total += row[i] - self.base
        if total != self.total:
            return -1
        columns = self.width
        for i in range(self.scratch):
            while self.transposed and columns and row[columns - 1] - self.base <= i:
                columns -= 1
            scratch[i] = columns if self.transposed else row[i] if i < self.width else 0
        kind, m, n, at, rank, way = self.kind, self.largest, self.total, 0, 0, 1
        while m > 1:
            pointer = self.rule(kind, m, n)
            while True:
                pointer += 1
                record = self.table[pointer]
                size = self.size(record, m, n)
                if size and self.holds(record, m, scratch, at):
                    break
                rank += way * size
            if self.table[record + 2]:
                rank, way = rank + way * (size - 1), -way
            kind, n, at = self.table[record], self.rest(record, m, n), at + self.table[record + 3]
            m = min(m + self.table[record + 1], n)
        return rank

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        kind, m, n, at = self.kind, self.largest, self.total, 0
        while m > 1:
            pointer = self.rule(kind, m, n)
            while True:
                pointer += 1
                record = self.table[pointer]
                size = self.size(record, m, n)
                if rank < size:
                    break
                rank -= size
            rank = size - 1 - rank if self.table[record + 2] else rank
            for i in range(self.table[record + 3]):
                scratch[at + i] = m + self.table[record + 5 + i]
            kind, n, at = self.table[record], self.rest(record, m, n), at + self.table[record + 3]
            m = min(m + self.table[record + 1], n)
        for i in range(self.width):
            while self.transposed and at and scratch[at - 1] <= i:
                at -= 1
            if self.transposed:
                out[i] = self.base + at + n * (i == 0)
            else:
                out[i] = scratch[i] if i < at else i < at + n

    def rule(self, kind: int, m: int, n: int) -> int:
        return self.table[slot_of(kind, m, n)] or self.table[case_of(kind, m, n)]

    def rest(self, record: int, m: int, n: int) -> int:
        return n - self.table[record + 3] * m - self.table[record + 4]

    def size(self, record: int, m: int, n: int) -> int:
        n, m, stride = self.rest(record, m, n), m + self.table[record + 1], self.total + 1
        if n < 0:
            return 0
        more = self.ways[(m - 1) * stride + n - m - 1] if self.table[record] and n > m else 0
        return self.ways[m * stride + n] + more

    def holds(self, record: int, m: int, parts: Any, at: int) -> bool:
        for i in range(self.table[record + 3]):
            if parts[at + i] != m + self.table[record + 5 + i]:
                return False
        at, m = at + self.table[record + 3], m + self.table[record + 1]
        return parts[at] <= m or (self.table[record] and parts[at] == m + 1 and parts[at + 1] < m)
