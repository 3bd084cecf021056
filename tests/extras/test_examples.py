"""Each example against brute force, and each as a program."""

import importlib
import math
import operator
import sys
from collections import Counter
from functools import partial
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import combgen
from support import ROOT


@pytest.fixture
def example(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")

    def load(name, *args):
        monkeypatch.setattr(sys, "argv", [name, *args])
        return importlib.import_module(name)

    return load


def test_revolving_door(example, capsys):
    door = example("revolving_door")
    weights = Random(1).sample(range(10**6), 11)
    rooms = combinations(weights, 5)
    expected = min(abs(sum(room) - sum(set(weights) - set(room))) for room in rooms)
    assert door.fairest(weights) == door.fairest_from_scratch(weights) == expected
    door.main()
    assert capsys.readouterr().out.startswith("Tia goes in\nAda goes out\n")


def test_permanent(example, capsys):
    ryser, rng = example("permanent", "-n", "9"), Random(1)
    for n, derangements in enumerate([1, 0, 1, 2, 9, 44, 265]):
        assert ryser.permanent(ryser.ones_less_identity(n)) == derangements
        matrix = [[rng.randrange(-9, 10**9) for _ in range(n)] for _ in range(n)]
        expected = sum(math.prod(map(operator.getitem, matrix, p)) for p in permutations(range(n)))
        assert ryser.permanent(matrix) == ryser.permanent_from_scratch(matrix) == expected
    ryser.main()
    assert capsys.readouterr().out.count(": 133496 in") == 2


def test_bisection(example, capsys):
    bisection = example("bisection", "--nodes", "12")
    graphs = [nx.gnp_random_graph(nodes, 0.5, seed=nodes) for nodes in (3, 4, 11, 12, 13, 14)]
    for graph in [*graphs, nx.karate_club_graph().subgraph(range(12))]:
        expected = min(nx.cut_size(graph, half) for half in combinations(graph, len(graph) // 2))
        for way in (bisection.bisect, bisection.bisect_from_scratch):
            cut, mask = way(bisection.neighbour_masks(graph))
            side = [node for node in graph if mask >> node & 1]
            assert cut == nx.cut_size(graph, side) == expected
            assert len(side) == (len(graph) + 1) // 2
    bisection.main()
    assert capsys.readouterr().out.count(f"cut {expected} in") == 2


def test_ising_is_interrupted_and_resumed(example, capsys, monkeypatch):
    ising, graph = example("ising", "--shape", "3", "5"), nx.grid_2d_graph(3, 5, periodic=True)
    states = (set(up) for up in combinations(product(range(3), range(5)), 8))
    expected = Counter(sum((u in up) != (v in up) for u, v in graph.edges) for up in states)
    expected = [expected[unequal] for unequal in range(31)]
    code = combgen.get("middle_levels", n=7)
    for way in (ising.by_changes, ising.from_scratch):
        counts = combgen.map_reduce(code, partial(way, ising.lattice(3, 5)), operator.add)
        assert counts.tolist() == [expected, expected]

    by_changes, fatal, calls = ising.by_changes, [combgen.split(code, 64)[40].first], []

    def interrupted_once(neighbours, segment):
        if segment.first in fatal:
            fatal.clear()
            raise KeyboardInterrupt
        calls.append(segment)
        return by_changes(neighbours, segment)

    monkeypatch.setattr(ising, "by_changes", interrupted_once)
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    with pytest.raises(KeyboardInterrupt):
        ising.main()
    calls.clear()
    ising.main()
    assert len(calls) == 1 + 24  # one to compile, and the segments that were left
    assert str(expected) in capsys.readouterr().out
    assert [path.name for path in Path().iterdir()] == ["ising.png"]
