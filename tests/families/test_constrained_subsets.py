"""`constrained_subsets`, against `brgc` without the other strings."""

import hashlib
import json
import math
import operator
from collections import Counter
from fractions import Fraction
from itertools import combinations, compress, islice
from pathlib import Path
from random import Random

import numpy as np
import pytest

import combgen
from closed_checks import assert_prunes
from combgen_constrained_subsets import _sampling
from combgen_constrained_subsets._coupling import Coupling
from family_checks import assert_command_line, assert_conforms
from support import invoke

NAME = "constrained_subsets"
ORDERS = json.loads((Path(__file__).parents[1] / "data/orders.json").read_text())["listings"]


def get(n, **params):
    return combgen.get(NAME, n=n, **params)


def ring(n):
    return [(i, (i + 1) % n) for i in range(n)]


def grid(n):
    across = [(i, i + 1) for i in range(n * n) if (i + 1) % n]
    return across + [(i, i + n) for i in range(n * n - n)]


def any_constraints(seed):
    rng = Random(seed)
    n, top = rng.randint(1, 12), rng.choice([1, 4, 100, 10**12, 10**30])
    weights = [[rng.randint(0, top) for _ in range(n)] for _ in range(rng.randrange(4))]
    limit = [rng.randint(sum(row) // 4, sum(row)) for row in weights]
    density = rng.choice([0, 0.1, 0.4])
    conflicts = [pair for pair in combinations(range(n), 2) if rng.random() < density]
    return {"n": n, "weights": weights, "limit": limit, "conflicts": conflicts}


def brute_force(n, weights=(), limit=(), conflicts=()):
    return [
        x
        for x in combgen.get("brgc", n=n)
        if all(sum(compress(row, x)) <= most for row, most in zip(weights, limit, strict=True))
        and not any(x[a] and x[b] for a, b in conflicts)
    ]


@pytest.mark.parametrize("known", [each for each in ORDERS if each["name"] == NAME])
def test_the_known_listings(known):
    text = "".join(" ".join(map(str, x)) + "\n" for x in get(**known["params"]))
    assert hashlib.sha256(text.encode()).hexdigest() == known["sha256"]


@pytest.mark.parametrize("seed", range(80))
def test_against_brute_force(seed):
    params = any_constraints(seed)
    code, expected = get(**params), brute_force(**params)
    assert list(code) == expected
    assert list(reversed(code)) == expected[::-1]
    assert code.count == len(expected)
    assert [x for part in combgen.split(code, 7) for x in part] == expected
    assert_prunes(code, expected)
    if code.cyclic:  # in one block, so that the tail is swept
        laps = code.cursor().take(3 * len(expected) - 1)
        assert list(map(tuple, laps.tolist())) == (3 * expected)[1:]


@pytest.mark.parametrize("seed", range(6))
def test_sweeps_of_many_chunks_equal_single_steps(seed):
    rng, n = Random(seed), 19 + 4 * seed
    weights = [[rng.randint(0, 10**9) for _ in range(n)] for _ in range(seed % 3)]
    conflicts = [rng.sample(range(n), 2) for _ in range(seed * n // 4)]
    code = get(n, weights=weights, limit=[sum(row) // 3 for row in weights], conflicts=conflicts)
    start = code.first if seed % 2 else code.last
    for backward in (False, True):
        bulk, single = np.empty((2, 5000, 3), np.int8)
        quick, slow = code.walker(start, backward), code.walker(start, backward)
        assert all(quick.fill(part) == len(part) for part in np.split(bulk, 5))
        assert all(slow.fill(part) == len(part) for part in np.split(single, 1000))
        assert (bulk == single).all()
        assert quick.current() == slow.current()


@pytest.mark.conformance
@pytest.mark.parametrize(
    "params",
    [
        {"n": 0},
        {"n": 1},
        {"n": 2, "weights": [3, 3], "limit": 2},
        {"n": 7, "conflicts": ring(7)},
        {"n": 6, "weights": [[3, 0, 4, 1, 5, 9], [1] * 6], "limit": [9, 3], "conflicts": [(0, 5)]},
        {"n": 4, "weights": [2**70, 2**70 + 1, 5, 2**71], "limit": 2**71 + 1},
    ],
)
def test_conformance(params):
    assert_conforms(get(**params))


@pytest.mark.extras
@pytest.mark.native
def test_the_view_and_prune_under_numba():
    numba = pytest.importorskip("numba")

    @numba.njit
    def search(walk):
        x, found = walk.view, 1
        while walk.prune(3) is not None:
            found += 1
        ones = 0
        for _ in walk.changes():
            ones += x.sum()
        return found, ones

    expected = brute_force(12, conflicts=ring(12))
    run = [x for x in expected if x[:4] == expected[-1][:4]]
    found = search(get(12, conflicts=ring(12)).walk())
    assert found == (len({x[:4] for x in expected}), sum(map(sum, run[1:])))


def test_known_counts():
    assert get(36, conflicts=grid(6)).count == 5_598_861  # OEIS A006506
    assert get(44, conflicts=ring(44)).count == 1_568_397_607  # the 44th Lucas number
    assert get(25, conflicts=grid(5)).walk().advance(10**6) == 55_447 - 1


def test_a_count_with_too_many_states_walks(monkeypatch):
    monkeypatch.setattr(_sampling, "_LARGE", 1)
    assert get(7, weights=[100] * 7, limit=250).count == 1 + 7 + 21


def test_ten_thousand_elements():
    weights = [5 if i % 1000 else 1 for i in range(10_000)]
    code = get(10_000, weights=weights, limit=4)
    assert sum(1 for _ in code) == code.count == 1 + 10 + 45 + 120 + 210
    assert get(10_000, conflicts=ring(10_000)).random(1).count(1) > 2500


def test_nothing_that_streams_or_splits_counts(monkeypatch):
    rng = Random(0)
    code = get(60, weights=[rng.randrange(10**9) for _ in range(60)], limit=10**10)
    monkeypatch.setattr(type(code), "count", property(lambda self: pytest.fail("it counted")))
    assert len(list(islice(code, 100))) == len(next(code.batches(100))) == 100
    assert next(reversed(code)) == code.last
    assert len(combgen.split(code, 3)) == 3
    assert (
        combgen.map_reduce(code, lambda part: part.walk().advance(3), operator.add, parts=4) == 12
    )
    with pytest.raises(TypeError, match="no len"):
        len(code)


@pytest.mark.parametrize(
    "params", [{"n": 28, "conflicts": ring(28)}, {"n": 900, "weights": [1] * 900, "limit": 2}]
)
def test_parts_are_about_even(params):
    code = get(**params)
    lengths = [part.count for part in combgen.split(code, 16)]
    assert sum(lengths) == code.count
    assert max(lengths) < 1.5 * code.count / 16


def assert_uniform(draw, expected):
    rng = Random(0)
    drawn = Counter(draw(rng) for _ in range(200 * len(expected)))
    assert drawn.keys() == set(expected)
    assert sum((k - 200) ** 2 / 200 for k in drawn.values()) < 2 * len(expected)


@pytest.mark.parametrize("states", [1 << 16, 40, 0])  # exact, with coarse weights, by coins
def test_random_is_uniform(states, monkeypatch):
    monkeypatch.setattr(_sampling, "_SMALL", states)
    params = {"weights": [[310, 170, 420, 130, 560, 290]], "limit": [900], "conflicts": [(1, 3)]}
    assert_uniform(get(6, **params).random, brute_force(6, **params))


def test_coupling_from_the_past_is_uniform():
    coupling = Coupling([[1, 2], [0, 2], [0, 1, 3], [2, 4], [3]])
    assert_uniform(
        coupling.draw, brute_force(5, conflicts=[(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)])
    )
    # Hard squares have a density near 0.23.
    assert 0.2 < sum(get(900, conflicts=grid(30)).random(0)) / 900 < 0.27


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"weights": [1, -2, 3], "limit": 4}, "at least 0, not -2"),
        ({"weights": [1, math.nan, 3], "limit": 4}, "decimal.*not nan"),
        ({"weights": [1, 2, 3], "limit": -1}, "at least 0"),
        ({"weights": [1, 2, 3], "limit": Fraction(1, 3)}, "decimal"),
        ({"weights": {0: 1, 1: 2, 2: 3}, "limit": 4}, "a sequence"),
        ({"weights": [1, 2], "limit": 4}, "3 weights"),
        ({"weights": [1, 2, 3]}, "need a limit"),
        ({"limit": 3}, "needs weights"),
        ({"weights": [[1, 2, 3]] * 2, "limit": 4}, "a limit for each row"),
        ({"conflicts": [(0, 3)]}, "names 3"),
        ({"conflicts": [(0, -1)]}, "names -1"),
        ({"conflicts": [(1, 1)]}, "with itself"),
        ({"conflicts": [(0, 1, 2)]}, "hold pairs"),
        ({"conflicts": (0, 1)}, "hold pairs"),
        ({"conflicts": [("a", "b")]}, "integer, not 'a'"),
    ],
)
def test_bad_parameters(params, cause):
    with pytest.raises(combgen.ParameterError, match=cause):
        get(3, **params)


def test_arrays_as_parameters():
    code = get(3, weights=np.ones((1, 3), int), limit=np.array([2]), conflicts=np.array([[2, 0]]))
    assert code == get(3, weights=[[1, 1, 1]], limit=[2], conflicts=[(0, 2), (2, 0)])


def test_items():
    code = combgen.over("abc", NAME, conflicts=[("a", "b")], weights=[2, 1, 1], limit=2)
    assert list(code) == [(), ("c",), ("b", "c"), ("b",), ("a",)]
    assert list(code.walk().changes())[-2:] == [("c", None, None), ("a", "b", None)]
    assert list(combgen.over([2, 1, 0], NAME, conflicts=[(2, 1), (2, 0)]))[-1] == (2,)
    with pytest.raises(combgen.ParameterError, match="must name items"):
        combgen.over("abc", NAME, conflicts=[(0, 1)])
    with pytest.raises(combgen.CombgenError, match="None"):
        combgen.over([None, 1], NAME).cursor().move_next()


@pytest.mark.extras
def test_graphs():
    nx = pytest.importorskip("networkx")
    assert get(5, conflicts=nx.cycle_graph(5)) == get(5, conflicts=ring(5))
    lattice = nx.grid_2d_graph(3, 3)
    code = combgen.over(lattice, NAME)
    assert code.count == 63
    assert not any(lattice.subgraph(chosen).edges for chosen in code)
    assert combgen.over(list(lattice), NAME, conflicts=lattice) == code
    with pytest.raises(combgen.ParameterError, match="names 5"):
        get(5, conflicts=nx.empty_graph(6))


def test_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_command_line(f"{NAME} -n 4 --weights 2,3,4,5/1,1,1,1 --family-limit 9,2 --conflicts 0-1")
    assert invoke("count", NAME, "-n", "2", "--weights", "1,1", "--limit", "1").stdout == "3\n"
    result = invoke("list", NAME, "--items", "a,b", "--conflicts", "a-b", "--format", "jsonl")
    assert result.stdout.split() == ["[]", '["b"]', '["a"]']


def test_verify_tests_rows_in_bulk(monkeypatch):
    code = get(10, conflicts=ring(10))
    rows = next(code.batches(100))
    monkeypatch.setattr(type(code), "flaw", lambda *_: pytest.fail("a row was tested alone"))
    assert code.screen(rows).all()
