"""The base class of every family: the rules that its author supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from random import Random
from typing import Any, ClassVar

from combgen._codes.calls import Calls
from combgen._codes.change_hooks import CHANGE_HOOKS, ChangeHooks
from combgen._codes.speedups import Speedups
from combgen._contract.borrowed_steppers import drop_unfit_stepper
from combgen._contract.hooks import apply_inheritance, is_base
from combgen._contract.rules import Rules
from combgen._cursor.pruning.runs import after_run_by_ranks
from combgen._cursor.walking.from_steps import StepWalker, one_by_one
from combgen._cursor.walking.laps import NOT_CYCLIC
from combgen._protocols import Array, Change, Object, Walker
from combgen._support.errors import PluginError, WrongTypeError, brief, one_of
from combgen.stepper import Stepper


class Code(Speedups, Calls, ABC):
    """A `combgen.Generator`, built from the rules that a subclass supplies.

    A subclass is an `attrs.frozen` class whose fields are its parameters. It says
    which objects exist, what a change is, and in which order the objects come. Its
    hooks get only members, as tuples of ints: the framework checks users' input.

    `BitCode`, `DigitCode` and `SubsetCode` supply most of the first two. Give the order by
    `after`, `steps`, `stepper` or `walker`, or subclass `RankedCode`. Hooks such as `sample`
    and `screen` are optional, and only make things faster.
    """

    name: ClassVar[str]
    """The name by which `combgen.get` finds the family."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if is_base(cls):  # a family gets this call from attrs
            cls.__attrs_init_subclass__()
        drop_unfit_stepper(cls)
        apply_inheritance(cls)

    @cached_property
    def _ruleset(self) -> Rules:
        return Rules(self)

    # The objects

    @property
    @abstractmethod
    def width(self) -> int:
        """The number of entries in an object."""

    @property
    @abstractmethod
    def alphabet(self) -> int:
        """One more than the largest entry that an object can have."""

    @property
    @abstractmethod
    def count(self) -> int:
        """The exact number of objects."""

    @property
    @abstractmethod
    def first(self) -> Object:
        """The object that the listing starts with."""

    @property
    def cyclic(self) -> bool:
        """Whether one more step leads from the last object to the first."""
        return False

    @abstractmethod
    def flaw(self, obj: Object) -> str | None:
        """Say why `width` entries of the alphabet are no member, or return None.

        The answer follows the object in a message: "has 2 ones, not 3 or 4".
        """

    # The changes

    change_kind: ClassVar[str | None] = None
    """The name of a kind in docs/plugin-hooks.md. It gives the next four hooks, and is compiled."""

    @cached_property
    def change_shape(self) -> tuple[int, ...]:
        """() if a change is an int, (2,) if it is a pair, (3,) if a triple."""
        return self._change_hooks.shape if self._ruleset.declared_kind else ()

    def mutate(self, state: list[int], change: Change) -> None:
        """Make `change` to the object `state`, in place."""
        self._change_hooks.mutate(state, change)

    def change_between(self, a: Object, b: Object) -> Change | None:
        """Return the change that makes `b` of `a`, or None if no one step does."""
        return self._change_hooks.between(a, b)

    def invert(self, changes: Array) -> Array:
        """Return the change that undoes each of these. With no kind, each undoes itself."""
        return self._change_hooks.invert(changes) if self._ruleset.declared_kind else changes

    @cached_property
    def _change_hooks(self) -> ChangeHooks:
        if (kind := self._ruleset.declared_kind) not in CHANGE_HOOKS:
            kinds = one_of(map(repr, CHANGE_HOOKS))
            raise PluginError(f"{self} has the change_kind {brief(kind)}, not {kinds}")
        return CHANGE_HOOKS[kind]

    def _legal_change(self, a: Object, b: Object) -> Change:
        if (change := self.change_between(a, b)) is None:
            raise PluginError(
                f"{self} goes from {self._show(a)} to {self._show(b)}, which is not a legal step"
            )
        return change

    # The order. Each is built on the one before; override any one, or name a `stepper`.

    stepper: ClassVar[type[Stepper] | property | None] = None
    """A compiled step rule: a subclass of `combgen.stepper.Stepper`. It may be a property."""

    def after(self, obj: Object) -> Object | None:
        """Return the next object, or None at the end of a code that is not cyclic."""
        refusal = self._ruleset.check_stepper(self._ruleset.inherited_stepper).refusal
        if "stepper" in self._ruleset.own:
            refusal = refusal or "its `stepper` is no step rule"
        cause = f": {refusal}" if refusal else ""
        raise PluginError(f"{self.name} must define after, steps or walker{cause}")

    def before(self, obj: Object) -> Object | None:
        """Return the previous object. By default it searches from `first`: O(count)."""
        if obj == self.first and not self.cyclic:
            return None
        previous = self.first
        for _ in range(self.count):
            following = self.after(previous)
            if following == obj:
                return previous
            previous = following or previous
        cause = f": {NOT_CYCLIC}" if obj == self.first and following is None else ""
        raise PluginError(f"{self} never reaches {self._show(obj)}{cause}")

    def steps(self, start: Object, backward: bool) -> Iterator[Change]:
        """Yield the changes from `start` to an end, or round and round a cyclic code.

        They lead towards `first` if `backward` is set. By default each costs an `after` or a
        `before`, and a `change_between`.
        """
        if stepper := self._ruleset.stepper:
            yield from one_by_one(self, stepper(self, start, backward))
            return
        rule = self.before if backward else self.after
        while self.width and (following := rule(start)) is not None:
            yield self._legal_change(start, following)
            start = following

    def walker(self, start: Object, backward: bool) -> Walker:
        """Return a walker that rests on `start`, and goes towards `first` if `backward` is set.

        Its cost is that of a seek. By default it is the `stepper`, or is built on `steps`.
        """
        rules = self._ruleset
        if rules.stepper and "steps" not in rules.own:
            walker: Walker = rules.stepper(self, start, backward)
            return walker
        mutate = self.mutate if "mutate" in rules.own else self._change_hooks.mutate
        return StepWalker(self, start, self.steps(start, backward), mutate)

    @property
    def slow_end(self) -> str | None:
        """The end, "first" or "last", from which objects that agree up to any place come together.

        It gives the family `prune`, and may be a class attribute. A ranked family needs nothing
        more. Any other needs `end_run(position)` on its `stepper`, or on what `walker` returns.
        """
        return None

    def _after_run(self, obj: Object, position: int) -> Object | None:
        """Return the object that `prune` leads to, for a ranked family that has no `end_run`."""
        return after_run_by_ranks(self, obj, position)

    def _cut_objects(self, parts: int) -> list[Object]:
        """Return the objects at which to cut it into at most so many parts, if it has no ranks."""
        rng, found, misses = Random(0), {self.first: None}, 0
        while len(found) < parts and misses < 100 and (obj := self.landmark(rng)) is not None:
            misses = misses + 1 if obj in found else 0
            found[obj] = None
        return list(found)


def as_code(code: object) -> Code:
    """Return a user's argument if it is a code of indexes."""
    if isinstance(code, Code):
        return code
    if advice := getattr(type(code), "_advice", None):  # it is over items
        raise WrongTypeError(advice(code, "this call"))
    raise WrongTypeError(f"expected a code from combgen.get, not {brief(code)}")
