"""The middle levels Gray code of Mütze and Nummenpalo."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Set
from functools import cached_property
from itertools import accumulate
from math import comb
from random import Random
from typing import ClassVar

import attrs

import combgen
from combgen import Array, Object, ObjectLike
from combgen_middle_levels import _engines
from combgen_middle_levels._endless import endless

__all__ = ["MiddleLevels", "loopless"]


@attrs.frozen
class MiddleLevels(combgen.BitCode):
    """A cycle through all strings of 2n+1 bits with n or n+1 ones.

    >>> code = MiddleLevels(n=1)
    >>> " ".join(map(code.format, code))
    '100 110 010 011 001 101'

    Mütze and Nummenpalo, "Efficient computation of middle levels Gray codes".

    A change is the position flipped. It has no ranks.

    Cost: O(1) a step, amortised, and a seek takes O(n). The paper's engine takes O(n) and O(n²).

    Args:
        n: Strings have 2n+1 bits.
        engine: "native" in C, "python" for the same rules in Python, or "paper" for the pseudocode.
            All give the same cycle. "auto" is the first, or where that is not built the second.
    """

    name = "middle_levels"
    reuse_small_codes = True
    remedies: ClassVar = {
        "prune": 'Use "subsets" of 2n+1 elements, with smallest=n and largest=n+1'
    }
    cyclic = True
    count_is_quick = True

    n: int = combgen.size("Strings have 2n+1 bits.", minimum=1, maximum=100_000)
    engine: str = combgen.choice(
        "All give the same cycle.", "auto", "native", "python", "paper", tuning=True
    )
    _native: bool = attrs.field(init=False, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "_native", _engines.is_native(self.engine))

    @cached_property
    def width(self) -> int:
        return 2 * self.n + 1

    @cached_property
    def weights(self) -> range:
        return range(self.n, self.n + 2)

    @cached_property
    def count(self) -> int:
        return 2 * comb(self.width, self.n)

    @property
    def count_at_least(self) -> int:
        return self.count if self.n < 64 else 1 << 127

    @property
    def first(self) -> Object:
        return (1,) * self.n + (0,) * (self.n + 1)

    def sample(self, rng: Random) -> Object:
        ones = self.n + rng.getrandbits(1)
        bits = [1] * ones + [0] * (self.width - ones)
        rng.shuffle(bits)
        return tuple(bits)

    def steps(self, start: Object, backward: bool) -> Iterator[int]:
        from combgen_middle_levels.paper._cycle import Walk

        walk = Walk(self.n, start)
        return iter(walk.prev if backward else walk.next, None)

    def walker(self, start: Object, backward: bool) -> combgen.Walker:
        if self._native:
            return _engines.native.walk_from(start, backward)
        if self.engine == "paper":
            return super().walker(start, backward)
        from combgen_middle_levels._python.round_walker import RoundWalker

        return RoundWalker(self.n, start, backward)

    # For a plain tuple, these two skip the framework's checks, which cost more than the seek.

    def successor(self, obj: ObjectLike) -> Object | None:
        found = self._native and _engines.native.neighbour(obj, self.n, False)
        return found or super().successor(obj)

    def predecessor(self, obj: ObjectLike) -> Object | None:
        found = self._native and _engines.native.neighbour(obj, self.n, True)
        return found or super().predecessor(obj)

    def landmark(self, rng: Random) -> Object:
        # Draw the start of a round, a Dyck word and a 0, by the cycle lemma.
        bits = list(self.first)
        rng.shuffle(bits)
        heights = list(accumulate(2 * bit - 1 for bit in bits))
        cut = heights.index(min(heights)) + 1
        return (*bits[cut:], *bits[:cut])

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], combgen.Walker]:
        if not self._in_one_word():
            return super().walkers_until(landmarks)
        stops = _engines.native.Stops([self.pack(obj[::-1]) for obj in landmarks])
        return lambda start: _engines.native.walk_from(start, False, stops)

    def fingerprint(
        self, start: Object, changes: Array, tables: Array
    ) -> tuple[int, Object] | None:
        if not self._in_one_word():
            return super().fingerprint(start, changes, tables)
        result = _engines.native.fingerprint(self.pack(start), self.n, changes, tables)
        return result and (result[0], self.unpack(result[1]))

    def _in_one_word(self) -> bool:
        return self.width < 64 and self._native

    def replay_packed(self, start: int, changes: Array, out: Array) -> None:
        if self._native:
            _engines.native.replay_packed(start, self.width, changes, out)
        else:
            super().replay_packed(start, changes, out)

    @classmethod
    def status(cls) -> str:
        return _engines.status()


def loopless(n: int, start: ObjectLike | None = None) -> Iterator[int]:
    """Return an endless iterator over the positions that `middle_levels` flips, with no slow step.

    >>> flips = loopless(1, start="110")
    >>> [next(flips) for _ in range(7)]
    [0, 2, 1, 0, 2, 1, 0]

    Pick it where the slowest step matters. On average a cursor is much faster.

    Python's garbage collector can start inside a step, and pause it for a time that grows with
    the number of objects in your program. To prevent that, call `gc.disable()` before the loop.
    The iterator makes no reference cycles, so its memory does not grow meanwhile.

    Cost: O(n) time and memory for the call, and then O(1) for every step, in the worst case.

    Args:
        n: Strings have 2n+1 bits.
        start: The string to start from, in any accepted form. By default, n ones and then zeros.
    """
    from combgen_middle_levels._python.loopless import flips_from

    code = MiddleLevels(n, engine="python")
    return endless(flips_from(code.format(code.first if start is None else start)))
