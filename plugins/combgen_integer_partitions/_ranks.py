"""Counts of partitions, and the ranks that follow from them."""

from __future__ import annotations

from itertools import accumulate

from combgen import Object
from combgen_integer_partitions._lists import M, rule_of

_LONGEST_PREFIX = 10  # the twos of 20, in an exception


def admit(ways: list[int], part: int) -> None:
    """Let the partitions that `ways` counts, for each sum, use one more size of part."""
    for start in range(min(part, len(ways) - part)):
        ways[start::part] = accumulate(ways[start::part])


class Ranks:
    """A rank is the sum of the sizes of the blocks passed, in each list on the way down."""

    def __init__(self, kind: int, m: int, n: int) -> None:
        self._top = kind, m, n
        self.ways = [[1] + [0] * n]  # at [m][n], the size of L(m, n)
        for part in range(1, m + 1):
            self.ways.append(self.ways[-1].copy())
            admit(self.ways[-1], part)

    def _size(self, kind: int, m: int, n: int) -> int:
        if n < 0:
            return 0
        return self.ways[m][n] + (self.ways[m - 1][n - m - 1] if kind == M else 0)

    def rank_of(self, obj: Object) -> int:
        (kind, m, n), parts = self._top, (*obj, 0, 0)
        at, rank, way = 0, 0, 1
        while m > 1:
            ahead = tuple([part - m for part in parts[at : at + _LONGEST_PREFIX]])
            for prefix, inner, bound, turned in rule_of(kind, m, n):
                length = len(prefix)
                rest = n - length * m - sum(prefix)
                size = self._size(inner, m + bound, rest)
                if size and ahead[:length] == prefix:
                    head, second = parts[at + length] - m, parts[at + length + 1] - m
                    if head <= bound or (inner == M and head == bound + 1 and second < bound):
                        if turned:
                            rank, way = rank + way * (size - 1), -way
                        break
                rank += way * size
            kind, m, n, at = inner, min(m + bound, rest), rest, at + length
        return rank

    def object_at(self, rank: int) -> Object:
        kind, m, n = self._top
        width, parts = n, list[int]()
        while m > 1:
            for prefix, inner, bound, turned in rule_of(kind, m, n):
                rest = n - len(prefix) * m - sum(prefix)
                size = self._size(inner, m + bound, rest)
                if rank < size:
                    rank = size - 1 - rank if turned else rank
                    break
                rank -= size
            parts += [m + offset for offset in prefix]
            kind, m, n = inner, min(m + bound, rest), rest
        return tuple(parts + [1] * n + [0] * (width - len(parts) - n))
