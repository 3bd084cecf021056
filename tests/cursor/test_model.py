"""Random cursor calls, held against a plain list."""

import copy
import math
import pickle
from itertools import combinations

import attrs
import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from more_itertools import gray_product
from sympy.utilities.iterables import generate_bell

import combgen
from combgen_brgc import Brgc
from combgen_permutations import Permutations
from pruning import CODES, pruned
from support import Thermometer, digits, reflected, revolving_door, rotation_order

pytestmark = pytest.mark.search

few = st.integers(0, 6)
steps = few | st.integers(0, 40) | st.integers(250, 700)
sign = st.sampled_from([1, -1])


def flipped(a, b):
    (position,) = (i for i in range(len(a)) if a[i] != b[i])
    return position


def swapped(a, b):
    return min(i for i in range(len(a)) if a[i] != b[i])


def added(a, b):
    return flipped(a, b), sum(b) - sum(a)


def exchanged(a, b):
    return (*set(a) - set(b), *set(b) - set(a))


class Model(RuleBasedStateMachine):
    def __init__(self, code, listing, cyclic, change, watched, part=None):
        super().__init__()
        self.code, self.listing, self.cyclic, self.change = code, listing, cyclic, change
        self.cursor, self.is_walk = (code.cursor(), False) if part is None else (part.walk(), True)
        self.view = self.cursor.view if watched else None
        self.at = self.steps = 0
        self.open = []  # iterators that were left unfinished: [iterator, wants objects, steps left]

    def neighbour(self, direction):
        at = self.at + direction
        return at % len(self.listing) if self.cyclic or 0 <= at < len(self.listing) else None

    def walk(self, k, direction=1):
        """Move the model, and return the objects and the changes."""
        objects, changes = [], []
        while len(objects) < k and (at := self.neighbour(direction)) is not None:
            objects.append(self.listing[at])
            changes.append(self.change(self.listing[self.at], self.listing[at]))
            self.at, self.steps = at, self.steps + direction
        return objects, changes

    @rule()
    def look(self):
        assert (self.cursor.current, self.cursor.steps) == (self.listing[self.at], self.steps)

    @rule()
    def watch(self):
        view = self.cursor.view
        assert self.view is None or view is self.view
        self.view = view

    @invariant()
    def the_view_is_never_stale(self):
        if self.view is not None:
            assert tuple(self.view.tolist()) == self.listing[self.at]

    def teardown(self):
        self.look()

    @precondition(lambda self: not self.is_walk)
    @rule(at=st.integers(0, 10**6), form=st.sampled_from([tuple, list, np.array, None]))
    def seek(self, at, form):
        self.at, self.steps = at % len(self.listing), 0
        self.cursor.seek((form or self.code.format)(self.listing[self.at]))

    @precondition(lambda self: self.code.slow_end and self.code.width)
    @rule(depths=st.lists(few, min_size=1, max_size=4))
    def prune(self, depths):
        for depth in depths:
            from_fast_end, end = depth % self.code.width, self.code.slow_end
            position = from_fast_end if end == "last" else self.code.width - 1 - from_fast_end
            changed, self.at = pruned(self.listing, self.at, position, end)
            assert self.cursor.prune(position) == changed
            self.steps = self.steps if changed is None else 0
            self.the_view_is_never_stale()

    @precondition(lambda self: not self.is_walk)
    @rule()
    def bad_seek(self):
        with pytest.raises(combgen.ObjectError):
            self.cursor.seek((*self.listing[0], 0))

    @rule(k=steps, direction=sign)
    def move(self, k, direction):
        move = self.cursor.move_next if direction > 0 else self.cursor.move_prev
        changes = self.walk(k, direction)[1]
        assert [move() for _ in range(k)] == changes + [None] * (k - len(changes))

    @rule(k=few, direction=sign)
    def step(self, k, direction):
        step = self.cursor.next if direction > 0 else self.cursor.prev
        objects = self.walk(k, direction)[0]
        assert [step() for _ in range(k)] == objects + [None] * (k - len(objects))

    @rule()
    def builtin_next(self):
        assert [next(self.cursor, "end")] == (self.walk(1)[0] or ["end"])

    @rule(direction=sign)
    def peek(self, direction):
        at = self.neighbour(direction)
        peek = self.cursor.peek_next if direction > 0 else self.cursor.peek_prev
        assert peek() == (None if at is None else self.listing[at])

    @rule(k=steps, direction=sign)
    def advance(self, k, direction):
        assert self.cursor.advance(k * direction) == len(self.walk(k, direction)[0])

    @rule(k=steps)
    def take(self, k):
        batch = self.cursor.take(k)
        objects = self.walk(k)[0]
        assert batch.shape == (len(objects), self.code.width)
        assert list(map(tuple, batch.tolist())) == objects

    @rule(k=steps, dtype=st.sampled_from([None, "int64"]))
    def take_changes(self, k, dtype):
        out = dtype and np.empty((k, *self.code.change_shape), dtype)
        assert self.cursor.take_changes(k, out).tolist() == np.array(self.walk(k)[1]).tolist()

    @rule(k=steps)
    def take_packed(self, k):
        if isinstance(self.code, combgen.BitCode):
            expected = [int("".join(map(str, x)), 2) for x in self.walk(k)[0]]
            assert self.cursor.take_packed(k).tolist() == expected

    @rule(k=steps | st.none(), objects=st.booleans(), now=steps)
    def iterate(self, k, objects, now):
        iterator = (self.cursor.objects if objects else self.cursor.changes)(k)
        lap = math.inf if self.is_walk else len(self.listing)
        self.open.append([iterator, objects, lap if k is None else k])
        self.resume(-1, now, watch=False)

    @rule(which=few, k=steps, watch=st.booleans())
    def resume(self, which, k, watch):
        if not self.open:
            return
        entry = self.open[which % len(self.open)]
        for _ in range(k):
            objects, changes = self.walk(min(entry[2], 1))
            assert [next(entry[0], None)] == ((objects if entry[1] else changes) or [None])
            self.the_view_is_never_stale()
            if watch:
                self.look()
            if not objects:
                self.open.remove(entry)
                return
            entry[2] -= 1

    @rule(how=st.sampled_from([copy.copy, copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))]))
    def go_on_with_a_copy(self, how):
        original, self.cursor, self.open = self.cursor, how(self.cursor), []
        self.view = None if self.view is None else self.cursor.view
        original.advance(3)


def middle_levels(engine):
    def case(vectors):
        listing = [digits(text) for text in vectors["laps"]["4"].split()]
        return combgen.get("middle_levels", n=4, engine=engine), listing, True, flipped

    return case


def spanning_trees(_):
    """No peer has this order. That it lists the right trees is tested with the family."""
    code = combgen.get("spanning_trees", edges=list(combinations(range(5), 2)))
    return code, list(code), True, exchanged


@attrs.frozen
class OwnMutate(Permutations):
    def mutate(self, state, change):
        state.insert(change, state.pop(change + 1))


@attrs.frozen
class OwnReplay(Brgc):
    def replay(self, start, changes):
        return (start + np.eye(self.n, dtype=int)[changes].cumsum(axis=0)) % 2


CASES = {
    "native": middle_levels("native"),
    "python": middle_levels("python"),
    "paper": middle_levels("paper"),
    "brgc": lambda _: (combgen.get("brgc", n=9), reflected(9), True, flipped),
    "brgc of one bit": lambda _: (combgen.get("brgc", n=1), reflected(1), True, flipped),
    "brgc of no bits": lambda _: (combgen.get("brgc", n=0), [()], False, flipped),
    "combinations": lambda _: (
        combgen.get("combinations", n=11, k=5),
        revolving_door(11, 5),
        True,
        exchanged,
    ),
    "permutations": lambda _: (
        combgen.get("permutations", n=6),
        list(generate_bell(6)),
        True,
        swapped,
    ),
    "mixed_radix": lambda _: (
        combgen.get("mixed_radix", radices=(3, 200, 3), fastest="first"),
        list(gray_product(range(3), range(200), range(3))),
        False,
        added,
    ),
    "binary_trees": lambda _: (combgen.get("binary_trees", n=7), rotation_order(7), False, added),
    "spanning_trees": spanning_trees,
    "a mutate of its own": lambda _: (OwnMutate(6), list(generate_bell(6)), True, swapped),
    "a replay of its own": lambda _: (OwnReplay(9), reflected(9), True, flipped),
    "successor rule": lambda _: (
        Thermometer(12),
        [(1,) * k + (0,) * (12 - k) for k in range(13)],
        False,
        flipped,
    ),
}


@pytest.mark.sampled(3)
@pytest.mark.parametrize("watched", [False, True], ids=["plain", "watched"])
@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.native] * (name == "native")) for name in CASES]
)
def test_any_mix_of_calls_is_exact(name, watched, vectors):
    case = CASES[name](vectors)
    budget = settings(max_examples=5 if name == "paper" else 16, stateful_step_count=30)
    run_state_machine_as_test(lambda: Model(*case, watched), settings=budget)


@pytest.mark.parametrize("piece", [None, 0, 2], ids=["code", "first segment", "third segment"])
@pytest.mark.parametrize("name", CODES)
def test_any_mix_of_calls_is_exact_in_a_walk_that_is_pruned(name, piece):
    code = CODES[name]
    part = code if piece is None else combgen.split(code, 3)[piece]
    case = code, list(part), False, code.change_between, False, part
    budget = settings(max_examples=5, stateful_step_count=25)
    run_state_machine_as_test(lambda: Model(*case), settings=budget)
