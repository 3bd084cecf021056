"""A code, a segment and a rank index behave as the list of their objects does."""

import copy
import operator
import pickle
import sys
from io import StringIO
from itertools import chain, combinations, islice, product
from random import Random

import attrs
import numpy as np
import pytest
from tqdm import tqdm

import combgen
from combgen._segments import iterators
from support import Thermometer, reflected

SMALL = {
    "arrangements": {"n": 4, "k": 2},
    "binary_trees": {"n": 5},
    "brgc": {"n": 4},
    "combinations": {"n": 6, "k": 3},
    "compositions": {"total": 4, "parts": 3},
    "middle_levels": {"n": 3},
    "middle_levels_pull": {"n": 3},
    "mixed_radix": {"radices": (3, 2, 3)},
    "multiset_permutations": {"counts": (2, 1, 2)},
    "permutations": {"n": 4},
    "set_partitions": {"n": 4},
    "spanning_trees": {"edges": list(combinations(range(4), 2))},
    "subsets": {"n": 5, "smallest": 1, "largest": 3},
    "teams": {"sizes": (2, 1, 2)},
    "integer_partitions": {"n": 6},
}
CODES = [combgen.get(name, **params) for name, params in SMALL.items()]
CODES += [combgen.get("brgc", n=0), combgen.get("middle_levels", n=2, engine="paper")]
BRGC, HUGE = combgen.get("brgc", n=3), combgen.get("brgc", n=200)
UNRANKED = combgen.get("middle_levels", n=2)
each_code = pytest.mark.parametrize("code", CODES, ids=str)


def never(self):
    raise AssertionError("count was asked for")


@attrs.frozen
class Uncounted(Thermometer):
    count = property(never)


def rows(array):
    return list(map(tuple, array.tolist()))


@each_code
def test_length_reversal_and_rows(code):
    objects = [obj for obj in code]  # noqa: C416 (list would ask for the length)
    assert len(code) == len(objects)
    assert list(reversed(code)) == objects[::-1]
    assert rows(np.array(code)) == objects
    assert np.array(code).dtype == code.dtype
    for segment in combgen.split(code, 3):
        objects = list(segment)
        assert segment
        assert segment.count == len(objects)
        assert list(reversed(segment)) == objects[::-1]
        assert rows(np.array(segment)) == objects
        assert [obj for obj in code if obj in segment] == objects


@each_code
def test_indexes(code):
    objects = list(code)
    ranked = code if isinstance(code, combgen.Ranked) else combgen.RankIndex.build(code)
    assert [ranked[i] for i in range(-len(objects), len(objects))] == 2 * objects
    assert ranked[np.int8(-1)] == ranked[np.uint64(len(objects) - 1)] == objects[-1]
    for i in (len(objects), -len(objects) - 1, 10**5000):
        with pytest.raises(IndexError, match="out of range"):
            ranked[i]


@pytest.mark.parametrize(
    "whole", [BRGC, BRGC[1:7], combgen.RankIndex.build(UNRANKED)], ids=["code", "slice", "index"]
)
def test_slices(whole):
    objects = list(whole)
    assert (len(whole), list(reversed(whole))) == (len(objects), objects[::-1])
    assert rows(np.array(whole)) == objects
    for start, stop in product([None, -99, -2, 0, np.int8(3), 4, 99], repeat=2):
        part, expected = pickle.loads(pickle.dumps(whole[start:stop])), objects[start:stop]
        assert part == whole[start:stop:1]
        assert (list(part), len(part), bool(part)) == (expected, len(expected), bool(expected))
        assert list(reversed(part)) == expected[::-1]
        assert [part[i] for i in range(len(part))] == expected
        assert list(part[1:-1]) == expected[1:-1]
        assert np.array(part).shape == (len(expected), part.width)
        assert list(chain(*map(rows, part.batches(2)))) == expected
        assert sum(map(len, part.change_batches(2))) == len(expected[1:])
        assert list(chain(*combgen.split(part, 3))) == expected
        assert combgen.map_reduce(part, list, operator.add, parts=3) == expected
        if expected:
            walk = part.walk()
            assert [walk.prev(), walk.current, *walk.objects()] == [None, *expected]


def test_an_empty_slice_has_nowhere_to_stand():
    with pytest.raises(IndexError, match=r"Empty segment .* has no first object"):
        BRGC[3:3].walk()


def test_huge_ranks():
    def gray(rank):
        return tuple(map(int, f"{rank ^ rank >> 1:0200b}"))

    rank = 3**100
    assert (HUGE[rank], HUGE[-1]) == (gray(rank), gray(2**200 - 1))
    assert list(HUGE[rank : rank + 3]) == [gray(rank + i) for i in range(3)]
    rest = HUGE[rank:]
    assert (rest.count, rest[rank]) == (2**200 - rank, gray(2 * rank))
    assert next(reversed(rest)) == next(reversed(HUGE)) == gray(2**200 - 1)
    assert (gray(rank) in rest, gray(rank - 1) in rest, "x" in rest) == (True, False, False)


def test_a_journal_knows_its_slice():
    def run(part, work):
        return combgen.map_reduce(part, work, operator.add, parts=2, journal="log")

    assert run(BRGC[2:6], list) == run(BRGC[2:6], never) == reflected(3)[2:6]
    for other in (BRGC, BRGC[2:7], BRGC[1:5]):
        with pytest.raises(combgen.FormatError, match="another run"):
            run(other, list)


@pytest.mark.parametrize(
    ("key", "error", "message"),
    [
        (1.0, TypeError, "an index must be an integer"),
        ((0, 1), TypeError, "an index must be an integer"),
        (slice("a"), TypeError, "end must be an integer"),
        (slice(None, None, -1), ValueError, r"use reversed\(\)"),
        (slice(None, None, 2), ValueError, "step must be 1"),
    ],
)
def test_bad_indexes(key, error, message):
    with pytest.raises(error, match=message) as raised:
        BRGC[key]
    assert isinstance(raised.value, combgen.CombgenError)


@pytest.mark.parametrize("key", [0, slice(2)])
@pytest.mark.parametrize("part", [UNRANKED, combgen.split(UNRANKED, 2)[0]], ids=["code", "segment"])
def test_without_ranks_the_error_names_the_index(part, key):
    with pytest.raises(TypeError, match="RankIndex"):
        part[key]


@pytest.mark.parametrize(
    "part",
    [
        HUGE,
        HUGE[5:],
        combgen.get("binary_trees", n=50),
        combgen.get("spanning_trees", edges=list(combinations(range(30), 2))),
        combgen.split(combgen.get("middle_levels", n=40), 2)[0],
        Uncounted(5),
    ],
    ids=["huge", "slice", "trees", "graph", "landmarks", "uncounted"],
)
def test_no_length_stops_no_loop(part):
    with pytest.raises(TypeError, match=r"\.count"):
        len(part)
    assert part
    assert operator.length_hint(part, 7) == 7
    bar = tqdm(part, file=StringIO())
    assert (bar.total, next(iter(bar))) == (None, part.first)


def test_the_largest_length():
    assert len(HUGE[: sys.maxsize]) == sys.maxsize
    assert tqdm(BRGC, file=StringIO()).total == 8


def test_a_count_is_asked_for_only_if_it_is_said_to_be_quick():
    code = Uncounted(3)
    assert sorted(code) == [*code] == list(code) == list(reversed(code))[::-1]
    quick = attrs.frozen(type("Quick", (Thermometer,), {"count_is_quick": True}))
    assert len(quick(3)) == 4
    assert len(list(attrs.frozen(type("Slow", (quick,), {"count": property(never)}))(3))) == 4


@pytest.mark.parametrize("n", [0, 2, 3, 4, 30])
def test_reversal_with_a_forward_rule_alone_takes_two_steps_an_object(n, monkeypatch):
    monkeypatch.setattr(iterators, "BLOCK", 3)
    after, calls = Thermometer.after, []
    monkeypatch.setattr(Thermometer, "after", lambda self, x: calls.append(x) or after(self, x))
    expected = [(1,) * (n - i) + (0,) * i for i in range(n + 1)]
    assert list(reversed(Thermometer(n))) == expected
    assert len(calls) <= 3 * (n + 1)


def test_a_reversed_iterator_copies_but_does_not_pickle():
    backwards = reversed(BRGC)
    assert list(islice(backwards, 3)) == reflected(3)[:4:-1]
    with pytest.raises(TypeError, match="pickle a cursor instead"):
        pickle.dumps(backwards)
    assert list(copy.copy(backwards)) == list(backwards) == reflected(3)[4::-1]


def test_the_arguments_of_an_array():
    assert np.array(BRGC, dtype=bool).tolist() == [list(map(bool, x)) for x in reflected(3)]
    assert np.asarray(BRGC, float).dtype == float
    with pytest.raises(TypeError, match="cannot hold"):
        np.array(combgen.get("combinations", n=300, k=1), dtype=np.uint8)
    with pytest.raises(ValueError, match="always a copy"):
        BRGC.__array__(copy=False)


def test_an_array_too_large(monkeypatch):
    monkeypatch.setattr(iterators, "physical_memory", lambda: 10**5)
    long = combgen.get("middle_levels", n=40)
    for part in (HUGE, HUGE[: 10**4], long, combgen.split(long, 2)[0]):
        with pytest.raises(MemoryError, match="too large for one array"):
            np.array(part)


@pytest.mark.parametrize(
    "items",
    [
        [BRGC, BRGC],
        [HUGE, UNRANKED, Uncounted(2)],
        combgen.split(BRGC, 2),
        [combgen.RankIndex.build(UNRANKED)],
    ],
)
def test_an_array_of_objects_holds_them_whole(items):
    filled = np.empty((2, len(items)), object)
    filled[0], filled[1, 0] = items, items[0]
    for array in (np.array(items, dtype=object), filled[0], filled[1, :1]):
        assert array.ndim == 1
        assert all(map(operator.is_, array, items))


@pytest.mark.parametrize(
    ("protocol", "members"),
    [
        (
            combgen.Generator,
            "name params width cyclic first count __contains__ __iter__ batches change_batches "
            "successor predecessor apply parse format random cursor",
        ),
        (
            combgen.Cursor,
            "code current steps seek move_next move_prev next prev peek_next peek_prev advance "
            "objects changes take take_changes take_packed copy checkpoint",
        ),
        (combgen.Ranked, "rank unrank"),
    ],
)
def test_isinstance_asks_for_the_members_of_the_first_release(protocol, members):
    def having(names):
        return type("Own", (), dict.fromkeys(names, print))()

    members = set(members.split())
    assert isinstance(having(members), protocol)
    assert not any(isinstance(having(members - {name}), protocol) for name in members)


def test_what_is_an_instance_of_what():
    things = BRGC, Uncounted(2), BRGC[:], BRGC.cursor(), combgen.RankIndex.build(UNRANKED)
    found = [
        [int(isinstance(thing, protocol)) for thing in things]
        for protocol in (combgen.Generator, combgen.Ranked, combgen.Cursor)
    ]
    assert found == [[1, 1, 0, 0, 0], [1, 0, 0, 0, 1], [0, 0, 0, 1, 0]]


def test_the_quick_bound_on_a_graph_s_trees_is_one():
    rng = Random(0)
    for n in range(2, 7):
        for extra in range(6):
            edges = [(i, rng.randrange(i)) for i in range(1, n)]
            edges += [(rng.randrange(n), rng.randrange(n)) for _ in range(extra)]
            code = combgen.get("spanning_trees", edges=rng.sample(edges, len(edges)))
            trees = sum(chosen in code for chosen in combinations(range(len(edges)), n - 1))
            assert 1 <= code.count_at_least <= trees == len(code)
