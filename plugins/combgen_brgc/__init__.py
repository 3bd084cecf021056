"""The binary reflected Gray code, and a model of a ranked plugin."""

from __future__ import annotations

import attrs

import combgen
from combgen import Object
from combgen_brgc._rank_rule import ReflectedRanks
from combgen_brgc._stepper import Reflection

__all__ = ["Brgc"]


@attrs.frozen
class Brgc(combgen.RankedCode, combgen.BitCode):
    """All strings of n bits, in the binary reflected Gray code.

    >>> code = Brgc(n=3)
    >>> " ".join(map(code.format, code))
    '000 001 011 010 110 111 101 100'

    The object of rank r is r XOR r // 2, and the step to it flips the bit at the
    place of r's lowest one (Knuth, TAOCP 7.2.1.1).

    A change is the position flipped. It is ranked.

    Cost: O(1) a step, amortised, and a seek takes O(n).

    Args:
        n: The number of bits.
        fastest: "last" or "first": the end whose bit flips most often.
    """

    name = "brgc"
    reuse_small_codes = True
    rank_rule = ReflectedRanks
    remedies = dict.fromkeys("kr", 'For the sets of one size, use "combinations" with k')
    stepper = Reflection

    n: int = combgen.size("The number of bits.", maximum=100_000)
    fastest: str = combgen.choice("The end whose bit flips most often.", "last", "first")

    @property
    def width(self) -> int:
        return self.n

    @property
    def slow_end(self) -> str:
        return "first" if self.fastest == "last" else "last"

    def rank_of(self, obj: Object) -> int:
        rank = self.pack(self._oriented(obj))
        for doubling in range(self.n.bit_length()):
            rank ^= rank >> (1 << doubling)
        return rank

    def object_at(self, rank: int) -> Object:
        return self._oriented(self.unpack(rank ^ rank >> 1))

    def _oriented(self, obj: Object) -> Object:
        return obj if self.fastest == "last" else obj[::-1]
