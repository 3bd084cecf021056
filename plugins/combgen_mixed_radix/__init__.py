"""The reflected Gray code for any radices."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import attrs

import combgen
from combgen import Object
from combgen_mixed_radix._rank_rule import DigitRanks
from combgen_mixed_radix._stepper import Odometer

__all__ = ["MixedRadix"]

MOST_DIGITS = 10_000
LARGEST_RADIX = 2**31


def _radices(values: Iterable[int]) -> tuple[int, ...]:
    return combgen.integers("radices", values, 1, LARGEST_RADIX, most=MOST_DIGITS)


@attrs.frozen
class MixedRadix(combgen.RankedCode, combgen.DigitCode):
    """All strings of digits below given radices, in the reflected Gray code.

    >>> code = MixedRadix(radices=(2, 3))
    >>> " ".join(map(code.format, code))
    '00 01 02 12 11 10'

    A digit runs up if the slower digits have an even rank, else down (Knuth, TAOCP
    7.2.1.1). The code is cyclic just if the slowest digit that moves has radix 2.

    A change is (position, 1 or -1). It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(width).

    Args:
        radices: For each position, the number of values that its digit takes.
        fastest: "last" or "first": the end whose digit moves most often.
    """

    name = "mixed_radix"
    reuse_small_codes = True
    rank_rule = DigitRanks
    stepper = Odometer

    radices: tuple[int, ...] = attrs.field(
        converter=_radices,
        metadata={"help": "As in 2,3,4. At most 10,000, each from 1 to 2**31.", "metavar": "R,..."},
    )
    fastest: str = combgen.choice("The end whose digit moves most often.", "last", "first")

    @property
    def bounds(self) -> tuple[int, ...]:
        return self.radices

    @property
    def slow_end(self) -> str:
        return "first" if self.fastest == "last" else "last"

    def rank_of(self, obj: Object) -> int:
        rank = 0
        for position, radix in reversed(self._wheels):
            rank = rank * radix + (radix - 1 - obj[position] if rank & 1 else obj[position])
        return rank

    def object_at(self, rank: int) -> Object:
        digits = [0] * self.width
        for position, radix in self._wheels:
            rank, turns = divmod(rank, radix)
            digits[position] = radix - 1 - turns if rank & 1 else turns
        return tuple(digits)

    @cached_property
    def _wheels(self) -> list[tuple[int, int]]:
        """The positions that move and their radices, the fastest first."""
        wheels = [wheel for wheel in enumerate(self.radices) if wheel[1] > 1]
        return wheels[::-1] if self.fastest == "last" else wheels
