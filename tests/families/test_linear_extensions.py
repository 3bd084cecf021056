import hashlib
import json
import math
import operator
from itertools import combinations, islice, pairwise, permutations, product
from pathlib import Path
from random import Random

import numpy as np
import pytest

import combgen
from combgen_linear_extensions import _peeling, _uncut_part
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, invoke

VECTORS = json.loads((Path(__file__).parents[1] / "data/orders.json").read_text())["listings"]


def code(n, before=()):
    return combgen.get("linear_extensions", n=n, before=before)


def fence(n):
    return n, [(i + 1, i) if i % 2 else (i, i + 1) for i in range(n - 1)]


def grid(rows, columns):
    n = rows * columns
    right = [(i, i + 1) for i in range(n) if (i + 1) % columns]
    return n, right + [(i, i + columns) for i in range(n - columns)]


def any_order(n, seed, density=0.3):
    rng = Random(seed)
    return n, [pair for pair in combinations(rng.sample(range(n), n), 2) if rng.random() < density]


def brute_force(n, before):
    return [x for x in permutations(range(n)) if all(x.index(a) < x.index(b) for a, b in before)]


def swapped(x, *places):
    x = list(x)
    for i in places:
        if i >= 0:
            x[i : i + 2] = x[i + 1], x[i]
    return tuple(x)


@pytest.mark.parametrize("vector", [v for v in VECTORS if v["name"] == "linear_extensions"])
def test_the_order_is_frozen(vector):
    text = "\n".join(" ".join(map(str, x)) for x in code(**vector["params"]))
    assert vector["sha256"] in {hashlib.sha256(t.encode()).hexdigest() for t in (text, text + "\n")}


@pytest.mark.parametrize("n", range(8))
def test_against_brute_force_both_ways_and_from_anywhere(n):
    for seed in range(12):
        shape = any_order(n, seed, (1 + seed) / 16)
        orders = code(*shape)
        listing = list(orders)
        assert sorted(listing) == brute_force(*shape)
        assert orders.count_at_least <= orders.count == len(listing)
        assert list(reversed(orders)) == listing[::-1]
        for i in range(0, len(listing) * orders.cyclic, 1 + len(listing) // 20):
            assert orders.successor(listing[i - 1]) == listing[i]
            assert orders.predecessor(listing[i]) == listing[i - 1]


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("shape", [(6, []), fence(8), any_order(9, 1), grid(3, 4)])
def test_a_block_has_the_changes_of_single_steps(shape, backward):
    orders = code(*shape)
    start, singles = orders.random(1), np.empty((1500, 1, 2), np.int8)
    walker = orders.walker(start, backward)
    for out in singles:
        walker.fill(out)
    for size in (5, 60, 1500):
        walker, blocks = orders.walker(start, backward), np.empty((1500 // size, size, 2), np.int8)
        for out in blocks:
            walker.fill(out)
        assert blocks.tobytes() == singles.tobytes()


@pytest.mark.extras
def test_against_networkx_and_graphs_as_parameters():
    nx = pytest.importorskip("networkx")
    graph = nx.DiGraph(fence(8)[1])
    assert set(code(8, graph)) == set(map(tuple, nx.all_topological_sorts(graph)))
    graph = nx.DiGraph(["ab", "cb"])
    graph.add_node("d")
    expected = set(map(tuple, nx.all_topological_sorts(graph)))
    assert set(combgen.over(graph, "linear_extensions")) == expected
    assert set(combgen.over("dcba", "linear_extensions", before=graph)) == expected
    with pytest.raises(combgen.ParameterError, match="undirected"):
        code(2, nx.path_graph(2))


@pytest.mark.conformance
@pytest.mark.parametrize("shape", [(0,), (1,), (2,), (4,), grid(1, 3), grid(3, 3), fence(6)])
def test_conformance(shape):
    assert_conforms(code(*shape))


def test_a_step_is_one_or_two_adjacent_swaps():
    orders, objects = code(5), list(permutations(range(5)))
    for a in objects[::17]:
        near = {swapped(a, i, j) for i, j in product(range(4), range(-1, 4))} - {a}
        for b in objects:
            change = orders.change_between(a, b)
            assert (change is not None) == (b in near) == orders.screen(np.array([a, b]))[1]
            assert change is None or swapped(a, *change) == b


def test_known_counts():
    assert [code(*fence(n)).count for n in range(1, 8)] == [1, 1, 2, 5, 16, 61, 272]  # A000111
    assert code(*fence(16)).count == 19_391_512_145
    assert [code(*grid(3, k)).count for k in range(1, 5)] == [1, 5, 42, 462]  # A005789
    assert code(*grid(2, 150)).count == math.comb(300, 150) // 151
    assert code(200, [(0, i) for i in range(1, 100)]).count == math.factorial(200) // 100


@pytest.mark.plain
@pytest.mark.parametrize("few", [0, 1000], ids=["coupling", "counting"])
@pytest.mark.parametrize("shape", [fence(5), (5, fence(4)[1]), grid(2, 3)])
def test_random_is_uniform(shape, few, monkeypatch):
    monkeypatch.setattr(
        _uncut_part.UncutPart, "is_small", property(lambda part: part._has_at_most(few))
    )
    assert_uniform(code(*shape), len(brute_force(*shape)))


def test_past_the_limit_all_but_count_works(monkeypatch):
    monkeypatch.setattr(_peeling, "MOST_WORK", 100)
    orders = code(*fence(40))
    with pytest.raises(combgen.ParameterError, match="limit of 1,000,000 down-sets"):
        orders.count  # noqa: B018
    start = orders.random(0)
    rows = orders.cursor(start).take(300)
    assert orders.screen(np.vstack([start, rows])).all()
    assert all(orders.change_between(*pair) for pair in pairwise(islice(orders, 50)))
    assert len({part.first for part in combgen.split(orders, 9)}) == 9
    assert combgen.map_reduce(orders, lambda part: part.first in orders, operator.add) == 256
    pairs = ",".join(f"{a}-{b}" for a, b in fence(40)[1])
    words = "linear_extensions", "-n", "40", "--before", pairs
    listed = invoke("list", *words, "--start", orders.format(start), "--limit", "3")
    assert listed.stdout.splitlines() == [orders.format(x) for x in (start, *rows[:2])]
    assert invoke("count", *words).exit_code == 2
    with pytest.raises(combgen.ParameterError, match="random is refused"):
        code(*fence(201)).random(0)


@pytest.mark.parametrize(
    ("before", "message"),
    [
        ([(0, 1), (1, 2), (2, 0)], "cycle: (. before ){3}"),
        ([(1, 1)], "cycle: 1 before 1"),
        ([(0, 3)], "names 3"),
        ([(0, 1.5)], "an element of before"),
        ([{0, 1}], "must hold pairs"),
        ((0, 1), "must hold pairs"),
        ({0: 1}, "pairs or a DiGraph"),
    ],
)
def test_bad_pairs(before, message):
    with pytest.raises(combgen.ParameterError, match=message):
        code(3, before)


def test_the_repr_names_the_parameters():
    assert repr(code(2, [[1, 0], [1, 0]])) == "LinearExtensions(n=2, before=((1, 0),))"


def test_pairs_name_items():
    orders = combgen.over([2, 1, 0], "linear_extensions", before=[(0, 1), (0, 2)])
    assert sorted(orders) == [(0, 1, 2), (0, 2, 1)]
    with pytest.raises(combgen.ParameterError, match="'a' before 'b'"):
        combgen.over("ab", "linear_extensions", before=[("a", "b"), ("b", "a")])
    with pytest.raises(combgen.ParameterError, match="must name items"):
        combgen.over("ab", "linear_extensions", before=[("a", "c")])


def test_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_command_line("linear_extensions -n 5 --before 0-1,2-1")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_as_for_tsort(encoding, tmp_path):
    (path := tmp_path / "tasks").write_text("# jobs\na\tb  b é\r\n\nx x\n", encoding)
    result = invoke("list", "linear_extensions", "--before", str(path))
    assert sorted(result.stdout.splitlines()) == ["a b x é", "a b é x", "a x b é", "x a b é"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"0 1\n0 1 2\n", "line 2"),
        (b"0,1\n1,2\n", "CSV"),
        (b"0 \xe9\n", "UTF-8"),
        (b"\n", "no pairs"),
        (b"0 1\n7 7\n", "names 7"),
        (None, "no file"),
    ],
)
def test_a_bad_file(data, message, tmp_path):
    if data:
        (tmp_path / "tasks").write_bytes(data)
    result = invoke("list", "linear_extensions", "-n", "3", "--before", str(tmp_path / "tasks"))
    assert result.exit_code == 2
    assert message in result.output
