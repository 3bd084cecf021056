"""What the framework asks of a family, and of its walkers."""

from __future__ import annotations

from collections.abc import Callable, Set
from typing import TYPE_CHECKING, Any, Protocol

from combgen._protocols.aliases import Array, Change, Object, ObjectLike
from combgen._protocols.interface import Generator

if TYPE_CHECKING:
    from random import Random


class Walker(Protocol):
    """A plugin's fast route: it goes one way from an object, a block at a time.

    It may also have `skip(k)`, which is `fill` without the writing, and for `prune`
    `end_run(position)`, as a `combgen.stepper.Stepper` has it.
    """

    def fill(self, out: Array) -> int:
        """Make `len(out)` steps, write their changes, and return how many were made.

        Fewer are made only at an end. `out` is C-contiguous and has the code's
        `change_dtype` and `change_shape`.
        """

    def current(self) -> Object:
        """Return the object reached."""


class CodeOrSegment(Protocol):
    """A whole code or a segment: the objects from `first` to some end."""

    @property
    def first(self) -> Object: ...
    def _onward(self, obj: Object, steps: int) -> Walker:
        """Return a walker to the end, from the object that comes `steps` after `first`."""


class Family(Generator, CodeOrSegment, Protocol):
    """What the framework asks of a `Code`."""

    @property
    def _change_kind(self) -> str | None: ...
    @property
    def _stepper(self) -> Any: ...
    @property
    def last(self) -> Object: ...
    @property
    def count_is_quick(self) -> bool: ...
    @property
    def _searches_back(self) -> bool: ...
    @property
    def _slow_end(self) -> str | None: ...
    def _rule_on(self, obj: Object) -> Any: ...
    def _after_run(self, obj: Object, position: int) -> Object | None: ...
    @property
    def _count_at_least(self) -> int: ...
    @property
    def _short_count(self) -> int | None: ...
    @property
    def _change_form(self) -> Any: ...
    @property
    def _has_own_replay(self) -> bool: ...
    def coerce(self, obj: ObjectLike) -> Object: ...
    def _show(self, obj: Object) -> str: ...
    def flaw(self, obj: Object) -> str | None: ...
    def _count_up_to(self, most: int) -> int: ...
    def sample(self, rng: Random) -> Object | None: ...
    def walker(self, start: Object, backward: bool) -> Walker: ...
    def landmark(self, rng: Random) -> Object | None: ...
    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], Walker]: ...
    def mutate(self, state: list[int], change: Change) -> None: ...
    def change_between(self, a: Object, b: Object) -> Change | None: ...
    def invert(self, changes: Array) -> Array: ...
    def replay(self, start: Object, changes: Array) -> Array: ...


# The base of the classes that `Code` is put together from, so that each may use the others.
if TYPE_CHECKING:
    FamilyMixin = Family
else:
    FamilyMixin = object
