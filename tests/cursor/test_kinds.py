"""Each kind of change that the cursor applies itself, right and wrong."""

from itertools import combinations, pairwise, product

import attrs
import numpy as np
import pytest

import combgen
import kinds_header
from combgen._cursor.stepping import kinds
from combgen._cursor.stepping.plain_entries import Entries
from kinds import KINDS, random_walk, scripted


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_is_applied_and_undone(kind):
    changes, objects = random_walk(kind, 200)
    code = scripted(kind, changes, objects)
    assert list(code) == objects
    assert list(map(tuple, code.cursor().take(200).tolist())) == objects[1:]
    assert list(map(tuple, next(code.batches(999)).tolist())) == objects
    cursor = code.cursor()
    view = cursor.view
    assert np.reshape(list(cursor.changes()), (200, -1)).tolist() == list(map(list, changes))
    for after, before in pairwise(objects[::-1]):
        state = list(after)
        KINDS[kind][0](state, *np.ravel(cursor.move_prev()).tolist())
        assert tuple(state) == before == cursor.current == tuple(view.tolist())


@pytest.mark.parametrize("k", range(7))
def test_every_exchange_of_six_elements(k):
    for before, removed, added in product(combinations(range(6), k), range(6), range(6)):
        x = Entries()
        x.width, x.alphabet, x.low, x.high = k, 6, k, 0
        x.values, x.hints = dict(enumerate((-1, *before, 2**63 - 1), -1)), [k // 2]
        fits = removed in before and added not in {*before} - {removed}
        after = sorted({*before} - {removed} | {added}) if fits else before
        assert kinds.exchange(x, removed, added) == fits
        assert list(x.values.values()) == [-1, *after, 2**63 - 1]


def test_the_tests_know_every_kind():
    assert KINDS.keys() == kinds.KINDS.keys()


def test_the_header_of_kinds_is_current():
    advice = "run python tests/helpers/kinds_header.py"
    assert kinds_header.PATH.read_text() == kinds_header.text(), advice


def test_a_kind_keeps_the_number_that_compiled_c_has():
    names = "flip, adjacent swap, add, exchange, clear and set, transfer, swap, replace"
    assert [kinds.KINDS[name].number for name in names.split(", ")] == list(range(1, 9))


@pytest.mark.parametrize("kind", KINDS)
def test_only_a_signed_part_can_be_negative(kind):
    for part in kinds.KINDS[kind].parts:
        assert part.signed == (part.bounds(5, 5)[0] < 0)


OUT_OF_RANGE = [
    ("flip", (5,)),
    ("flip", (-1,)),
    ("adjacent swap", (4,)),
    ("add", (5, 1)),
    ("add", (-1, 1)),
    ("add", (0, 70_000)),
    ("exchange", (0, 300)),
    ("exchange", (-1, 9)),
    ("clear and set", (-2, 0)),
    ("clear and set", (1, 5)),
    ("transfer", (1, 5)),
    ("swap", (127, 0)),
    ("replace", (5, 0, 6)),
    ("replace", (0, 0, 7)),
    ("flips", (-1, -1, -1)),
    ("flips", (0, -2, -1)),
    ("flips", (0, 1, 5)),
    ("adjacent swaps", (-1, 0)),
    ("adjacent swaps", (0, -2)),
    ("adjacent swaps", (0, 4)),
]
CALLS = {
    "move_next": lambda cursor: cursor.move_next(),
    "changes": lambda cursor: next(cursor.changes()),
    "take_changes": lambda cursor: cursor.take_changes(3),
    "many changes": lambda cursor: cursor.take_changes(100_000),
    "change_batches": lambda cursor: next(cursor.code.change_batches(9)),
    "next": next,
    "peek_next": lambda cursor: cursor.peek_next(),
    "objects": lambda cursor: next(cursor.objects()),
    "take": lambda cursor: cursor.take(3),
    "batches": lambda cursor: next(cursor.code.batches(9)),
}


def assert_refused(kind, change, call, watched):
    start = KINDS[kind][1]
    cursor = scripted(kind, [change], [start, start]).cursor()
    view = cursor.view if watched else np.array(start)
    assert cursor.current == start
    with pytest.raises(combgen.PluginError, match="illegal step"):
        CALLS[call](cursor)
    assert (cursor.current, cursor.steps, tuple(view.tolist())) == (start, 0, start)


@pytest.mark.parametrize(("kind", "change"), OUT_OF_RANGE)
def test_a_change_out_of_range_is_never_handed_out(kind, change):
    for call in CALLS:
        assert_refused(kind, change, call, watched=False)


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("add", (0, -1)),
        ("exchange", (7, 8)),
        ("exchange", (0, 4)),
        ("exchange", (4, 0)),
        ("clear and set", (0, -1)),
        ("clear and set", (-1, 1)),
        ("transfer", (0, 1)),
        ("replace", (0, 1, 6)),
    ],
)
def test_a_change_that_does_not_fit_the_object_is_never_applied(kind, change):
    for call in ("next", "peek_next", "objects", "take", "batches"):
        assert_refused(kind, change, call, watched=False)
    for call in ("move_next", "changes", "take_changes"):
        assert_refused(kind, change, call, watched=True)


@pytest.mark.parametrize("change", [3, 300, -9, "0"])
def test_steps_out_of_range(change):
    @attrs.frozen
    class Wild(combgen.BitCode):
        name, width, first = "wild", 3, (0, 0, 0)

        def steps(self, start, backward):
            yield change

    with pytest.raises(combgen.PluginError, match="illegal step"):
        Wild().cursor().move_next()


@pytest.mark.parametrize("width", [100, 200, 40_000])
def test_a_flip_out_of_range_is_found_anywhere_in_a_block(width):
    @attrs.frozen
    class Wild(combgen.BitCode):
        name = "wild"
        first = property(lambda self: (0,) * self.width)
        width: int
        flips: tuple

        def walker(self, start, backward):
            return self

        def fill(self, out):
            out[:] = self.flips
            return len(out)

        def current(self):
            return self.first

    for at, flip in product(range(0, 75, 2), (-1, width)):
        flips = (width - 1,) * at + (flip,) + (0,) * (74 - at)
        with pytest.raises(combgen.PluginError, match=f"{flip} is out of range"):
            Wild(width, flips).cursor().take_changes(75)


def test_an_unknown_kind():
    code = scripted("flip", [], [KINDS["flip"][1]])
    type(code).change_kind = "flop"
    with pytest.raises(combgen.PluginError, match="'flop', not 'flip', "):
        code.cursor()


def test_a_mutate_from_a_mixin_is_used():
    class Mirrored:
        def mutate(self, state, change):
            state[~change] ^= 1

    @attrs.frozen
    class Both(Mirrored, combgen.BitCode):
        name, width, first = "both", 3, (0, 0, 0)

        def steps(self, start, backward):
            yield 0

    assert Both().cursor().next() == (0, 0, 1)
