"""Exactly uniform draws: from all the members, or from a few more with the others thrown back.

Each method gives every member the same chance, or gives up. So they can be tried in turn.
"""

from __future__ import annotations

from functools import cached_property
from itertools import compress
from random import Random

from combgen import Object
from combgen_constrained_subsets._constraints import Constraints
from combgen_constrained_subsets._diagram import Diagram

# The sizes of diagrams, in states. What a seed gives depends on these.
_SMALL, _LARGE = 1 << 16, 1 << 21


class Sampler:
    def __init__(self, constraints: Constraints) -> None:
        self._constraints = constraints
        self._diagrams: dict[int, Diagram | None] = {}

    @cached_property
    def exact(self) -> Diagram | None:
        """The diagram of just the members, unless it is too large."""
        return Diagram.of(self._constraints.rival_masks, self._constraints.knapsacks, _LARGE)

    def draw(self, rng: Random) -> Object | None:
        """Return a member, or None if only a walk can find one."""
        found = self.draw_cheaply(rng)
        if found is None:
            found = self._by_diagram(_LARGE, rng, 10_000)
        return self._by_coins(rng, 100_000) if found is None else found

    def draw_cheaply(self, rng: Random) -> Object | None:
        """Return a member, or None if that would take more than a moment."""
        found = self._by_diagram(_SMALL, rng, 200)
        return self._by_coins(rng, 2000) if found is None else found

    def _by_diagram(self, size: int, rng: Random, tries: int) -> Object | None:
        if size not in self._diagrams:
            self._diagrams[size] = self._loose_diagram(size)
        diagram = self._diagrams[size]
        draws = (diagram.draw(rng) for _ in range(tries)) if diagram else ()
        return next(filter(self._fits, draws), None)

    def _loose_diagram(self, size: int) -> Diagram | None:
        """Round the weights down until the diagram is small enough, after Dyer (2003)."""
        masks, knapsacks = self._constraints.rival_masks, self._constraints.knapsacks
        if not knapsacks:
            return self.exact if size == _LARGE else Diagram.of(masks, (), size)
        limit = min(size // len(masks), max(each.limit for each in knapsacks) + 1)
        while limit:
            if diagram := Diagram.of(masks, [each.coarse(limit - 1) for each in knapsacks], size):
                return diagram
            limit //= 4
        return None

    def _by_coins(self, rng: Random, tries: int) -> Object | None:
        n, masks = self._constraints.n, self._constraints.rival_masks
        for _ in range(tries // (1 + n // 64)):
            number = rng.getrandbits(n)
            if not any(number >> i & 1 and number >> i & masks[i] for i in range(n)):
                bits = tuple(number >> i & 1 for i in range(n))
                if self._fits(bits):
                    return bits
        return None

    def _fits(self, bits: Object) -> bool:
        sacks = self._constraints.knapsacks
        return all(sum(compress(weights, bits)) <= limit for weights, limit in sacks)
