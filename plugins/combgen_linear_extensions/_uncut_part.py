"""A part of the order that has no cut: it is counted by a sum over its down-sets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from random import Random

from combgen import ParameterError
from combgen_linear_extensions import _coupling, _peeling
from combgen_linear_extensions._masks import bits

MOST_DOWN_SETS = 1_000_000  # for up to 256 elements; longer masks take more memory
FEW_DOWN_SETS = 20_000


class UncutPart:
    """The elements of `mask`. `below` and `above` are the masks of the whole poset's closure."""

    def __init__(self, mask: int, below: list[int], above: list[int]) -> None:
        self._mask, self._below, self._above = mask, below, above
        self._elements = list(bits(mask))
        self._limit = MOST_DOWN_SETS // -(-len(self._elements) // 256)

    @cached_property
    def is_small(self) -> bool:
        return self._has_at_most(FEW_DOWN_SETS)

    @cached_property
    def _is_countable(self) -> bool:
        return self._has_at_most(self._limit)

    def _has_at_most(self, down_sets: int) -> bool:
        """Count the down-sets of more and more elements, by what each leaves open of the rest."""
        counts = {self._mask: 1}
        for i in self._elements:
            bit, spared = 1 << i, ~(self._above[i] | 1 << i)
            following = defaultdict[int, int](int)
            for still_open, count in counts.items():
                following[still_open & spared] += count
                if still_open & bit:
                    following[still_open ^ bit] += count
            counts = following
            if sum(counts.values()) > down_sets:
                return False
        return True

    def _refusal(self, what: str, more: str) -> ParameterError:
        return ParameterError(
            f"{what} is refused: {len(self._elements):,} elements that depend on each other have "
            f"more than the limit of {self._limit:,} down-sets{more}. Listing still works"
        )

    @cached_property
    def _covers(self) -> dict[int, list[int]]:
        """For each element, those just above it."""
        return {i: list(self._minimal(self._above[i] & self._mask)) for i in self._elements}

    def _minimal(self, mask: int) -> Iterator[int]:
        while mask:
            yield (i := next(bits(mask)))
            mask &= ~(self._above[i] | 1 << i)

    @cached_property
    def _ways(self) -> dict[int, int]:
        """For what each down-set leaves, its number of orders."""
        ways, layer = {0: 1}, [0]
        while layer:
            following = defaultdict[int, int](int)
            for left in layer:
                count, candidates = ways[left], self._mask ^ left
                while candidates:  # each maximal element of the down-set
                    i = candidates.bit_length() - 1
                    following[left | 1 << i] += count
                    candidates &= ~(self._below[i] | 1 << i)
            ways.update(following)
            layer = list(following)
        return ways

    def count(self) -> int:
        if not self.is_small and self._peeled:
            return self._peeled
        if not (self.is_small or self._is_countable):
            raise self._refusal("count", ", and do not fall apart soon enough")
        return self._ways[self._mask]

    @cached_property
    def _peeled(self) -> int | None:
        return _peeling.count(self._mask, self._below, self._above)

    def draw(self, rng: Random) -> list[int]:
        size = len(self._elements)
        if self.is_small or (size > _coupling.QUICK and self._is_countable):
            return self._unrank(rng.randrange(self._ways[self._mask]))
        if size > _coupling.MOST:
            raise self._refusal("random", f", and are more than {_coupling.MOST}")
        return _coupling.draw(self._covers, rng)

    def _unrank(self, rank: int) -> list[int]:
        order, left = [], self._mask
        while left:
            for i in self._minimal(left):
                if rank < (ways := self._ways[left ^ 1 << i]):
                    break
                rank -= ways
            order.append(i)
            left ^= 1 << i
        return order

    def draw_cheaply(self, rng: Random) -> list[int]:
        """Return a random order, which is uniform only if the part is small."""
        if self.is_small:
            return self.draw(rng)
        order, left, ready = [], self._mask, list(self._minimal(self._mask))
        while ready:
            order.append(i := ready.pop(rng.randrange(len(ready))))
            left ^= 1 << i
            ready += [j for j in self._covers[i] if not self._below[j] & left]
        return order
