"""`prune` from Python, held against a list. test_model.py mixes it with the other calls."""

import operator
import pickle

import attrs
import pytest

import combgen
import combgen.testing
from combgen._segments.segment import with_check
from combgen_brgc import Brgc
from pruning import CODES, ByPrefixes, ByRanks, ByWalker, pruned
from support import Thermometer


@pytest.mark.parametrize("name", CODES)
def test_the_runs_of_each_segment(name):
    code = CODES[name]
    for part in code, *combgen.split(code, 7):
        listing = list(part)
        for position in range(code.width):
            walk, at, changed = part.walk(), 0, 0
            while changed is not None:
                changed, at = pruned(listing, at, position, code.slow_end)
                assert (walk.prune(position), walk.current) == (changed, listing[at])
            assert (walk.advance(10**6), walk.current) == (len(listing) - 1 - at, listing[-1])
            assert (walk.advance(-(10**6)), walk.current) == (len(listing) - 1, listing[0])


@pytest.mark.parametrize("code", [ByRanks(5), ByPrefixes(5), ByWalker(5)], ids=repr)
def test_conformance(code):
    combgen.testing.check(code)


def test_a_cursor_does_not_wrap_but_keeps_its_steps():
    cursor = combgen.get("brgc", n=3).cursor("010")
    cursor.advance(2)
    assert (cursor.prune(0), cursor.current, cursor.steps) == (None, (1, 1, 1), 2)
    assert (cursor.prune(1), cursor.current, cursor.steps) == (1, (1, 0, 1), 0)
    assert list(cursor.objects(2)) == [(1, 0, 0), (0, 0, 0)]


def test_any_size():
    code = combgen.get("arrangements", n=40, k=40, fastest="last")
    walk = code[5:].walk()
    assert walk.prune(0) == 0
    assert code.rank(walk.current) == code.count // 40
    walk = pickle.loads(pickle.dumps(walk))
    assert (walk.advance(-code.count), walk.current) == (code.count // 40 - 5, code[5])
    cursor = ByRanks(200).cursor()
    assert (cursor.prune(150), cursor.code.rank(cursor.current)) == (150, 2**150)


def test_over_items():
    cursor = combgen.over("abc", "arrangements", k=3, fastest="last").cursor()
    assert (cursor.prune(0), cursor.current, cursor.steps) == (0, ("b", "c", "a"), 0)
    assert (cursor.prune(0), cursor.current) == (0, ("c", "a", "b"))
    assert (cursor.next(), cursor.prune(0)) == (("c", "b", "a"), None)


def leaves(part):
    walk, found = part.walk(), 1
    while walk.prune(part.width - 1) is not None:
        found += 1
    return found


def test_with_map_reduce():
    assert combgen.map_reduce(CODES["arrangements"], leaves, operator.add, jobs=1) == 360


def test_a_search_can_be_stopped():
    def check():
        calls.append(None)
        if len(calls) > 1:
            raise KeyboardInterrupt

    calls = []
    with pytest.raises(KeyboardInterrupt):
        leaves(with_check(combgen.get("brgc", n=60)[1:], check))


@pytest.mark.parametrize("position", [-1, 4, 2**70, 1.0, None, True, "1"])
def test_a_bad_position(position):
    cursor = combgen.get("brgc", n=4).cursor()
    cursor.prune(2), cursor.move_next()
    with pytest.raises(combgen.ParameterError, match="position"):
        cursor.prune(position)
    assert (cursor.current, cursor.steps) == ((0, 0, 1, 0), 1)


def test_a_refusal_names_a_code_that_can():
    with pytest.raises(combgen.ParameterError, match=r"cannot be pruned.*arrangements.*last"):
        combgen.get("permutations", n=4).cursor().prune(0)
    with pytest.raises(combgen.ParameterError, match="no slow end"):
        Thermometer(4).walk().prune(0)


def test_a_subclass_with_another_order_does_not_inherit_the_slow_end():
    @attrs.frozen
    class Mirrored(Brgc):
        def rank_of(self, obj):
            return super().rank_of(obj[::-1])

        def object_at(self, rank):
            return super().object_at(rank)[::-1]

    class Declared(Mirrored):
        slow_end = "last"

    class Mistaken(Mirrored):
        slow_end = "first"

    with pytest.raises(combgen.ParameterError, match="must say it again"):
        Mirrored(4).cursor().prune(0)
    cursor = Declared(4).cursor()
    assert (cursor.prune(3), cursor.current) == (3, (0, 0, 1, 1))
    with pytest.raises(combgen.testing.ConformanceError, match="do not come together"):
        combgen.testing.check(Mistaken(4))


def test_a_family_may_have_its_own_use_for_the_name():
    @attrs.frozen
    class Parameter(Thermometer):
        slow_end: str = "last"

    class Method(Thermometer):
        def slow_end(self):
            return 7

    for code in Parameter(4), Method(4):
        combgen.testing.check(code)
        with pytest.raises(combgen.ParameterError, match="cannot be pruned"):
            code.cursor().prune(0)


def test_without_ranks_a_slow_end_is_not_enough():
    class Hopeful(ByWalker):
        slow_end = "first"

        def walker(self, start, backward):
            return combgen.Code.walker(self, start, backward)

    with pytest.raises(combgen.PluginError, match="needs `end_run`"):
        Hopeful(3).cursor().prune(0)
