"""The middle levels Gray code of Mütze and Nummenpalo's constant-time algorithm."""

from __future__ import annotations

from collections.abc import Callable, Set
from functools import cached_property, partial
from random import Random
from typing import ClassVar

import attrs

import combgen
from combgen import Object
from combgen_middle_levels_pull._stepper import Rounds, RoundsUntil, stop_table

__all__ = ["MiddleLevelsPull"]


@attrs.frozen
class MiddleLevelsPull(combgen.BitCode):
    """The middle levels in the order that Mütze and Nummenpalo's own program prints.

    >>> code = MiddleLevelsPull(n=1)
    >>> " ".join(map(code.format, code))
    '100 110 010 011 001 101'

    Mütze and Nummenpalo, "A constant-time algorithm for middle levels Gray codes".

    A change is the position flipped. It has no ranks.

    Cost: O(1) a step, amortised, and a seek takes O(n).

    Args:
        n: Strings have 2n+1 bits.
    """

    name = "middle_levels_pull"
    reuse_small_codes = True
    remedies: ClassVar = {
        "prune": 'Use "subsets" of 2n+1 elements, with smallest=n and largest=n+1'
    }
    cyclic = True
    stepper = Rounds

    n: int = combgen.size("Strings have 2n+1 bits.", minimum=1, maximum=100_000)

    @cached_property
    def width(self) -> int:
        return 2 * self.n + 1

    @cached_property
    def weights(self) -> range:
        return range(self.n, self.n + 2)

    @property
    def count_at_least(self) -> int:
        return self.count if self.n < 64 else 1 << 127

    @property
    def first(self) -> Object:
        return (1,) * self.n + (0,) * (self.n + 1)

    def landmark(self, rng: Random) -> Object | None:
        # Draw the end of a round. All rounds are equally long, so each is as likely.
        obj = self.sample(rng)
        return obj and Rounds(self, obj, False).end_of_round()

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], combgen.Walker]:
        if self.width < 64 and all(map(self._ends_a_round, landmarks)):
            return partial(RoundsUntil, self, stop_table([self.pack(obj) for obj in landmarks]))
        return super().walkers_until(landmarks)

    def _ends_a_round(self, obj: Object) -> bool:
        return Rounds(self, obj, False).end_of_round() == obj
