"""Binary necklaces and Lyndon words."""

from __future__ import annotations

import reprlib
from functools import cached_property
from random import Random

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_necklaces import _rotations
from combgen_necklaces._stepper import NecklaceStepper

__all__ = ["Necklaces"]


def _aperiodic(value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise combgen.ParameterError(f"aperiodic must be True or False, not {reprlib.repr(value)}")
    return bool(value)


@attrs.frozen
class Necklaces(combgen.ClosedCode):
    """The strings of n bits that are the least of their rotations: one for each state of a ring.

    >>> code = Necklaces(n=5)
    >>> " ".join(map(code.format, code))
    '00000 00011 01011 01111 11111 00111 00101 00001'

    The order is that of `brgc` with `fastest="first"`, without the other strings. A step flips one
    bit or two. Its change is three positions, ascending, and padded at the end with -1.

    It has no ranks.

    Cost: a step takes at worst O(n), and a seek O(n) for most necklaces and O(n²) at worst.
    `count` comes from a formula, and `random` takes O(n).

    Args:
        n: The number of bits, from 0 to 10,000.
        aperiodic: Whether to list only the Lyndon words, whose n rotations all differ.
    """

    name = "necklaces"
    reuse_small_codes = True
    stepper = NecklaceStepper
    mirrored = count_is_quick = True

    n: int = combgen.size("The number of bits.", maximum=10_000)
    aperiodic: bool = attrs.field(
        default=False,
        converter=_aperiodic,
        metadata={"help": "Only the Lyndon words, whose rotations all differ.", "switch": True},
    )

    @property
    def width(self) -> int:
        return self.n

    @property
    def lists_empty(self) -> bool:
        return not self.aperiodic or self.n <= 1

    def admits(self, chosen: tuple[int, ...], element: int) -> bool:
        if not chosen:
            return element == 0  # a necklace that has a 1 ends with one
        ones = {*chosen, element}
        return self._flaw(tuple([int(i in ones) for i in reversed(range(self.n))])) is None

    @cached_property
    def _lyndon_counts(self) -> dict[int, int]:
        """For each period that a member may have, how many have it."""
        counts = _rotations.lyndon_counts(self.n)
        return {self.n: counts[self.n]} if self.aperiodic else counts

    @cached_property
    def count(self) -> int:
        return sum(self._lyndon_counts.values())

    def _flaw(self, obj: Object) -> str | None:
        start, period = _rotations.least_rotation(obj)
        if start:
            return f"is not the least of its rotations: that starts at {start}"
        if self.aperiodic and period < self.n:
            return f"has period {period}, so it is not aperiodic"
        return None

    flaw = _flaw  # `admits` needs this one, whatever a subclass says

    def members_among(self, rows: Array) -> Array:
        n = self.n
        if n > 64:
            return super().members_among(rows)
        # Each word stands in the top n bits, so a shift to the left drops what it pushes out.
        words = rows.astype(np.uint64) @ (np.uint64(1) << np.arange(63, 63 - n, -1).astype("u8"))
        top = np.uint64((1 << 64) - (1 << 64 - n))
        good = np.ones(len(rows), bool)
        for shift in range(1, n):
            turned = words << np.uint64(shift) | words >> np.uint64(n - shift) & top
            good &= words < turned if self.aperiodic else words <= turned
        return good

    def sample(self, rng: Random) -> Object:
        # A necklace is a Lyndon word repeated, and those of one length have equally many rotations.
        if not self.n:
            return ()
        index, periods = rng.randrange(self.count), iter(self._lyndon_counts.items())
        while index >= 0:
            length, count = next(periods)
            index -= count
        while True:
            word = self.unpack(rng.getrandbits(length))[-length:]
            start, period = _rotations.least_rotation(word)
            if period == length:
                return (word[start:] + word[:start]) * (self.n // length)

    def landmark(self, rng: Random) -> Object:
        return self.sample(rng)
