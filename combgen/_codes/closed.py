"""The base class of families of sets that are given by one test."""

from __future__ import annotations

from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Set
from contextlib import suppress
from functools import cached_property
from itertools import compress
from random import Random
from typing import Any, cast

from combgen._codes import closed_cuts, long_walks
from combgen._codes.bits import BitCode
from combgen._codes.code import Code
from combgen._cursor.walking import walkers
from combgen._cursor.walking.from_steps import one_by_one
from combgen._protocols import Array, Change, Object, Walker
from combgen._support.errors import PluginError
from combgen._support.lazy_numpy import np
from combgen.closed_stepper import AdmitsStepper, ClosedStepper


class ClosedCode(BitCode):
    """The sets, as bits, that can be built by adding ever larger elements that are admitted.

    A subclass defines `name`, `width` and `admits`. The order is that of `brgc` without the other
    strings: it starts at the empty set, and is cyclic. A change is three positions to flip,
    ascending, and padded at the end with -1.

    A step asks `admits` at most twice about each element. `count` walks the code, so `len`
    refuses, and nothing that streams, splits or prunes asks for it. For a compiled test, name a
    subclass of `combgen.closed_stepper.ClosedStepper` as `stepper`.
    """

    count_may_be_slow = True
    change_kind = "flips"

    @abstractmethod
    def admits(self, chosen: tuple[int, ...], element: int) -> bool:
        """Tell whether `element` may join the member `chosen`, which ascends and is all smaller."""

    @property
    def mirrored(self) -> bool:
        """Whether element e stands for the position `width - 1 - e`, and not for e."""
        return False

    @property
    def lists_empty(self) -> bool:
        """Whether the empty set is a member. If not, the order steps over it."""
        return True

    @property
    def slow_end(self) -> str | None:
        return "last" if self.mirrored else "first"

    # The objects

    @cached_property
    def count(self) -> int:
        return 1 + int(long_walks.walk(self, "count", self._ruleset.count_at_least).steps)

    @cached_property
    def first(self) -> Object:
        return self._first_in_tree()

    def _first_in_tree(self) -> Object:
        if self.lists_empty:
            return self._bits(())
        top = self._first_admitted((), reversed(range(self.width)))
        if not top:
            raise PluginError(f"{self} admits no element, so it must list the empty set")
        return self._bits(top + self._first_admitted(top, range(top[0] + 1, self.width)))

    @cached_property
    def last(self) -> Object:
        if "first" in self._ruleset.own and self.first != self._first_in_tree():
            return cast(Object, self.predecessor(self.first))  # the cycle is entered elsewhere
        return self._bits(self._first_admitted((), range(self.width)))

    @cached_property
    def cyclic(self) -> bool:
        return self.first != self.last

    def flaw(self, obj: Object) -> str | None:
        elements = self._elements(obj)
        if not (elements or self.lists_empty):
            return "is the empty set"
        refused = self._first_refused(elements)
        if refused is None:
            return None
        return f"has a 1 at {self._bits([refused]).index(1)} that is not admitted"

    def sample(self, rng: Random) -> Object | None:
        # Toss a coin for each element, and start again as soon as one is refused.
        for _ in range(10_000):
            chosen: tuple[int, ...] = ()
            for element in range(self.width):
                if rng.getrandbits(1):
                    if not self.admits(chosen, element):
                        break
                    chosen += (element,)
            else:
                if chosen or self.lists_empty:
                    return self._bits(chosen)
        return None

    # Verifying

    def screen(self, rows: Array) -> Array:
        if "change_between" in self._ruleset.own:
            return Code.screen(self, rows)
        good = self.members_among(rows)
        flips = np.einsum("ij->i", rows[1:] ^ rows[:-1], dtype=np.int32)
        good[1:] &= (flips >= 1) & (flips <= 3)
        return good

    def members_among(self, rows: Array) -> Array:
        """Tell for each row of bits whether it is a member. By default each costs a `flaw`."""
        return np.array([not self.flaw(tuple(row)) for row in rows.tolist()], bool)

    # Walking

    def walker(self, start: Object, backward: bool) -> Walker:
        with suppress(OverflowError):  # the compiled test cannot hold this code's numbers
            if stepper := self._ruleset.stepper:
                return cast(Walker, stepper(self, start, backward))
        return _AdmitsWalker(AdmitsStepper(self, start, backward))

    def steps(self, start: Object, backward: bool) -> Iterator[Change]:
        return one_by_one(self, self.walker(start, backward))

    def landmark(self, rng: Random) -> Object | None:
        """Return a member that is about uniformly random, or None to leave that to a search."""
        return None

    def walkers_until(self, landmarks: Set[Object]) -> Callable[[Object], Walker]:
        ordered = sorted(landmarks, key=self._order)
        orders = list(map(self._order, ordered))

        def walker(start: Object) -> Walker:
            following = bisect_right(orders, self._order(start)) % len(orders)
            return self._until(start, ordered[following])

        return walker

    def _cut_objects(self, parts: int) -> list[Object]:
        return closed_cuts.cuts(self, parts)

    def _onward(self, obj: Object, steps: int) -> Walker:
        walker = self._until(obj, self.last)
        return walkers.Limited(self, walker, 0) if obj == self.last else walker

    def _until(self, start: Object, goal: Object) -> Walker:
        return cast(ClosedStepper, ClosedCode.walker(self, start, False))._halt_on(goal)

    def _order(self, obj: Object) -> int:
        """Return a member's rank among all bitstrings."""
        rank, shift = self.pack(obj[::-1] if self.mirrored else obj), 1
        while shift < self.width:
            rank, shift = rank ^ rank >> shift, 2 * shift
        return rank

    # Sets as their elements, ascending

    def _elements(self, obj: Object) -> tuple[int, ...]:
        return tuple(compress(range(self.width), reversed(obj) if self.mirrored else obj))

    def _bits(self, elements: Iterable[int]) -> Object:
        bits = [0] * self.width
        for element in elements:
            bits[element] = 1
        return tuple(reversed(bits) if self.mirrored else bits)

    def _first_refused(self, elements: tuple[int, ...]) -> int | None:
        return next((e for i, e in enumerate(elements) if not self.admits(elements[:i], e)), None)

    def _first_admitted(self, chosen: tuple[int, ...], among: Iterable[int]) -> tuple[int, ...]:
        """Return the first of some elements that may join, or none."""
        return next(((element,) for element in among if self.admits(chosen, element)), ())


class _AdmitsWalker:
    """A walker on an `AdmitsStepper`. It raises any error that `admits` raised in a step."""

    _slow = True

    def __init__(self, rule: AdmitsStepper) -> None:
        self._rule = rule

    def fill(self, out: Array) -> int:
        return self._checked(self._rule.fill, out)

    def end_run(self, position: int) -> bool:
        return bool(self._checked(self._rule.end_run_for_python, position))

    def current(self) -> Object:
        return self._rule.current()

    def _halt_on(self, obj: Object) -> Walker:
        self._rule._halt_on(obj)
        return self

    def _checked(self, move: Callable[[Any], int], argument: Any) -> int:
        start = self.current()
        result = move(argument)
        self._rule.raise_from(start)
        return result
