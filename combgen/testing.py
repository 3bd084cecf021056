"""A conformance suite for plugins. In a pytest module:

>>> import combgen.testing
>>> def test_conformance():
...     combgen.testing.check(combgen.get("brgc", n=5))
>>> test_conformance()
"""

from __future__ import annotations

import copy
import json
import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice, pairwise, product
from random import Random
from typing import Any

import numpy as np

from combgen._codes.code import Code, as_code
from combgen._codes.subsets import SubsetCode
from combgen._contract.class_checks import check_class, hidden_hooks
from combgen._cursor.walking import walkers
from combgen._cursor.walking.laps import FORGOT_CYCLIC, NOT_CYCLIC
from combgen._parallel.split import split
from combgen._protocols import Array, Change, Generator, Object, Ranked
from combgen._registry import families
from combgen._restore import restore
from combgen._score.diagram import diagram_of
from combgen._support.arrays import as_values
from combgen._support.errors import CombgenError, ParameterError, PluginWarning, brief
from combgen._verify.code_check import verify

__all__ = ["ConformanceError", "check"]

MOST_OBJECTS = 100_000
_STARTS = 100


class ConformanceError(CombgenError, AssertionError):
    """A family breaks the plugin contract.

    Attributes:
        rule: The part that it breaks, such as "count", "repeat" or "invert".
    """

    def __init__(self, message: str, rule: str = "") -> None:
        super().__init__(message)
        self.rule = rule


def check(code: Generator) -> None:
    """Raise a ConformanceError at the first rule that a small code breaks.

    The code is walked once from `first`, and everything else is held against that walk.

    Cost: several passes over the code in Python, so give it a few small sizes.

    Args:
        code: A code of at most 100,000 objects.
    """
    __tracebackhide__ = True
    code = as_code(code)
    if code.count > MOST_OBJECTS:
        raise ParameterError(f"check needs a code of at most {MOST_OBJECTS:,} objects, not {code}")
    suite = _Suite(code)
    for name, rule in vars(_Suite).items():
        if name.startswith("rule_"):
            with suite.testing(name.removeprefix("rule_")):
                rule(suite)


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


class _Suite:
    """Each `rule_` method may rely on those above it."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self.listing: list[Object] = []
        self._rule = ""

    @contextmanager
    def testing(self, rule: str) -> Iterator[None]:
        self._rule = rule
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", PluginWarning)  # a rule will say more
                yield
        except ConformanceError:
            raise
        except Exception as error:
            raise self._failure(f"it raised {type(error).__name__}: {error}") from error

    def _failure(self, what: str) -> ConformanceError:
        cls = type(self.code)
        hidden = hidden_hooks(cls)
        subject = cls.__name__ if "params" in hidden else self.code  # str() needs them
        notes = check_class(cls, "Note") or [
            f"Note: the parameter `{name}` takes the place of the hook of that name"
            for name in hidden
        ]
        text = "\n".join([f"{subject} fails the {self._rule} check: {what}", *notes])
        return ConformanceError(text, self._rule)

    def _same(self, what: str, found: object, expected: object) -> None:
        if found != expected:
            raise self._failure(f"{what} is {brief(found)}, not {brief(expected)}")

    def _walk(self, start: Object, backward: bool, steps: int) -> Iterator[Object]:
        state, walker = list(start), self.code.walker(start, backward)
        for block in walkers.blocks(self.code, walker, 7, steps):
            for change in as_values(block):
                before = tuple(state)
                self.code.mutate(state, change)
                obj = self.code.coerce(state)
                step = f"the change from {brief(before)} to {brief(obj)}"
                self._same(step, change, self.code.change_between(before, obj))
                yield obj
            self._same("the walker's current object", walker.current(), tuple(state))

    def _starts(self) -> list[int]:
        count = len(self.listing)
        return sorted({0, count - 1, *Random(0).sample(range(count), min(count, _STARTS))})

    def _expected(self, start: int, direction: int, steps: int) -> list[Object]:
        places = range(start + direction, start + direction * (steps + 1), direction)
        count = len(self.listing)
        return [self.listing[i % count] for i in places if self.code.cyclic or 0 <= i < count]

    @property
    def _lap(self) -> list[Object]:
        """The listing, and then the first object again if a step leads to it."""
        return self.listing + self.listing[: self._closes]

    def _changes(self, path: list[Object]) -> list[Change]:
        return [self.code._legal_change(a, b) for a, b in pairwise(path)]

    def _same_walk(self, start: int, direction: int, length: int) -> None:
        obj, expected = self.listing[start], self._expected(start, direction, length)
        found = chain(self._walk(obj, direction < 0, length), [None])
        side = "after" if direction > 0 else "before"
        for steps, pair in enumerate(zip(found, [*expected, None], strict=False), 1):
            self._same(f"the object {steps} {side} a seek to {brief(obj)}", *pair)

    def rule_value(self) -> None:
        code = self.code
        if not _is_hashable(code):
            for key, value in code.params.items():
                if not _is_hashable(value):
                    raise self._failure(
                        f"the parameter {key} is {brief(value)}, which has no hash; give it a "
                        "tuple, not a list, or declare it with attrs.field(converter=tuple)"
                    )
        self._same("a code made from its params", type(code)(**code.params), code)
        self._same("the hash of a copy", hash(copy.copy(code)), hash(code))
        if "<locals>" not in type(code).__qualname__:  # pickle cannot name a local class
            self._same("an unpickled code", pickle.loads(pickle.dumps(code)), code)

    def rule_step(self) -> None:
        first = self.code.coerce(self.code.first)
        self._same("first", self.code.first, first)
        self.listing = [first, *self._walk(first, False, 2 * self.code.count + 2)]

    def rule_repeat(self) -> None:
        places: dict[Object, int] = {}
        count = self.code.count
        for place, obj in enumerate(self.listing):
            if obj == self.code.first and place and (self.code.cyclic or place == count):
                break  # it has come round; whether it should is for rule_cyclic
            if places.setdefault(obj, place) != place:
                raise self._failure(f"{brief(obj)} comes at step {places[obj]} and at step {place}")
        self._closes, self.listing = len(places) < len(self.listing), list(places)

    def rule_count(self) -> None:
        self._same("count", self.code.count, len(self.listing))

    def rule_cyclic(self) -> None:
        if self.code.cyclic != self._closes:
            cause = FORGOT_CYCLIC if self._closes else NOT_CYCLIC
            found = f"cyclic is {brief(self.code.cyclic)}, not {self._closes}"
            raise self._failure(found if callable(self.code.cyclic) else f"{found}; {cause}")
        self._same("last", self.code.last, self.listing[-1])

    def rule_invert(self) -> None:
        code, lap = self.code, self._lap
        onward, back = self._changes(lap), self._changes(lap[::-1])[::-1]
        for before, after, change in zip(lap[1:], lap, back, strict=False):
            state = list(before)
            code.mutate(state, change)
            if tuple(state) != after:
                self._same(f"what mutate makes of {brief(before)} by {change}", tuple(state), after)
        for changes, inverses in ((onward, back), (back, onward)) if onward else ():
            block = np.array(changes, code.change_dtype)
            self._same_inverses(block[::-1], inverses[::-1])  # the ways that a cursor asks
            for i, inverse in enumerate(inverses):
                self._same_inverses(block[i : i + 1], [inverse])

    def _same_inverses(self, block: Array, inverses: list[Change]) -> None:
        changes, found = as_values(block), self.code.invert(block)
        if as_values(block) != changes:
            raise self._failure("invert alters its argument; it must work on a copy")
        self._same("the shape of what invert returns", np.shape(found), block.shape)
        for change, given, inverse in zip(
            changes, as_values(np.array(found)), inverses, strict=True
        ):
            if given != inverse:
                default = "invert" not in self.code._ruleset.own
                advice = "; define invert, since this change does not undo itself" * default
                raise self._failure(
                    f"invert makes {given} of {change}, but the step back is {inverse}{advice}"
                )

    def rule_membership(self) -> None:
        code, listed = self.code, set(self.listing)
        near = (
            (*obj[:i], entry, *obj[i + 1 :])
            for obj in map(self.listing.__getitem__, self._starts())
            for i, entry in product(range(code.width), range(min(code.alphabet, 64)))
        )
        for obj in islice(near, 20_000):
            self._same(f"whether {brief(obj)} is a member", obj in code, obj in listed)

    def rule_seek(self) -> None:
        for start in self._starts():
            self._same_walk(start, 1, 20)

    def rule_predecessor(self) -> None:
        starts: Iterable[int] = self._starts()
        for start in starts:
            self._same_walk(start, -1, 20)
        if not self.code._ruleset.searches_back:  # or it would take too long to try them all
            starts, length = range(len(self.listing)), len(self._lap) - 1
            self._same_walk(length % len(self.listing), -1, length)
        self._same_neighbours("predecessor", self.code.predecessor, -1, starts)

    def rule_successor(self) -> None:
        self._same_neighbours("successor", self.code.successor, 1, range(len(self.listing)))

    def _same_neighbours(
        self, name: str, call: Callable[[Object], Any], direction: int, starts: Iterable[int]
    ) -> None:
        for start in starts:
            obj, (expected, *_) = self.listing[start], [*self._expected(start, direction, 1), None]
            if (found := call(obj)) != expected:
                self._same(f"the {name} of {brief(obj)}", found, expected)

    def rule_batches(self) -> None:
        code = self.code
        self._same("the listing by iteration", list(code), self.listing)
        for size in (3, code.count):
            rows = np.concatenate(list(code.batches(size))).tolist()
            self._same(f"the listing in batches of {size}", list(map(tuple, rows)), self.listing)
        found = [change for batch in code.change_batches(code.count) for change in as_values(batch)]
        self._same("the list of changes", found, self._changes(self.listing))

    def rule_cursor(self) -> None:
        """Every step is made, undone and made again, by `change_kind` if there is one."""
        cursor, lap = self.code.cursor(), self._lap
        for (a, b), change in zip(pairwise(lap), self._changes(lap), strict=True):
            ahead, back = (change, b), (self.code.change_between(b, a), a)
            moves = (cursor.move_next, ahead), (cursor.move_prev, back), (cursor.move_next, ahead)
            for move, expected in moves:
                if (found := (move(), cursor.current)) != expected:
                    what = f"what {move.__name__} gives and reaches between {a} and {b}"
                    self._same(what, found, expected)
        self._same_jumps()

    def _same_jumps(self) -> None:
        for direction, start in product((1, -1), self._starts()[::10]):
            cursor, origin = self.code.cursor(self.listing[start]), self.listing[start]
            path = [origin, *self._expected(start, direction, 300)]
            self._same("the steps made by advance", cursor.advance(300 * direction), len(path) - 1)
            self._same(f"the object {300 * direction} from {origin}", cursor.current, path[-1])
            if len(path) > 1:
                change = cursor.move_prev() if direction > 0 else cursor.move_next()
                self._same(
                    "the change undone", change, self.code.change_between(path[-1], path[-2])
                )

    def rule_rank(self) -> None:
        if isinstance(self.code, Ranked):
            for rank in self._starts():
                obj = self.listing[rank]
                self._same(f"the rank of {brief(obj)}", self.code.rank(obj), rank)
                self._same(f"the object of rank {rank}", self.code.unrank(rank), obj)
            ranks = self._starts()
            rows = np.array([self.listing[rank] for rank in ranks], self.code.dtype)
            self._same("the ranks of an array", self.code.rank(rows).tolist(), ranks)
            self._same("the objects of an array", self.code[ranks].tolist(), rows.tolist())

    def rule_text(self) -> None:
        for obj in map(self.listing.__getitem__, self._starts()):
            text = self.code.format(obj)
            self._same(f"the object read from {text!r}", self.code.parse(text), obj)

    def rule_random(self) -> None:
        listed = set(self.listing)
        for seed in range(10):
            obj = self.code.random(seed)
            self._same(f"whether the random {brief(obj)} is listed", obj in listed, True)
            self._same(f"a second draw with seed {seed}", self.code.random(seed), obj)

    def rule_checkpoint(self) -> None:
        cursor = self.code.cursor()
        cursor.advance(len(self.listing) // 2)
        stored = json.loads(json.dumps(cursor.checkpoint()))
        name = self.code.name
        if name in families.available() and families.load(name) is type(self.code):
            again = restore(stored)
            self._same("a restored cursor", again.checkpoint(), stored)

    def rule_split(self) -> None:
        self._same("the segments' union", sorted(chain(*split(self.code, 5))), sorted(self.listing))

    def rule_prune(self) -> None:
        code = self.code
        if code._ruleset.slow_end is None or not code.width:
            return
        positions = range(code.width)[:: 1 if code._ruleset.slow_end == "first" else -1]
        rows = np.array(self.listing)[:, positions]
        depths = (rows[1:] != rows[:-1]).argmax(axis=1)  # at which each step first shows
        for depth, position in enumerate(positions):
            starts = rows[np.append(0, np.flatnonzero(depths <= depth) + 1), : depth + 1]
            if len(set(map(tuple, starts.tolist()))) < len(starts):
                raise self._failure(
                    f"slow_end is {code.slow_end!r}, but the objects that agree from there "
                    f"through position {position} do not come together"
                )
        rng, places = Random(0), {obj: i for i, obj in enumerate(self.listing)}
        cursors = [(code.cursor(self.listing[at]), len(rows)) for at in self._starts()]
        cursors += [(part.walk(), places[part.first] + part.count) for part in split(code, 3)]
        for cursor, stop in cursors:
            for _ in range(6):  # the first prune and the later ones take different ways
                obj, depth = cursor.current, rng.randrange(code.width)
                at = places[obj]
                exits = at + np.flatnonzero(depths[at : stop - 1] <= depth)
                expected: tuple[int | None, Object] = None, obj
                if len(exits):
                    expected = positions[depths[exits[0]]], self.listing[exits[0] + 1]
                found = cursor.prune(positions[depth]), cursor.current
                what = f"what prune({positions[depth]}) gives and reaches from {brief(obj)}"
                self._same(what, found, expected)
                if rng.random() < 0.3 and (at := places[cursor.current] + 1) < stop:
                    self._same("the step after a prune", cursor.next(), self.listing[at])

    def rule_next_entries(self) -> None:
        code, of_subsets = self.code, isinstance(self.code, SubsetCode)
        sizes = (code.alphabet, 2) if of_subsets else (code.width, code.alphabet)
        if len(self.listing) < 2 or not (diagram := diagram_of(code, *sizes, of_subsets)):
            return
        self._same("the number of objects described", diagram.counts[0], len(self.listing))
        rows = diagram.entry[diagram.feature[diagram.paths([0], diagram.width).edges]]
        described = {tuple(np.flatnonzero(x).tolist() if of_subsets else x) for x in rows.tolist()}
        self._same("what it leaves out", sorted(set(self.listing) - described), [])

    def rule_verify(self) -> None:
        self._same("the problem that verify finds", verify(self.code, parts=3).problem, None)
