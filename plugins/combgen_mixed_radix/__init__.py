"""The reflected Gray code for any radices."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import attrs

import combgen
from combgen import Array, Object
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

    def ranks_of_rows(self, rows: Array) -> Array | None:
        import numpy as np  # not before it is needed: it is slow to import

        positions, tops, weights = self._rank_tables
        if (rows > tops).any():
            return None
        # A digit has run down from its top if the slower digits have an odd sum, else up.
        digits = rows.T[positions]
        odd = np.zeros_like(digits)
        for i in range(len(digits) - 1, 0, -1):
            np.bitwise_xor(odd[i], digits[i], out=odd[i - 1])
        turns = abs(digits - (odd & 1) * tops[positions, None])
        ranks: Array = np.einsum("i,ij->j", weights, turns)
        return ranks

    @cached_property
    def _rank_tables(self) -> tuple[Array, Array, Array]:
        """The wheels' positions, each position's largest digit, and the wheels' place values."""
        import numpy as np

        positions, radices = np.array(self._wheels, np.int64).T
        tops = np.array([radix - 1 for radix in self.radices], self.dtype)
        return positions, tops, radices.cumprod() // radices

    @cached_property
    def _wheels(self) -> list[tuple[int, int]]:
        """The positions that move and their radices, the fastest first."""
        wheels = [wheel for wheel in enumerate(self.radices) if wheel[1] > 1]
        return wheels[::-1] if self.fastest == "last" else wheels
