"""The optional hooks of a family. Each has a default, and none changes a result."""

from __future__ import annotations

from collections.abc import Callable, Set
from functools import cached_property, lru_cache, partial
from inspect import isfunction
from random import Random
from typing import Any, ClassVar

from combgen._contract.borrowed_steppers import confine_stepper
from combgen._cursor.stepping.replay import objects_after
from combgen._cursor.walking.landmarks import LandmarkFinder, WalkerUntil
from combgen._protocols import Array, FamilyMixin, Object, Walker
from combgen._support.lazy_numpy import np
from combgen._support.seeds import requires_rng

# Each speed-up, and the rules that it stands in for. A class that changes one of the rules
# does not inherit the speed-up, which knows nothing of the change.
_STANDS_IN_FOR = {
    "change_kind": {"mutate", "invert", "change_shape"},
    "replay": {"mutate"},
    "screen": {"flaw", "change_between", "is_step"},
    "fingerprint": {"flaw", "change_between", "keys"},
    "walkers_until": {"walker", "stepper", "landmark"},
    "successor": {"walker", "flaw"},
    "predecessor": {"walker", "flaw"},
    "count_at_least": {"count", "weights"},
    "count_is_quick": {"count"},
}


@lru_cache(maxsize=256)
def _field_names(cls: type) -> set[str]:
    return {field.name for field in getattr(cls, "__attrs_attrs__", ())}


class Speedups(FamilyMixin):
    """The part of `Code` that an author can do without."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        confine_stepper(cls)
        cls._trusted = vars(cls).get("_trusted", False)
        for speedup, rules in _STANDS_IN_FOR.items():
            nearest = next(vars(c) for c in cls.__mro__ if vars(c).keys() & {speedup, *rules})
            if speedup not in nearest:
                versions = [vars(c)[speedup] for c in cls.__mro__ if speedup in vars(c)]
                setattr(cls, speedup, versions[-1])

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        # Not before attrs is done, which has to find the methods that call `super()`.
        if isfunction(sample := vars(cls).get("sample")):
            cls.sample = requires_rng(sample)  # type: ignore[method-assign]

    # The built-in families set this, and no subclass inherits it. It vouches that a code depends on
    # its parameters alone, so it may be shared, and that a lap has just `count` objects.
    _trusted: ClassVar[bool] = False

    # Whether `count` may take very long or be refused, unless `count_is_quick`. Whoever needs it
    # only up to some number then walks that far.
    _walks_to_count: ClassVar[bool] = False

    @cached_property
    def _short_count(self) -> int | None:
        """`count`, if it can be trusted and is sure to take no time."""
        if self._walks_to_count:
            return None
        is_short = self._trusted and self.width <= 64 and self.count_at_least < 1 << 16
        return self.count if is_short else None

    # Stepping

    change_kind: ClassVar[str | None] = None
    """What `mutate` and `invert` do, if the cursor has it compiled: see docs/plugin-hooks.md."""

    @property
    def count_at_least(self) -> int:
        """A lower bound on `count` that takes no time. Past it, a lap looks out for its end."""
        return self.count if hasattr(self, "unrank") else 1

    @property
    def count_is_quick(self) -> bool:
        """Whether `len`, and so `list` and tqdm, may ask for `count`.

        They do not if `count_at_least` is above `sys.maxsize`. By default this is true of a
        ranked family, and of one whose `count` is a constant or a base class's formula.
        """
        owner = next(base for base in type(self).__mro__ if "count" in vars(base))
        formula = owner.__module__.startswith("combgen.") and self.width <= 1000
        constant = isinstance(vars(owner)["count"], int) or self._is_parameter("count")
        return hasattr(self, "unrank") or formula or constant

    # A family may have a parameter named `change_kind` or `count_at_least`.

    @property
    def _change_kind(self) -> str | None:
        return None if self._is_parameter("change_kind") else self.change_kind

    @property
    def _count_at_least(self) -> int:
        return 1 if self._is_parameter("count_at_least") else self.count_at_least

    def _is_parameter(self, name: str) -> bool:
        return name in _field_names(type(self))

    def replay(self, start: Object, changes: Array) -> Array:
        """Return the object after each change from `start` on, as rows. O(width) a change."""
        return objects_after(self, start, changes)

    @property
    def _has_own_replay(self) -> bool:
        return type(self).replay is not Speedups.replay

    @property
    def last(self) -> Object:
        """The object that the listing ends with. By default a cursor goes there: O(count)."""
        cursor = self.cursor()
        cursor.advance(-1 if self.cyclic else self.count)
        return cursor.current

    @requires_rng
    def sample(self, rng: Random) -> Object | None:
        """Return an object drawn uniformly by `rng`, or None if only a walk can find one."""
        return None

    # Splitting and verifying

    def landmark(self, rng: Random) -> Object | None:
        """Return a random object at which to cut a code that has no ranks."""
        return self.sample(rng)

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], Walker]:
        """Return a maker of forward walkers that end on the first landmark they step to."""
        return partial(WalkerUntil, LandmarkFinder(self, landmarks))

    def screen(self, rows: Array) -> Array:
        """Tell for each row whether it is a member, one legal step from the row before.

        There is at least one row, and all entries are in the alphabet. By default each row costs
        a `flaw` and a `change_between`.
        """
        objects = list(map(tuple, rows.tolist()))
        good = np.zeros(len(objects), bool)
        for i, obj in enumerate(objects):
            if self.flaw(obj) or (i and self.change_between(objects[i - 1], obj) is None):
                break
            good[i] = True
        return good

    @property
    def key_count(self) -> int | None:
        """A bound on `keys`, if they are integers. If it is `count`, there is a fingerprint."""
        return None

    def keys(self, rows: Array) -> Array:
        """Return a key for each row, different for different members. By default, its bytes."""
        padded = np.zeros((len(rows), self.width + 1), self.dtype)  # never of size 0
        padded[:, :-1] = rows
        return padded.view(f"V{padded.strides[0]}")[:, 0]

    def fingerprint(
        self, start: Object, changes: Array, tables: Array
    ) -> tuple[int, Object] | None:
        """Check some steps in a compiled loop; return their fingerprint and the last object.

        Each key is cut into three fields, lowest first, that index the rows of `tables`.
        The fingerprint sums the product of the three entries modulo 2**31 - 1. None leaves
        the steps to the framework, and is the answer if one of them is illegal.
        """
        return None

    @classmethod
    def status(cls) -> str:
        """Return what `combgen plugins` should add about this installation."""
        return ""
