"""Products against their definition."""

import itertools
import json
import operator
import pickle

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen import get, over, product
from combgen._product import walkers
from support import DATA, Thermometer

ONE_BIT, THREE = get("brgc", n=1), get("mixed_radix", radices=[3])
SHAPES = [
    [get("brgc", n=2)],
    [get("combinations", n=4, k=2)],
    [get("necklaces", n=4)],
    [get("brgc", n=2), get("brgc", n=0), ONE_BIT, get("brgc", n=2, fastest="first")],
    [ONE_BIT] * 5,
    [get("middle_levels", n=1), Thermometer(2), get("middle_levels", n=2)],
    [THREE, get("binary_trees", n=3), get("set_partitions", n=3)],
    [THREE, get("mixed_radix", radices=[1]), get("mixed_radix", radices=[2, 3])],
    [get("combinations", n=n, k=k) for n, k in [(3, 1), (2, 0), (4, 2), (2, 2)]],
    [get("spanning_trees", edges=["ab", "bc", "ca"]), get("combinations", n=4, k=1)],
    [get("subsets", n=3, largest=1), get("subsets", n=4, smallest=1, largest=2)],
    [get("permutations", n=3), get("permutations", n=2), get("permutations", n=3)],
    [get("arrangements", n=3, k=2, fastest="last")] * 2,
    [get("compositions", total=2, parts=3), get("integer_partitions", n=5)],
    [get("teams", sizes=[2, 2]), get("multiset_permutations", counts=[2, 1, 1])],
    [get("constrained_subsets", n=n, conflicts=[(0, 1), (1, 2)]) for n in (3, 4, 3)],
    [get("linear_extensions", n=4, before=[(0, 2), (1, 2), (1, 3)])] * 2,
    [product(THREE, THREE), product(THREE), product(THREE, get("binary_trees", n=2))],
]


def by_definition(codes):
    listing, shift = [()], 0
    for code in codes:
        own = [tuple(entry + shift for entry in obj) for obj in code]
        listing = [x + y for i, x in enumerate(listing) for y in own[:: -1 if i % 2 else 1]]
        shift += code.alphabet * isinstance(code, combgen.SubsetCode)
    return listing


@pytest.fixture(params=[0, 6, 1 << 18], ids=["walked", "both", "kept"])
def most_kept(request, monkeypatch):
    monkeypatch.setattr(walkers, "MOST_KEPT", request.param)
    monkeypatch.setattr(walkers, "MOST_KEPT_IF_SLOW", request.param)


@pytest.mark.sampled(5)
@pytest.mark.conformance
@pytest.mark.parametrize("codes", SHAPES, ids=lambda codes: str(product(*codes)))
def test_the_order_and_the_contract(codes, most_kept):
    code = product(*codes)
    assert list(code) == by_definition(codes)
    assert isinstance(code, combgen.Ranked) == all(isinstance(x, combgen.Ranked) for x in codes)
    combgen.testing.check(code)
    combgen.register(Thermometer)
    cursor = code.cursor()
    cursor.advance(3)
    for again in (
        combgen.restore(json.loads(json.dumps(cursor.checkpoint()))),
        pickle.loads(pickle.dumps(cursor)),
    ):
        assert (again.code, again.current, again.steps) == (code, cursor.current, cursor.steps)


@pytest.mark.parametrize("last", [1, 7, 19])
def test_long_blocks(last):
    code, whole = product(get("brgc", n=130), get("brgc", n=last)), get("brgc", n=130 + last)
    start = whole.random(1)
    expected = whole.cursor(start).take_changes(600_000)
    assert np.array_equal(code.cursor(start).take_changes(600_000), expected)


def test_many_laps_in_one_block():
    expected = get("brgc", n=2).cursor().take_changes(1001)
    assert np.array_equal(product(ONE_BIT, ONE_BIT).cursor().take_changes(1001), expected)


def test_many_factors():
    cursor = product(*[get("brgc", n=20)] * 1000).cursor()
    assert (cursor.move_next(), cursor.move_next()) == (19_999, 19_998)


def test_it_prunes_if_the_factors_have_the_slow_end_first():
    assert product(*SHAPES[-3]).cursor().prune(1) == 1
    with pytest.raises(TypeError, match="subsets"):
        product(*SHAPES[8]).cursor().prune(1)


def test_whole_code_tools():
    code = product(get("combinations", n=10, k=5), get("combinations", n=9, k=3))
    assert combgen.verify(code, exact=False, journal="log").ok
    assert combgen.map_reduce(code, len, operator.add, jobs=2) == 252 * 84
    bits = product(get("middle_levels", n=2), get("middle_levels", n=2))
    assert combgen.RankIndex.build(bits)[399] == by_definition(bits.factors)[399]
    assert bits.cursor().take_packed(2).tolist() == [bits.pack(x) for x in list(bits)[1:3]]


def test_a_score_keeps_its_fast_engine():
    """The first code is far too large to walk, and the second has a factor with no description."""
    strata = product(*[get("combinations", n=10, k=5)] * 10)
    assert combgen.Score(strata, [1] + [0] * 99).count(low=1) == 252**10 // 2
    code = product(get("binary_trees", n=6), get("mixed_radix", radices=[7, 7]))
    weights = np.arange(8) - 3
    assert combgen.Score(code, weights).lowest(5) == sorted((weights @ x, x) for x in code)[:5]


def test_over_items():
    left, right = over("abc", "combinations", k=1), over("axy", "combinations", k=2)
    code = product(left, product(right, left))
    assert sorted(code) == sorted(itertools.product(left, itertools.product(right, left)))
    assert [code.rank(obj) for obj in code] == list(range(27))
    assert list(product(left, right).cursor().changes(3)) == [("a", "y"), ("x", "a"), ("a", "b")]
    cursor, objects = code.cursor(), iter(code)
    cursor.advance(4)
    again = combgen.restore(json.loads(json.dumps(cursor.checkpoint())))
    assert (again.current, again.steps) == (code[4], 4)
    assert pickle.loads(pickle.dumps(code)) == code
    assert list(pickle.loads(pickle.dumps(objects))) == list(code)
    with pytest.raises(combgen.ObjectError, match="2 factors"):
        code.cursor([("a",)])


def test_stored_products():
    code = product(get("combinations", n=2, k=1), get("combinations", n=2, k=1))
    cursor = combgen.restore(json.loads((DATA / "stored/checkpoint-1-product.json").read_text()))
    assert (cursor.code, cursor.current, cursor.steps) == (code, (1, 3), 2)
    again, ranker = pickle.loads((DATA / "stored/pickle-1-product.pickle").read_bytes())
    assert (again, ranker.rank((1, 2))) == (code, 3)


def test_what_is_refused():
    @attrs.frozen
    class OwnChanges(Thermometer):
        def mutate(self, state, change):
            state[change] ^= 1

    for codes, cause in [
        ([], "at least one"),
        ([ONE_BIT, THREE], "'flip' and 'add'.*nest"),
        ([ONE_BIT, OwnChanges(2)], "change_kind"),
        ([ONE_BIT, over("a", "brgc")], "items"),
        ([[ONE_BIT]], "expected a code"),
    ]:
        with pytest.raises(combgen.ParameterError, match=cause):
            product(*codes)


@pytest.mark.extras
@pytest.mark.native
def test_in_numba_with_the_view():
    @pytest.importorskip("numba").njit
    def rows(walk, out):
        for i, _ in enumerate(walk.changes()):
            out[i] = walk.view

    for codes in SHAPES[5], SHAPES[8], SHAPES[10]:
        expected = np.array(by_definition(codes))[1:]
        rows(product(*codes).walk(), out := np.empty_like(expected))
        assert np.array_equal(out, expected)


@pytest.mark.extras
def test_a_picture():
    text_module = pytest.importorskip("matplotlib.text")
    figure = combgen.plot(product(*SHAPES[8]), kind="strip")
    assert any("product" in text.get_text() for text in figure.findobj(text_module.Text))
