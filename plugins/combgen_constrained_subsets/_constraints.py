"""The constraints in their simplest form, and the tables that the step rule reads."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, chain
from math import gcd
from typing import NamedTuple

from combgen_constrained_subsets._chunks import chunk_tables, tail_of
from combgen_constrained_subsets._parameters import Pairs, Row


class Knapsack(NamedTuple):
    weights: Row
    limit: int

    def reduced(self) -> Knapsack:
        """Return one that holds the same sets, in small numbers."""
        unit = gcd(*(weight for weight in self.weights if weight <= self.limit)) or self.limit + 1
        limit = self.limit // unit
        return Knapsack(
            tuple(limit + 1 if w > self.limit else w // unit for w in self.weights), limit
        )

    def coarse(self, limit: int) -> Knapsack:
        """Return one with at most this limit, which holds all the same sets and perhaps more."""
        if self.limit <= limit:
            return self
        scaled = (limit + 1 if w > self.limit else w * limit // self.limit for w in self.weights)
        return Knapsack(tuple(scaled), limit)

    def weights_after(self) -> list[int]:
        """Return for each element the weight of all the later ones."""
        total = sum(self.weights)
        return [total - so_far for so_far in accumulate(self.weights)]


class Constraints:
    def __init__(self, n: int, rows: list[tuple[Row, int, int]], conflicts: Pairs) -> None:
        self.n = n
        self.knapsacks = [Knapsack(row, most).reduced() for row, most, _ in rows if sum(row) > most]
        self.later_rivals: list[list[int]] = [[] for _ in range(n)]
        for a, b in conflicts:
            self.later_rivals[a].append(b)

    @cached_property
    def rivals(self) -> list[list[int]]:
        """For each element, all that are in conflict with it."""
        found = [list(row) for row in self.later_rivals]
        for element, row in enumerate(self.later_rivals):
            for rival in row:
                found[rival].append(element)
        return found

    def greedy(self, elements: Iterable[int]) -> list[int]:
        """Take each of some elements that fits beside those taken so far."""
        chosen, barred, spare = [], set[int](), [sack.limit for sack in self.knapsacks]
        for element in elements:
            left = [x - row[element] for x, (row, _) in zip(spare, self.knapsacks, strict=True)]
            if element not in barred and min(left, default=0) >= 0:
                chosen.append(element)
                barred.update(self.rivals[element])
                spare = left
        return chosen

    def large_set(self) -> list[int]:
        def burden(i: int) -> float:
            shares = (row[i] / (limit + 1) for row, limit in self.knapsacks)
            return len(self.rivals[i]) / self.n + sum(shares)

        return self.greedy(sorted(range(self.n), key=burden))

    @cached_property
    def rival_masks(self) -> list[int]:
        """For each element, bit i tells whether it bars the one i places later."""
        return [sum(1 << b - a for b in rivals) for a, rivals in enumerate(self.later_rivals)]

    @cached_property
    def tables(self) -> dict[str, array[int]]:
        """What the stepper has for each element; for the knapsacks, one row after another."""
        n, head, sacks = self.n, self.n - tail_of(self.n), self.knapsacks
        rivals, weights = self.later_rivals, [sack.weights for sack in sacks]
        tables = {
            "rivals": chain.from_iterable(rivals),
            "rivals_at": accumulate(map(len, rivals), initial=0),
            "tail_rivals": (sum(1 << b - head for b in row if b >= head) for row in rivals),
            "weights": chain.from_iterable(weights),
            "next_lighter": chain.from_iterable(map(_next_lighter, weights)),
            "last_lighter": (n - 1 - i for row in weights for i in _next_lighter(row[::-1])[::-1]),
            "too_much": (sack.limit + 1 for sack in sacks),  # so that one past 64 bits overflows
        }
        return {name: array("q", chain(values, [0])) for name, values in tables.items()}

    @cached_property
    def chunk_tables(self) -> dict[str, array[int]]:
        head = self.n - tail_of(self.n)
        knapsacks = [(weights[head:], limit) for weights, limit in self.knapsacks]
        return chunk_tables(self.tables["tail_rivals"][head : self.n], knapsacks)


def _next_lighter(weights: Row) -> list[int]:
    """Return for each element the next that weighs less, or the number of elements."""
    found, waiting = [len(weights)] * len(weights), list[int]()
    for i, weight in enumerate(weights):
        while waiting and weights[waiting[-1]] > weight:
            found[waiting.pop()] = i
        waiting.append(i)
    return found
