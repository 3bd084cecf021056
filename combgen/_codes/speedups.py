"""The optional hooks of a family. Each has a default, and none changes a result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from inspect import isfunction
from random import Random
from typing import Any, ClassVar

from combgen._contract import hooks
from combgen._contract.family import FamilyMixin
from combgen._cursor.stepping.replay import objects_after
from combgen._cursor.walking.landmarks import until_landmarks
from combgen._protocols import Array, Object, Walker
from combgen._support.errors import PluginError
from combgen._support.lazy_numpy import np
from combgen._support.seeds import requires_rng


class Speedups(FamilyMixin):
    """The part of `Code` that an author can do without."""

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        # Wrap it only now: attrs must see the bare method to mend its `super()`.
        if isfunction(sample := vars(cls).get("sample")):
            cls.sample = requires_rng(sample)  # type: ignore[method-assign]

    reuse_small_codes: ClassVar[bool] = False
    """Whether a code depends on its parameters alone, so `get` may return a small one twice."""

    remedies: ClassVar[Mapping[str, str]] = {}
    """Advice for an error, by the name of a parameter that the family lacks, or for "prune"."""

    # Counting

    count_may_be_slow: ClassVar[bool] = False
    """Whether `count` may take very long, unless `count_is_quick`. A walk then stands in for it."""

    @property
    def count_at_least(self) -> int:
        """A lower bound on `count` that takes no time. Past it, a lap looks out for its end."""
        return self.count if self._ruleset.is_ranked else 1

    @property
    def count_is_quick(self) -> bool:
        """Whether `len`, and so `list` and tqdm, may ask for `count`.

        They do not if `count_at_least` is above `sys.maxsize`. By default this is true of a
        ranked family, and of one whose `count` is a constant or a base class's formula.
        """
        rules, cls = self._ruleset, type(self)
        if rules.is_ranked or "count" in rules.of_class.fields:
            return True
        is_formula = "count" not in rules.own and not rules.count_may_be_slow
        return self.width <= 1000 if is_formula else isinstance(hooks.member(cls, "count"), int)

    # Stepping

    def replay(self, start: Object, changes: Array) -> Array:
        """Return the object after each change from `start` on, as rows. O(width) a change."""
        return objects_after(self, start, changes)

    @property
    def last(self) -> Object:
        """The object that the listing ends with. By default a cursor goes there: O(count)."""
        cursor = self.cursor()
        try:
            cursor.advance(-1 if self.cyclic else self.count)
        except RecursionError:  # a `Stepper` has asked for it in turn
            raise PluginError(f"{self} needs `last`: its `stepper` does not wrap round") from None
        return cursor.current

    @requires_rng
    def sample(self, rng: Random) -> Object | None:
        """Return an object drawn uniformly by `rng`, or None if only a walk can find one."""
        return None

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        """Describe the set of objects to `Score`: give each entry that may come next at a place.

        With each comes a *state*: a hashable value that sums up the entries so far, and is passed
        for the next place. At place 0 it is None. The objects are the sequences that reach the end,
        so an entry may lead nowhere. The fewer the states, the faster. A `SubsetCode` describes
        its objects as bits, one for each element. By default `Score` steps through the code.
        """
        return ()

    # Splitting and verifying

    def landmark(self, rng: Random) -> Object | None:
        """Return a random object at which to cut a code that has no ranks."""
        return self.sample(rng)

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], Walker]:
        """Return a maker of forward walkers that end on the first landmark they step to."""
        return until_landmarks(self, landmarks)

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
