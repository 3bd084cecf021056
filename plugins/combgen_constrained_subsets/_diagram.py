"""Counting and drawing by dynamic programming, where the choices so far fall into few classes."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from operator import sub
from random import Random

from combgen import Object
from combgen_constrained_subsets._constraints import Knapsack

_State = tuple[int, tuple[int, ...]]  # the barred among the later elements, and what is spare


class Diagram:
    """A layer of states for each element. Each state leads to one without it, and one with it."""

    def __init__(self, layers: list[tuple[array[int], array[int]]]) -> None:
        self._layers = layers
        self._ways = [[1, 0]]  # for each state, the ways to go on; the last is for -1, a refusal
        for without, with_it in reversed(layers):
            ways = self._ways[-1]
            self._ways.append(
                [*(ways[a] + ways[b] for a, b in zip(without, with_it, strict=True)), 0]
            )
        self.count = self._ways.pop()[0]
        self._ways.reverse()

    @classmethod
    def of(cls, masks: list[int], knapsacks: Sequence[Knapsack], size: int) -> Diagram | None:
        """Return the diagram, or None as soon as a layer has more than its share of `size`."""
        states: dict[_State, int] = {(0, tuple(each.limit for each in knapsacks)): 0}
        layers, afters = [], [each.weights_after() for each in knapsacks]
        for element, mask in enumerate(masks):
            weights = [each.weights[element] for each in knapsacks]
            after = [each[element] for each in afters]  # more room than this makes no difference
            following: dict[_State, int] = {}
            without, with_it = array("i"), array("i")
            for barred, spare in states:
                state = barred >> 1, tuple(map(min, spare, after))
                without.append(following.setdefault(state, len(following)))
                left = tuple(map(min, map(sub, spare, weights), after))
                if barred & 1 or (left and min(left) < 0):
                    with_it.append(-1)
                else:
                    with_it.append(
                        following.setdefault(((barred | mask) >> 1, left), len(following))
                    )
            if len(following) * len(masks) > size:
                return None
            layers.append((without, with_it))
            states = following
        return cls(layers)

    def draw(self, rng: Random) -> Object:
        rank, state, bits = rng.randrange(self.count), 0, []
        for (without, with_it), ways in zip(self._layers, self._ways, strict=True):
            if rank < (skipped := ways[without[state]]):
                state = without[state]
                bits.append(0)
            else:
                rank, state = rank - skipped, with_it[state]
                bits.append(1)
        return tuple(bits)
