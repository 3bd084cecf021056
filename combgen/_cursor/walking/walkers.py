"""Driving a walker in bulk, in slices between which Python can answer Ctrl-C."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any

from combgen._contract.family import Family
from combgen._protocols import Array, Object, Walker
from combgen._support.arrays import empty_changes
from combgen._support.errors import PluginError, brief

SLICE = 1 << 20


def checked_count(code: Family, made: Any, asked: int) -> int:
    """Return the number of steps that a walker claims, if it can be true."""
    if type(made) is int and 0 <= made <= asked:
        return made
    if hasattr(made, "__index__") and 0 <= (count := operator.index(made)) <= asked:
        return count
    raise PluginError(f"asked for {asked} steps, {code} claims {brief(made)}")


def fill_once(code: Family, walker: Walker, out: Array) -> int:
    """Ask a plugin's walker for a block of changes, and return how many it made."""
    return checked_count(code, walker.fill(out[:]), len(out))


def fill(code: Family, walker: Walker, out: Array) -> int:
    """Fill `out` with changes, and return how many there were."""
    made = 0
    while made < len(out):
        part = out[made : made + SLICE]
        count = fill_once(code, walker, part)
        made += count
        if count < len(part):
            break
    return made


def blocks(code: Family, walker: Walker, size: int, limit: int | None) -> Iterator[Array]:
    """Yield the next `limit` changes, or all, in one array that is used again."""
    scratch = empty_changes(code, size if limit is None else min(size, limit))
    while limit != 0:
        wanted = size if limit is None else min(size, limit)
        out = scratch[:wanted]
        made = fill(code, walker, out)
        if made:
            yield out[:made]
        if made < wanted:
            return
        if limit is not None:
            limit -= made


def skip(code: Family, walker: Walker, k: int) -> int:
    """Make `k` steps, and return how many there were."""
    if hasattr(walker, "skip"):
        return checked_count(code, walker.skip(k), k)
    return sum(map(len, blocks(code, walker, 1 << 16, k)))


class Limited:
    """A walker that ends after `left` steps. If `exact`, to end sooner is the family's fault."""

    def __init__(self, code: Family, walker: Walker, left: int, exact: bool = True) -> None:
        self.code, self.walker, self.left, self._exact = code, walker, left, exact
        self._slow = getattr(walker, "_slow", False)

    def fill(self, out: Array) -> int:
        asked = min(len(out), self.left)
        made = checked_count(self.code, self.walker.fill(out[:asked]), asked) if asked else 0
        self.left -= made
        return made if made == asked else self._ended_early(made)

    def skip(self, k: int) -> int:
        asked = min(k, self.left)
        made = skip(self.code, self.walker, asked)
        self.left -= made
        return made if made == asked else self._ended_early(made)

    def _ended_early(self, made: int) -> int:
        if self._exact:
            hooks = self.code._ruleset.order_hooks
            raise PluginError(f"{self.code} ends before all its objects have come: check {hooks}")
        return made

    def current(self) -> Object:
        return self.walker.current()
