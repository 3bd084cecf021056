"""Walks, and pickles of walks and of iterators."""

import copy
import pickle
from itertools import combinations, islice

import pytest

import combgen
from support import DATA, Thermometer, reflected

CODES = [
    combgen.get("middle_levels", n=3),
    combgen.get("brgc", n=0),
    combgen.get("brgc", n=1),
    combgen.get("mixed_radix", radices=(3, 4, 3)),
    combgen.get("combinations", n=7, k=3),
    combgen.get("permutations", n=4),
    combgen.get("binary_trees", n=3),
    combgen.get("binary_trees", n=5),
    combgen.get("spanning_trees", edges=list(combinations(range(4), 2))),
    Thermometer(6),
]
each_code = pytest.mark.parametrize("code", CODES, ids=lambda code: f"{code.name} {code.width}")
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def parts_of(code):
    """Yield the code and its segments, each with its objects, found by a plain cursor."""
    listing = [code.first, *code.cursor().objects(code.count - 1)]
    yield code, listing
    segments = combgen.split(code, 3)
    cuts = sorted(listing.index(segment.first) for segment in segments)
    for segment in segments:
        start = listing.index(segment.first)
        yield segment, listing[start : min([cut for cut in cuts if cut > start], default=None)]


@each_code
def test_a_walk_stops_at_both_ends(code):
    for part, objects in parts_of(code):
        walk, last = part.walk(), len(objects) - 1
        assert (walk.move_prev(), walk.peek_prev(), walk.advance(-5)) == (None, None, 0)
        assert [walk.current, *walk.objects()] == objects
        assert (walk.move_next(), walk.peek_next(), walk.steps) == (None, None, last)
        assert list(iter(walk.prev, None)) == objects[-2::-1]
        for far in (10**30, 10**5):
            assert (walk.advance(far), walk.current) == (last, objects[-1])
            assert (walk.advance(-far), walk.current) == (last, objects[0])
        assert len(part.walk().take_changes(10**12)) == last
        assert list(map(tuple, part.walk().take(10**5).tolist())) == objects[1:]


@each_code
@pytest.mark.parametrize("duplicate", COPIES)
def test_a_copy_of_a_walk_has_the_same_ends(code, duplicate):
    for part, objects in parts_of(code):
        for steps in {0, len(objects) // 2, len(objects) - 1}:
            walk = part.walk()
            walk.advance(steps)
            assert list(duplicate(walk).objects()) == objects[steps + 1 :]
            assert list(iter(duplicate(walk).prev, None)) == objects[:steps][::-1]
            assert walk.steps == steps


def test_a_walk_says_what_to_use_instead():
    walk = CODES[0].walk()
    with pytest.raises(combgen.ParameterError, match=r"use advance, or code.cursor\(obj\)"):
        walk.seek(walk.current)
    with pytest.raises(combgen.ParameterError, match="pickle the walk"):
        walk.checkpoint()


@each_code
@pytest.mark.parametrize("duplicate", COPIES)
def test_an_iterator_resumes(code, duplicate):
    makers = [code.__iter__, combgen.split(code, 2)[-1].__iter__, lambda: code.walk().changes()]
    makers += [lambda: code.cursor().objects(), lambda: code.cursor().changes(9)]
    for make in makers:
        whole = list(make())
        for taken in (0, 1, 4, len(whole)):
            iterator = make()
            head = list(islice(iterator, taken))
            assert head + list(duplicate(iterator)) == head + list(iterator) == whole


def test_a_lap_that_was_disturbed_keeps_its_length():
    cursor = CODES[-2].cursor()
    lap = cursor.changes()
    next(lap)
    cursor.seek(cursor.code.last)
    cursor.move_prev()
    cursor.advance(2)  # the step count is as it was, the place is not
    again, lap = pickle.loads(pickle.dumps((cursor, lap)))
    assert (len(list(lap)), again.steps) == (15, 16)


@pytest.mark.parametrize("call", ["batches", "change_batches"])
def test_batches_say_what_to_pickle(call):
    for part in (CODES[0], *combgen.split(CODES[0], 1)):
        with pytest.raises(TypeError, match=r"pickle a walk\(\) instead"):
            pickle.dumps(getattr(part, call)(4))


def test_pickles_of_format_1():
    """Each had made three steps, in brgc with n = 4 or in the second half of it."""
    walk, half, objects, lap, few = pickle.loads(
        (DATA / "stored/pickle-1-walks.pickle").read_bytes()
    )
    listing = reflected(4)
    assert (list(walk.objects()), list(half.objects())) == (listing[4:], listing[12:])
    assert (list(objects), list(lap), list(few)) == (
        listing[3:],
        [*listing[4:], listing[0]],
        [1, 3],
    )


@pytest.mark.parametrize("n", [4, 8, 9, 11, 12])
def test_a_short_walk_is_whole_both_ways(n):
    """These are read at once: into the ring as it starts, or into a longer one."""
    expected = [tuple(map(int, f"{i ^ i >> 1:0{n}b}")) for i in range(1 << n)]
    walk = combgen.get("brgc", n=n).walk()
    assert [walk.current, *walk.objects()] == expected
    assert list(iter(walk.prev, None)) == expected[-2::-1]
    assert list(walk.objects()) == expected[1:]
