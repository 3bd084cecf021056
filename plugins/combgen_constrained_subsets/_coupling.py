"""Uniform independent sets of a sparse graph, by Propp and Wilson's coupling from the past."""

from __future__ import annotations

from random import Random

from combgen import Object

_OUT, _UNSURE, _IN = range(3)


class Coupling:
    """In a round each element tosses a coin, and is in if it wins and no rival is in.

    That keeps a uniform set uniform. Start with every element unsure, and ever further in the
    past: once the same last rounds leave none unsure, the start has made no difference.
    """

    def __init__(self, rivals: list[list[int]]) -> None:
        self._rivals = rivals

    def is_quick(self) -> bool:
        """Tell whether the start is soon forgotten. A draw that gave up would not be uniform."""
        return _UNSURE not in self._after(self._coins(Random(0), 256))

    def draw(self, rng: Random) -> Object:
        coins = self._coins(rng, 32)
        while _UNSURE in (state := self._after(coins)):
            coins = self._coins(rng, len(coins)) + coins
        return tuple(int(each == _IN) for each in state)

    def _coins(self, rng: Random, rounds: int) -> list[str]:
        n = len(self._rivals)
        return [f"{rng.getrandbits(n):0{n}b}" for _ in range(rounds)]

    def _after(self, rounds: list[str]) -> list[int]:
        state = [_UNSURE] * len(self._rivals)
        for coins in rounds:
            for element, (coin, rivals) in enumerate(zip(coins, self._rivals, strict=True)):
                if coin == "1":
                    state[element] = _IN - max(map(state.__getitem__, rivals), default=_OUT)
                else:
                    state[element] = _OUT
        return state
