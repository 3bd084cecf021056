"""Arrangements, by the reflected Gray code of their Lehmer codes."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_arrangements._lehmer import Lehmer

__all__ = ["Arrangements"]

MOST_ELEMENTS = 10_000


@attrs.frozen
class Arrangements(combgen.RankedCode, combgen.ArrangementCode):
    """All sequences of k different elements of 0, ..., n-1. The change is (place, old, new).

    >>> code = Arrangements(n=4, k=2)
    >>> " ".join(map(code.format, code))
    '01 10 20 30 31 21 12 02 03 13 23 32'

    If `new` stood at another place, which is always a later one, `old` goes there.

    Digit i of the Lehmer code counts the elements that are smaller than entry i and do not
    come before it. The digits run through the reflected Gray code, the first fastest.

    It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n log n).

    Args:
        n: The number of elements.
        k: How many to put in order, at most n.
    """

    name = "arrangements"
    _trusted = True
    change_kind = "replace"
    stepper = Lehmer

    n: int = combgen.size("The number of elements.", maximum=MOST_ELEMENTS)
    k: int = combgen.size("How many to put in order, at most n.", maximum=MOST_ELEMENTS)

    def __attrs_post_init__(self) -> None:
        combgen.integer("k", self.k, maximum=self.n)

    @property
    def width(self) -> int:
        return self.k

    @property
    def alphabet(self) -> int:
        return self.n

    # The changes

    @property
    def change_shape(self) -> tuple[int, ...]:
        return (3,)

    def mutate(self, state: list[int], change: tuple[int, int, int]) -> None:
        place, old, new = change
        if new in state:
            state[state.index(new)] = old
        state[place] = new

    def change_between(self, a: Object, b: Object) -> tuple[int, int, int] | None:
        changes = [(i, x, y) for i, (x, y) in enumerate(zip(a, b, strict=True)) if x != y]
        is_swap = len(changes) == 2 and changes[0][1:] == changes[1][:0:-1]
        return changes[0] if is_swap or len(changes) == 1 else None

    def invert(self, changes: Array) -> Array:
        return changes[:, [0, 2, 1]]

    def screen(self, rows: Array) -> Array:
        elements = np.sort(rows, axis=1, kind="stable")
        good: Array = np.asarray((elements[:, 1:] != elements[:, :-1]).all(axis=1))
        differ = (rows[1:] != rows[:-1]).sum(axis=1)
        good[1:] &= differ == 1 + (elements[1:] == elements[:-1]).all(axis=1)
        return good

    # The order

    @cached_property
    def first(self) -> Object:
        return tuple(range(self.k))

    @cached_property
    def last(self) -> Object:
        # The last digit is at its top, and so is the one before if that top is even.
        n, k = self.n, self.k
        tops = min(k, 1 if (n - k) & 1 else 2)
        return (*range(k - tops), *range(n - 1, n - 1 - tops, -1))

    @cached_property
    def cyclic(self) -> bool:
        return self.change_between(self.last, self.first) is not None

    def rank_of(self, obj: Object) -> int:
        rank, free = 0, sorted(set(range(self.n)).difference(obj))
        for element in reversed(obj):
            digit = bisect_left(free, element)
            free.insert(digit, element)
            rank = rank * len(free) + (len(free) - 1 - digit if rank & 1 else digit)
        return rank

    def object_at(self, rank: int) -> Object:
        obj, free = [], list(range(self.n))
        for _ in range(self.k):
            rank, turns = divmod(rank, len(free))
            obj.append(free.pop(-1 - turns if rank & 1 else turns))
        return tuple(obj)
