"""The partial order, and what the step rule reads of it."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from heapq import heappop, heappush

from combgen_linear_extensions._pairs import Pairs


class Poset:
    """The two least minimal elements are removed as a pair, again and again, or the only one.

    Attributes:
        order: The elements in the order of removal.
        homes: The place in `order` at which each pair begins.
    """

    def __init__(self, n: int, pairs: Pairs) -> None:
        self.n = n
        self.successors: list[list[int]] = [[] for _ in range(n)]
        waiting = [0] * n
        for a, b in pairs:
            self.successors[a].append(b)
            waiting[b] += 1
        minimal = [element for element in range(n) if not waiting[element]]
        order: list[int] = []
        self.homes: list[int] = []
        while minimal:
            removed = [heappop(minimal) for _ in minimal[:2]]
            if len(removed) == 2:
                self.homes.append(len(order))
            order += removed
            for element in removed:
                for successor in self.successors[element]:
                    waiting[successor] -= 1
                    if not waiting[successor]:
                        heappush(minimal, successor)
        self.order = tuple(order)

    @cached_property
    def barriers(self) -> bytes:
        """A row of bits for each element: its direct successors, and n, which is the end."""
        rows = (sum(1 << each for each in (*row, self.n)) for row in self.successors)
        return b"".join(row.to_bytes(self.n // 8 + 1, "little") for row in rows)

    def layer_sizes(self) -> list[int]:
        """Return how many elements end a longest chain of each length. Those are unrelated."""
        depths = [0] * self.n
        for element in self.order:
            for successor in self.successors[element]:
                depths[successor] = max(depths[successor], depths[element] + 1)
        return list(Counter(depths).values())

    def closure(self) -> tuple[list[int], list[int]]:
        """Return the masks of all that is below and above each element, by places in `order`."""
        places = {element: i for i, element in enumerate(self.order)}
        links = [(i, places[b]) for i, a in enumerate(self.order) for b in self.successors[a]]
        below, above = [0] * self.n, [0] * self.n
        for i, j in links:
            below[j] |= below[i] | 1 << i
        for i, j in reversed(links):
            above[i] |= above[j] | 1 << j
        return below, above
