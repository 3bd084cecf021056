"""The example plugin with another flip rule, and rules that give several cycles."""

import importlib
import operator
import runpy
from itertools import pairwise, product

import attrs
import pytest

import combgen.testing
from combgen_middle_levels import MiddleLevels, paper
from support import ROOT

pytestmark = pytest.mark.plain


@pytest.fixture
def family(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    return importlib.import_module("other_cycle").OtherCycle


@pytest.fixture(params=[False, True], ids=["no flips", "all flips"])
def broken(request, family):
    """Return a code of several cycles, the cycle of its first object, and another."""

    @attrs.frozen
    class Broken(family):
        rule = paper.FlipRule(lambda tree: request.param, lambda tree: request.param)

    code = Broken(4)
    own, other, *_ = sorted(paper.two_factor(4, code.rule), key=lambda c: code.first not in c)
    return code, own, other


@pytest.mark.conformance
@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_conformance(family, n):
    combgen.testing.check(family(n))


def edges(lap):
    return set(map(frozenset, pairwise([*lap, lap[0]])))


@pytest.mark.parametrize("n", [5, 6, 7])
def test_it_is_another_hamilton_cycle(family, n):
    lap = list(family(n))
    assert sorted(lap) == [x for x in product((0, 1), repeat=2 * n + 1) if sum(x) in (n, n + 1)]
    assert all(sum(map(operator.ne, a, b)) == 1 for a, b in edges(lap))
    assert edges(lap) != edges(list(MiddleLevels(n)))


def test_a_seek_where_the_cycles_differ(family):
    code = family(5)
    lap = list(paper.ham_cycle(5, code.first, 924, code.rule))
    differing = set().union(*edges(lap) ^ edges(list(MiddleLevels(5))))
    for i in map(lap.index, differing):
        assert (code.predecessor(lap[i]), code.successor(lap[i])) == (lap[i - 1], lap[i - 923])


def test_the_program(capsys):
    runpy.run_path(str(ROOT / "examples" / "other_cycle.py"), run_name="__main__")
    assert capsys.readouterr().out.startswith("OK: other_cycle(n=5): 924 objects")


@pytest.mark.parametrize(("parts", "exact"), [(1, True), (12, True), (12, False)])
def test_verify_reports_several_cycles(broken, parts, exact):
    assert "several cycles" in combgen.verify(broken[0], parts=parts, exact=exact).problem


def test_every_loop_over_several_cycles_ends(broken):
    code, own, other = broken
    at = own.index(code.first)
    assert list(code) == list(reversed(code))[::-1] == own[at:] + own[:at]
    assert list(code.cursor(other[-1]).objects()) == other
    assert combgen.map_reduce(code, lambda part: part.count, operator.add, parts=1) == len(own)
    visited = [x for part in combgen.split(code, 8) for x in part]
    assert len(set(visited)) == len(visited) >= len(own)


def test_a_product_refuses_a_start_on_another_cycle(broken):
    code, _, other = broken
    bit = combgen.get("brgc", n=1)
    for factors, start in [((code, bit), (*other[0], 0)), ((bit, code), (0, *other[0]))]:
        with pytest.raises(combgen.PluginError, match="several cycles"):
            combgen.product(*factors).cursor(start).advance(10**4)
