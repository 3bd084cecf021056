"""Counting and drawing, by cutting the order into parts that are unrelated or in series."""

from __future__ import annotations

from itertools import accumulate, chain
from math import comb, prod
from random import Random
from typing import NamedTuple

from combgen import Object
from combgen_linear_extensions._masks import components
from combgen_linear_extensions._poset import Poset
from combgen_linear_extensions._uncut_part import UncutPart


class _Cut(NamedTuple):
    in_series: bool
    sizes: list[int]


class Decomposition:
    """A tree of cuts, in postorder. Its leaves are single elements, and parts that have no cut.

    Elements go by their places in the poset's `order`, and sets of them are masks.
    """

    def __init__(self, poset: Poset) -> None:
        self._order = poset.order
        below, above = poset.closure()
        related = [a | b for a, b in zip(below, above, strict=True)]
        self._nodes: list[int | UncutPart | _Cut] = []
        stack = [(1 << poset.n) - 1] if poset.n else []
        while stack:
            mask = stack.pop()
            if mask.bit_count() == 1:
                self._nodes.append(mask.bit_length() - 1)
                continue
            parts = components(mask, related.__getitem__)
            if in_series := len(parts) == 1:
                parts = components(mask, lambda i: ~related[i])
            if len(parts) == 1:
                self._nodes.append(UncutPart(mask, below, above))
            else:
                self._nodes.append(_Cut(in_series, [part.bit_count() for part in parts]))
                stack += parts
        self._nodes.reverse()
        self._uncut = [node for node in self._nodes if isinstance(node, UncutPart)]

    def is_quick(self) -> bool:
        return all(part.is_small for part in self._uncut)

    def count(self) -> int:
        merges = (n.sizes for n in self._nodes if isinstance(n, _Cut) and not n.in_series)
        ways = prod(prod(map(comb, accumulate(sizes), sizes)) for sizes in merges)
        return ways * prod(part.count() for part in self._uncut)

    def draw(self, rng: Random, uniformly: bool) -> Object:
        """Return a random order. One that need not be uniform is quick, and never refused."""
        stack: list[list[int]] = []
        for node in self._nodes:
            if isinstance(node, int):
                stack.append([node])
            elif isinstance(node, UncutPart):
                stack.append(node.draw(rng) if uniformly else node.draw_cheaply(rng))
            else:
                parts = stack[-len(node.sizes) :]
                whole = [*chain(*parts)] if node.in_series else _riffle(parts, rng)
                stack[-len(parts) :] = [whole]
        return tuple(self._order[i] for i in chain(*stack))


def _riffle(parts: list[list[int]], rng: Random) -> list[int]:
    """Merge some lists, each way with the same chance."""
    merged, *others = sorted(parts, key=len, reverse=True)
    for part in others:
        places = sorted(rng.sample(range(len(merged) + len(part)), len(part)))
        for place, element in zip(places, part, strict=True):
            merged.insert(place, element)
    return merged
