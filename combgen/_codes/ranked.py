"""The base class of families that can rank and unrank."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from random import Random
from typing import Any, ClassVar, cast, overload

from combgen._codes.code import Code
from combgen._cursor.walking.laps import NOT_CYCLIC
from combgen._protocols import Array, Change, Object, ObjectLike, Walker
from combgen._ranks.rows import are_rows, rank_rows
from combgen._support.arrays import empty_changes, tile
from combgen._support.errors import PluginError
from combgen._support.parameters import integer
from combgen.rank_rule import RankRule


class RankedCode(Code):
    """A family whose order is given by rank. It is a `combgen.Ranked`.

    A subclass defines `rank_of` and `object_at`, beside its objects and changes. `first`,
    `cyclic`, going backwards and jumping ahead all follow from them. For speed, name a
    `combgen.stepper.RankedStepper` as `stepper`, or override `changes_at`.
    """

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
        # An override loses the stepper, but still gets its order through `super()`.
        rules, owner = self._ruleset, cast(Any, self._ruleset.of_class.stepper_owner)
        stepper = rules.inherited_stepper if "changes_at" in rules.own else rules.stepper
        if stepper and not rules.check_stepper(stepper).refusal:
            changes = empty_changes(self, len(out))  # `out` may be strided
            stepper(self, owner.object_at(self, rank), False).fill(changes)
            out[:] = changes
            return
        obj = self.object_at(rank)
        for i in range(len(out)):
            previous, obj = obj, self.object_at(rank + i + 1)
            out[i] = self._legal_change(previous, obj)

    rank_rule: ClassVar[type[RankRule] | property | None] = None
    """Compiled ranks: a subclass of `combgen.rank_rule.RankRule`. It may be a property."""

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
        return self.change_between(self.last, self.first)

    def sample(self, rng: Random) -> Object:
        return self.object_at(rng.randrange(self.count))

    def walker(self, start: Object, backward: bool) -> Walker:
        if stepper := self._ruleset.stepper:
            walker: Walker = stepper(self, start, backward)
            return walker
        return _RankWalker(self, self.rank_of(start), backward)

    @overload
    def rank(self, obj: Array) -> Any: ...
    @overload
    def rank(self, obj: ObjectLike) -> int: ...
    def rank(self, obj: ObjectLike) -> int | Array:
        if type(obj) is not tuple and are_rows(obj):
            return rank_rows(self, obj, self.rank_of)
        return self.rank_of(self.coerce(obj))

    def unrank(self, i: int) -> Object:
        return self.object_at(integer("the rank", i, 0, self.count - 1))


class _RankWalker:
    def __init__(self, code: RankedCode, rank: int, backward: bool) -> None:
        self._code, self._rank, self._backward = code, rank, backward
        self._slow = "changes_at" not in code._ruleset.own  # a rank for each step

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
