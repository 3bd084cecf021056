"""The orders of some elements that respect their dependencies."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import factorial, prod
from random import Random
from typing import Any

import attrs
import numpy as np

import combgen
from combgen import Array, Object
from combgen_linear_extensions._decomposition import Decomposition
from combgen_linear_extensions._items import Tasks
from combgen_linear_extensions._pairs import Pairs, as_before
from combgen_linear_extensions._poset import Poset
from combgen_linear_extensions._stepper import ExtensionStepper

__all__ = ["LinearExtensions"]


@attrs.frozen(repr=False)
class LinearExtensions(combgen.ArrangementCode):
    """The orders of 0, ..., n-1 in which some elements stand before others: topological orders.

    >>> code = LinearExtensions(n=4, before=[(0, 2), (1, 2), (1, 3)])
    >>> " ".join(map(code.format, code))
    '0123 1023 1032 1302 0132'

    The order is Pruesse and Ruskey's, and cyclic. The change (i, j) swaps the places i and i+1,
    and then j and j+1 unless j is -1.

    It has no ranks.

    Cost: O(1) a step, amortised, and a seek takes O(n log n). `count` cuts the elements into parts
    that are unrelated or in series, and sums over each part's down-sets. It is refused after some
    seconds if those are too many. `random` is refused only for a part of m > 200 elements with more
    than 1,000,000 / ceil(m / 256) down-sets.

    Args:
        n: The number of elements, from 0 to 10,000.
        before: Pairs (a, b), for a before b, or a networkx DiGraph on 0 to n-1.
    """

    name = "linear_extensions"
    reuse_small_codes = True
    count_may_be_slow = True
    change_kind = "adjacent swaps"
    stepper = ExtensionStepper
    item_form = Tasks

    n: int = combgen.size("The number of elements.", maximum=10_000)
    before_pairs: Pairs = attrs.field(  # `before` itself is a hook of every code
        alias="before",
        default=(),
        converter=attrs.Converter(as_before, takes_self=True),  # type: ignore[misc]
        metadata={
            "help": "Pairs of elements or items, the first of each before the second, or a file "
            "of them; - is stdin. Without -n, they are the items.",
            "pairs": "directed",
        },
    )

    def __repr__(self) -> str:
        return f"{type(self).__name__}(n={self.n}, before={self.before_pairs})"

    @cached_property
    def _poset(self) -> Poset:
        return Poset(self.n, self.before_pairs)

    @cached_property
    def _decomposition(self) -> Decomposition:
        return Decomposition(self._poset)

    @property
    def width(self) -> int:
        return self.n

    @property
    def alphabet(self) -> int:
        return self.n

    @property
    def first(self) -> Object:
        return self._poset.order

    @property
    def cyclic(self) -> bool:
        return bool(self._poset.homes)

    @cached_property
    def count(self) -> int:
        return self._decomposition.count()

    @cached_property
    def count_at_least(self) -> int:
        return prod(map(factorial, self._poset.layer_sizes()))

    @cached_property
    def count_is_quick(self) -> bool:
        return self.n <= 256 and self._decomposition.is_quick()

    def flaw(self, obj: Object) -> str | None:
        places = {element: i for i, element in enumerate(obj)}
        if len(places) < self.n:
            return super().flaw(obj)
        wrong = (f"has {b} before {a}" for a, b in self.before_pairs if places[b] < places[a])
        return next(wrong, None)

    def next_entries(self, place: int, state: Any) -> Iterable[tuple[int, Any]]:
        done = state or 0  # a bit for each element
        waiting = {b for a, b in self.before_pairs if not done >> a & 1}
        return [(i, done | 1 << i) for i in range(self.n) if not done >> i & 1 and i not in waiting]

    def change_between(self, a: Object, b: Object) -> Any:
        change: Any = super().change_between(a, b)
        commute = change is not None and change[1] >= 0 and abs(change[0] - change[1]) > 1
        # Such swaps go in the step rule's order. `walker` will not do: it may call this method.
        for backward in (False, True) if commute and self.stepper is not None else ():
            step = np.empty((1, 2), np.int64)
            if self.stepper(self, a, backward).fill(step) and {*step[0].tolist()} == {*change}:
                return int(step[0, 0]), int(step[0, 1])
        return change

    def screen(self, rows: Array) -> Array:
        places = np.full((self.n, len(rows)), -1, np.int16)
        places[rows, np.arange(len(rows))[:, None]] = np.arange(self.n)
        good: Array = places.min(axis=0, initial=0) == 0
        for a, b in self.before_pairs:
            good &= places[a] < places[b]
        # The elements travel 2 or 4 places in all. Of such moves, only x y z to z y x needs more.
        travel = np.abs(np.diff(places))
        total = travel.sum(axis=0)
        good[1:] &= (total == 2) | (total == 4) & (np.count_nonzero(travel, axis=0) > 2)
        return good

    def sample(self, rng: Random) -> Object:
        return self._decomposition.draw(rng, uniformly=True)

    def landmark(self, rng: Random) -> Object:
        return self._decomposition.draw(rng, uniformly=False)
