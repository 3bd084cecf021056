"""A walker made of an iterator of changes, and the other way round."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from combgen._contract.family import Family
from combgen._cursor.walking.laps import NOT_CYCLIC
from combgen._cursor.walking.walkers import blocks
from combgen._protocols import Array, Change, Object, Walker
from combgen._support.errors import PluginError, PluginWarning


class StepWalker:
    _slow = True

    def __init__(self, code: Family, start: Object, steps: Iterator[Change], mutate: Any) -> None:
        self._code, self._mutate = code, mutate
        self._state = list(start)
        self._steps = steps

    def fill(self, out: Array) -> int:
        made, mutate, state = 0, self._mutate, self._state
        while changes := list(islice(self._steps, min(len(out) - made, 4096))):
            try:
                for change in changes:
                    mutate(state, change)
                flat = list(chain.from_iterable(changes)) if out.ndim > 1 else changes
                out[made : made + len(changes)].reshape(-1)[:] = flat  # far faster than tuples
            except (LookupError, ValueError, TypeError, OverflowError) as error:
                raise PluginError(f"{self._code} put out an illegal step: {error}") from error
            made += len(changes)
        if made < len(out) and self._code.cyclic and self._state:
            warnings.warn(f"{self._code}: {NOT_CYCLIC}", PluginWarning, stacklevel=2)
        return made

    def current(self) -> Object:
        return tuple(self._state)


def one_by_one(code: Family, walker: Walker) -> Iterator[Change]:
    for block in blocks(code, walker, 64, None):
        yield from map(tuple, block.tolist()) if code.change_shape else block.tolist()
