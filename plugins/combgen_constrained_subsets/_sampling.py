"""Exactly uniform draws: from all the members, or from more sets with the others thrown back.

Each method gives every member the same chance. A trial with a fixed seed picks one that often
succeeds, so what a user's seed gives depends on the code alone, and on the numbers in this file.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import compress
from random import Random

from combgen import Object
from combgen_constrained_subsets._constraints import Constraints
from combgen_constrained_subsets._coupling import Coupling
from combgen_constrained_subsets._diagram import Diagram

_SMALL, _LARGE = 1 << 16, 1 << 21  # the sizes of diagrams, in states

_Method = Callable[[Random], Object | None]  # it gives a set without conflicts, or None


class Sampler:
    def __init__(self, constraints: Constraints) -> None:
        self._constraints = constraints

    def draw(self, rng: Random) -> Object | None:
        """Return a member, or None if only a walk can find one."""
        return self._member(self._cheap or self._dear, rng)

    def draw_cheaply(self, rng: Random) -> Object | None:
        """Return a member, or None if that would take more than a moment."""
        if self._cheap:
            return self._member(self._cheap, rng)
        # `ClosedCode` would draw the same large sets by itself, but in quadratic time.
        n, state = self._constraints.n, rng.getstate()
        chosen = set(self._constraints.greedy(i for i in range(n) if rng.getrandbits(1)))
        if len(chosen) > 64:
            return tuple(int(i in chosen) for i in range(n))
        rng.setstate(state)
        return None

    def _member(self, method: _Method | None, rng: Random) -> Object | None:
        while method:
            if self._fits(bits := method(rng)):
                return bits
        return None

    @cached_property
    def _cheap(self) -> _Method | None:
        return self._tried(self._by_diagram(_SMALL), 16) or self._tried(self._by_coins, 32)

    @cached_property
    def _dear(self) -> _Method | None:
        constraints = self._constraints
        tries = 1_000_000 // constraints.n
        if not constraints.knapsacks and (coupling := Coupling(constraints.rivals)).is_quick():
            return coupling.draw
        return self._tried(self._by_diagram(_LARGE), tries) or self._tried(self._by_coins, tries)

    def _tried(self, method: _Method | None, tries: int) -> _Method | None:
        rng = Random(0)
        return method if method and any(self._fits(method(rng)) for _ in range(tries)) else None

    def _by_diagram(self, size: int) -> _Method | None:
        """Round the weights down until the diagram is small enough, after Dyer (2003)."""
        masks, knapsacks = self._constraints.rival_masks, self._constraints.knapsacks
        limit = max((each.limit for each in knapsacks), default=0)
        limit = min(limit, size // (len(masks) + 1))
        while not (diagram := Diagram.of(masks, [each.coarse(limit) for each in knapsacks], size)):
            if not limit:
                return None
            limit //= 4
        return diagram.draw

    def _by_coins(self, rng: Random) -> Object | None:
        n, masks = self._constraints.n, self._constraints.rival_masks
        number = rng.getrandbits(n)
        if any(number >> i & 1 and number >> i & masks[i] for i in range(n)):
            return None
        return tuple(number >> i & 1 for i in range(n))

    def _fits(self, bits: Object | None) -> bool:
        sacks = self._constraints.knapsacks
        return bits is not None and all(sum(compress(row, bits)) <= limit for row, limit in sacks)
