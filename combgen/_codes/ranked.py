"""The base class of families that can rank and unrank."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from random import Random
from typing import Any, ClassVar, overload

from combgen._codes.code import Code
from combgen._codes.row_ranks import BlockRanker, are_rows, rank_rows
from combgen._cursor.walking.laps import NOT_CYCLIC
from combgen._protocols import Array, Change, Object, ObjectLike, Walker
from combgen._support.arrays import empty_changes, tile
from combgen._support.errors import PluginError
from combgen._support.parameters import integer
from combgen._support.seeds import requires_rng


class RankedCode(Code):
    """A family whose order is given by rank. It is a `combgen.Ranked`.

    A subclass defines `rank_of` and `object_at`, beside its objects and changes. `first`,
    `cyclic`, going backwards and jumping ahead all follow from them. For speed, name a
    `combgen.stepper.RankedStepper` as `stepper`, or override `changes_at`.
    """

    _order_hooks: ClassVar[tuple[str, ...]] = ("rank_of", "object_at", "changes_at")

    @abstractmethod
    def rank_of(self, obj: Object) -> int:
        """Return the number of steps from the first object to this one."""

    @abstractmethod
    def object_at(self, rank: int) -> Object:
        """Return the object of a rank below `count`."""

    def changes_at(self, rank: int, out: Array) -> None:
        """Write the `len(out)` changes that follow a rank. Override it for speed.

        They never go past the last object. Without a `stepper`, each costs an `object_at`.
        """
        # An override that calls this one gets the stepper's order, whatever `object_at` is now.
        if self._stepper and ("changes_at" in self._overrides or not self._overrides):
            start = self._stepper_owner.object_at(self, rank)
            changes = empty_changes(self, len(out))  # `out` may be strided
            self._stepper(self, start, False).fill(changes)
            out[:] = changes
            return
        obj = self.object_at(rank)
        for i in range(len(out)):
            previous, obj = obj, self.object_at(rank + i + 1)
            out[i] = self.change_between(previous, obj)

    @cached_property
    def first(self) -> Object:
        return self.object_at(0)

    @cached_property
    def last(self) -> Object:
        return self.object_at(self.count - 1)

    @cached_property
    def cyclic(self) -> bool:
        return self._closing_change is not None

    @cached_property
    def _closing_change(self) -> Change | None:
        return self.change_between(self.object_at(self.count - 1), self.first)

    @requires_rng
    def sample(self, rng: Random) -> Object:
        return self.object_at(rng.randrange(self.count))

    def walker(self, start: Object, backward: bool) -> Walker:
        if self._stepper is None or self._overrides:
            return _RankWalker(self, self.rank_of(start), backward)
        return self._stepper(self, start, backward)

    @overload
    def rank(self, obj: Array) -> Any: ...
    @overload
    def rank(self, obj: ObjectLike) -> int: ...
    def rank(self, obj: ObjectLike) -> int | Array:
        if type(obj) is not tuple and are_rows(obj):
            return rank_rows(self, obj, self.rank_of, lambda: self._block_ranker)
        return self.rank_of(self.coerce(obj))

    def unrank(self, i: int) -> Object:
        return self.object_at(integer("the rank", i, 0, self.count - 1))

    # Makes a `BlockRanker` of a built-in code. A subclass may have another order, so gets none.
    _row_ranker: ClassVar[type[Any] | None] = None

    @cached_property
    def _block_ranker(self) -> BlockRanker | None:
        make = type(self)._row_ranker
        return make(self) if make and self._trusted else None

    @cached_property
    def _stepper_owner(self) -> Any:
        return next(base for base in type(self).__mro__ if "stepper" in vars(base))

    @cached_property
    def _overrides(self) -> set[str]:
        """The hooks that were overridden after `stepper` was named, so it knows nothing of them."""
        if self._trusted:
            return set()
        hooks, owner = self._order_hooks, self._stepper_owner
        return {hook for hook in hooks if getattr(type(self), hook) is not getattr(owner, hook)}


class _RankWalker:
    def __init__(self, code: RankedCode, rank: int, backward: bool) -> None:
        self._code, self._rank, self._backward = code, rank, backward
        self._slow = type(code).changes_at is RankedCode.changes_at  # a rank for each step

    def skip(self, k: int) -> int:
        count = self._code.count
        room = self._rank if self._backward else count - 1 - self._rank
        if k > room and not self._code.cyclic:
            k = room
        self._rank = (self._rank + (-k if self._backward else k)) % count
        return k

    def fill(self, out: Array) -> int:
        start = self._rank
        out = out[: self.skip(len(out))]
        if self._backward:
            self._write(self._rank, out)
            out[:] = self._code.invert(out[::-1])
        else:
            self._write(start, out)
        return len(out)

    def _write(self, rank: int, out: Array) -> None:
        """Write the changes forwards from a rank, wrapping round as often as need be."""
        code = self._code
        lap = out[: code.count] if len(out) > code.count else out
        to_last = min(len(lap), code.count - 1 - rank)
        if to_last:
            code.changes_at(rank, lap[:to_last])
        if to_last < len(lap):
            if code._closing_change is None:
                raise PluginError(f"{code}: {NOT_CYCLIC}")
            lap[to_last] = code._closing_change
        if to_last + 1 < len(lap):
            code.changes_at(0, lap[to_last + 1 :])
        tile(out, len(lap))

    def current(self) -> Object:
        return self._code.object_at(self._rank)
