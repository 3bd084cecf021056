# cython: infer_types=True, cdivision=True
"""A rank rule over a block of rows, and the rule of a product."""

from __future__ import annotations

from typing import Any

from combgen._protocols import Array
from combgen._support.lazy_numpy import np
from combgen.rank_rule import RankRule

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.plain_cells import cells_of, fetch

    def ints_of(array: Array) -> Any:
        return cells_of(array)

    def tail(ints: Any, start: int) -> Any:
        return ints[start:]


def rank_block(rule: RankRule, rows: Array, ranks: Array) -> bool:
    """Tell whether all rows are members. They are contiguous, and of a native signed type."""
    room, count, width = np.empty(rule.width + rule.scratch + 1, np.int64), len(ranks), rule.width
    cells, size, out, row = cells_of(rows), rows.itemsize, ints_of(ranks), ints_of(room)
    if rows.min() < 0 or int(rows.max()) >= rule.alphabet:
        return False
    least = 0
    with cython.nogil:
        for i in range(count):
            for j in range(width if size == 1 else 0):  # with a constant, this is a vector loop
                row[j] = fetch(cells, 1, i * width + j)
            for j in range(0 if size == 1 else width):
                row[j] = fetch(cells, size, i * width + j)
            out[i] = rule.rank(row, tail(row, width))
            least = min(least, out[i])
    return least >= 0


def unrank_block(rule: RankRule, ranks: Array, rows: Array) -> None:
    room, count = np.empty(rule.scratch + 1, np.int64), len(ranks)
    cells, given, scratch = ints_of(rows), ints_of(ranks), ints_of(room)
    with cython.nogil:
        for i in range(count):
            rule.unrank(given[i], tail(cells, i * rule.width), scratch)


class Constant(RankRule):
    """The rule of a code of one object."""

    def __init__(self, code: Any) -> None:
        self.obj = self.ints(code.first)
        RankRule.__init__(self, code.width, code.alphabet)

    def rank(self, row: Any, scratch: Any) -> int:
        for i in range(self.width):
            if row[i] != self.obj[i]:
                return -1
        return 0

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        for i in range(self.width):
            out[i] = self.obj[i]


class Pair(RankRule):
    """The `fast` code, of `count` objects, sweeps to and fro. Its entries have `shift` added."""

    def __init__(self, slow: RankRule, fast: RankRule, count: int, shift: int) -> None:
        self.slow, self.fast, self.count, self.shift = slow, fast, count, shift
        alphabet = max(slow.alphabet, fast.alphabet + shift)
        scratch = max(slow.scratch, fast.width + fast.scratch)
        RankRule.__init__(self, slow.width + fast.width, alphabet, scratch)

    def rank(self, row: Any, scratch: Any) -> int:
        at, width = self.slow.width, self.fast.width
        for i in range(at):
            if row[i] >= self.slow.alphabet:
                return -1
        for i in range(width):
            scratch[i] = row[at + i] - self.shift
            if not 0 <= scratch[i] < self.fast.alphabet:
                return -1
        steps = self.fast.rank(scratch, tail(scratch, width))
        sweeps = self.slow.rank(row, scratch)
        if steps < 0 or sweeps < 0:
            return -1
        return sweeps * self.count + (self.count - 1 - steps if sweeps & 1 else steps)

    def unrank(self, rank: int, out: Any, scratch: Any) -> None:
        sweeps, steps, rest = rank // self.count, rank % self.count, tail(out, self.slow.width)
        self.slow.unrank(sweeps, out, scratch)
        self.fast.unrank(self.count - 1 - steps if sweeps & 1 else steps, rest, scratch)
        for i in range(self.fast.width):
            rest[i] += self.shift
