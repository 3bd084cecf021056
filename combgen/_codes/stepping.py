"""The walker of a family that gives one change at a time."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from combgen._protocols import Array, Change, Family, Object


class StepWalker:
    def __init__(self, code: Family, start: Object, steps: Iterator[Change]) -> None:
        self._mutate = code.mutate
        self._state = list(start)
        self._steps = steps

    def fill(self, out: Array) -> int:
        made, mutate, state = 0, self._mutate, self._state
        while changes := list(islice(self._steps, min(len(out) - made, 4096))):
            for change in changes:
                mutate(state, change)
            flat = list(chain.from_iterable(changes)) if out.ndim > 1 else changes
            out[made : made + len(changes)].reshape(-1)[:] = flat  # far faster than tuples
            made += len(changes)
        return made

    def current(self) -> Object:
        return tuple(self._state)
