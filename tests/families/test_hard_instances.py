"""A hard instance is solved, refused with a way on, or walked in the open."""

import functools
import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, compress, product
from random import Random

import networkx as nx
import numpy as np
import pytest

import combgen
from combgen import ParameterError
from combgen._codes import closed_cuts, long_walks
from combgen_constrained_subsets import _counting
from combgen_linear_extensions import _uncut_part

pytestmark = pytest.mark.plain


def subsets(n, conflicts=(), **params):
    return combgen.get("constrained_subsets", n=n, conflicts=conflicts, **params)


def shuffled(graph):
    numbers = Random(0).sample(range(len(graph)), len(graph))
    return len(graph), nx.relabel_nodes(graph, dict(zip(graph, numbers, strict=True)))


def test_a_count_does_not_depend_on_the_numbering():
    assert subsets(52, [(i, i + 26) for i in range(26)]).count == 3**26
    assert subsets(63, [(i, (i - 1) // 2) for i in range(1, 63)]).count == 94_592_167_328_105
    assert subsets(*shuffled(nx.grid_2d_graph(10, 10))).count == 2030049051145980050  # A006506
    without, any_way = 1, 2
    for _ in range(9):
        without, any_way = any_way**2, any_way**2 + without**2
    assert subsets(*shuffled(nx.balanced_tree(2, 9))).count == any_way
    at_most_30 = sum(math.comb(201 - k, k) for k in range(31))
    assert subsets(*shuffled(nx.path_graph(200)), weights=[1] * 200, limit=30).count == at_most_30


@pytest.mark.parametrize("work", [0, 1 << 20])
def test_counts_against_brute_force(work, monkeypatch):
    monkeypatch.setattr(_counting, "MOST_WORK", work)
    rng = Random(1)
    for n, rows, _ in product(range(1, 10), range(3), range(4)):
        conflicts = [pair for pair in combinations(range(n), 2) if rng.random() < 0.25]
        weights = [[rng.randrange(9) for _ in range(n)] for _ in range(rows)]
        expected = sum(
            all(sum(compress(row, x)) <= 11 for row in weights)
            and not any(x[a] and x[b] for a, b in conflicts)
            for x in product((0, 1), repeat=n)
        )
        code = subsets(n, set(conflicts), weights=weights, limit=[11] * rows)
        assert code.count_at_least <= code.count == expected


@pytest.mark.parametrize("kind", [float, np.float32, Decimal, Fraction])
def test_decimal_weights_are_read_as_written(kind):
    code = subsets(3, weights=[kind("0.1"), kind("0.2"), kind("0.25")], limit=kind("0.3"))
    assert sorted(code) == [(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0)]
    assert combgen.restore(code.cursor().checkpoint()).code == code
    assert combgen.verify(code).ok


@pytest.mark.parametrize("params", [{"weights": [-1], "limit": 1}, {"minimum": 1}, {"total": 1}])
def test_other_bounds_point_to_score(params):
    with pytest.raises(ParameterError, match=r"Score.*between"):
        subsets(1, **params)


def test_a_walk_of_days_is_refused(monkeypatch):
    monkeypatch.setattr(_counting, "count", lambda _: None)
    code = subsets(100, weights=list(range(1, 101)), limit=2500)
    monkeypatch.setattr(type(code), "sample", lambda *_: None)
    for call in code.random, lambda: code.count, lambda: combgen.verify(code):
        with pytest.raises(ParameterError, match="walk"):
            call()


def test_a_long_walk_says_so(monkeypatch, capsys):
    monkeypatch.setattr(_counting, "count", lambda _: None)
    monkeypatch.setattr(long_walks, "QUIET", -1)
    assert subsets(15, {(0, 1)}).count == 3 << 13
    assert "count is walking constrained_subsets" in capsys.readouterr().err


def test_a_huge_code_is_refused_before_it_is_counted(monkeypatch):
    code = combgen.get("combinations", n=10**6, k=500_000)
    monkeypatch.setattr(math, "comb", lambda *_: pytest.fail("it was counted"))
    for call in combgen.verify, combgen.RankIndex.build, np.array:
        with pytest.raises(ParameterError, match="too"):
            call(code)


def test_a_tight_knapsack_is_cut_as_any_closed_code(monkeypatch):
    weights = Random(1).choices(range(1, 1000), k=250)
    code = subsets(250, [(0, 1), (3, 249)], weights=weights, limit=sum(weights) // 3)
    monkeypatch.setattr(closed_cuts, "_MOST_BITS", 5000)
    code._sampler._cheap = None
    cuts = [part.first for part in combgen.split(code, 3)]
    monkeypatch.setattr(type(code), "landmark", lambda *_: None)
    assert cuts == [part.first for part in combgen.split(code, 3)]


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("n", "seed"), [(9, 1), (12, 2), (40, 3), (80, 0)])
def test_an_assembly_line(n, seed, way, monkeypatch):
    monkeypatch.setattr(_uncut_part, "FEW_DOWN_SETS", 0)
    rng = Random(seed)
    tasks = [*range(n - 1), *rng.sample(range(n - 1), 5)]
    graph = nx.DiGraph((a, rng.randint(a + 1, min(a + 10, n - 1))) for a in tasks)

    @functools.cache
    def ways(left):
        inside = graph.subgraph(left)
        if len(left) < 2:
            return 1
        if (part := frozenset(next(nx.weakly_connected_components(inside)))) != left:
            return math.comb(len(left), len(part)) * ways(part) * ways(left - part)
        return sum(ways(left - {task}) for task, later in inside.out_degree if not later)

    code = combgen.get("linear_extensions", n=n, before={pair[::way] for pair in graph.edges})
    assert code.count == ways(frozenset(graph))
