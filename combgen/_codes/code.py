"""The base class of every family: the rules that its author supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

from combgen._codes.calls import Calls
from combgen._codes.speedups import Speedups
from combgen._cursor.pruning.pruner import Rule
from combgen._cursor.pruning.runs import after_run_by_ranks
from combgen._cursor.walking.from_steps import StepWalker, one_by_one
from combgen._cursor.walking.laps import NOT_CYCLIC
from combgen._protocols import Array, Change, Object, Walker
from combgen._support.errors import PluginError, WrongTypeError, brief
from combgen.stepper import Stepper

_RANKED_ORDER = ("rank_of", "object_at")
_WALKED_ORDER = ("after", "steps", "stepper", "walker")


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

    @property
    def change_shape(self) -> tuple[int, ...]:
        """() if a change is an int, (2,) if it is a pair, (3,) if a triple."""
        return ()

    @abstractmethod
    def mutate(self, state: list[int], change: Change) -> None:
        """Make `change` to the object `state`, in place."""

    @abstractmethod
    def change_between(self, a: Object, b: Object) -> Change | None:
        """Return the change that makes `b` of `a`, or None if no one step does."""

    def invert(self, changes: Array) -> Array:
        """Return the change that undoes each of these. Define it unless each undoes itself."""
        return changes

    # The order. Each is built on the one before; override any one, or name a `stepper`.

    stepper: ClassVar[type[Stepper] | None] = None
    """A compiled step rule: a subclass of `combgen.stepper.Stepper`."""

    def after(self, obj: Object) -> Object | None:
        """Return the next object, or None at the end of a code that is not cyclic."""
        raise PluginError(f"{self.name} must define after, steps or walker")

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
        if self._stepper:
            yield from one_by_one(self, self._stepper(self, start, backward))
            return
        rule = self.before if backward else self.after
        while self.width and (following := rule(start)) is not None:
            change = self.change_between(start, following)
            if change is None:
                raise PluginError(
                    f"{self} goes from {self._show(start)} to {self._show(following)}, "
                    "which is not a legal step"
                )
            yield change
            start = following

    def walker(self, start: Object, backward: bool) -> Walker:
        """Return a walker that rests on `start`, and goes towards `first` if `backward` is set.

        Its cost is that of a seek. By default it is the `stepper`, or is built on `steps`.
        """
        if self._stepper and type(self).steps is Code.steps:
            return self._stepper(self, start, backward)
        return StepWalker(self, start, self.steps(start, backward))

    @property
    def slow_end(self) -> str | None:
        """The end, "first" or "last", from which objects that agree up to any place come together.

        It gives the family `prune`, and may be a class attribute. A ranked family needs nothing
        more. Any other needs `end_run(position)` on its `stepper`, or on what `walker` returns.
        It does not hold for a subclass that gives the order anew, unless that says it again: by
        `rank_of` or `object_at`, or without ranks by `after`, `steps`, `stepper` or `walker`.
        """
        return None

    @cached_property
    def _slow_end(self) -> str | None:
        """`slow_end`, unless it speaks of another order or the family has its own use for it."""
        rules = _RANKED_ORDER if hasattr(self, "rank_of") else _WALKED_ORDER
        nearest = next(vars(c) for c in type(self).__mro__ if vars(c).keys() & {"slow_end", *rules})
        if "slow_end" not in nearest or self._is_parameter("slow_end"):
            return None
        end = self.slow_end
        return end if isinstance(end, str) and end in ("first", "last") else None

    def _rule_on(self, obj: Object) -> Rule | None:
        """Return a rule for a compiled pruner, if the forward walker is a `Stepper`."""
        walker = self.walker(obj, False)
        if not isinstance(walker, Stepper):
            return None
        from combgen._cursor.pruning.stepper_rule import StepperRule

        return StepperRule(walker)

    def _after_run(self, obj: Object, position: int) -> Object | None:
        """Return the object that `prune` leads to, for a ranked family that has no `end_run`."""
        return after_run_by_ranks(self, obj, position)

    @property
    def _searches_back(self) -> bool:
        """Whether `after` is its only rule, so that each step back is a search from `first`."""
        own = (getattr(type(self), h) is not vars(Code)[h] for h in ("before", "steps", "walker"))
        return not self._stepper and not any(own)

    @cached_property
    def _stepper(self) -> type[Stepper] | None:
        """`stepper`, unless the family has its own use for that name."""
        named = type(self).stepper
        return named if isinstance(named, type) and issubclass(named, Stepper) else None


def as_code(code: object) -> Code:
    """Return a user's argument if it is a code of indexes."""
    if isinstance(code, Code):
        return code
    if advice := getattr(type(code), "_advice", None):  # it is over items
        raise WrongTypeError(advice(code, "this call"))
    raise WrongTypeError(f"expected a code from combgen.get, not {brief(code)}")
