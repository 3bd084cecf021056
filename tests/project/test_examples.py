"""Each example against brute force, and each as a program."""

import importlib
import math
import operator
import runpy
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest
from more_itertools import set_partitions

from support import ROOT

pytestmark = pytest.mark.extras


@pytest.fixture
def example(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    return importlib.import_module


@pytest.fixture
def output(monkeypatch, capsys):
    def run(name, *args):
        monkeypatch.setattr(sys, "argv", [name, *args])
        runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
        return capsys.readouterr().out

    return run


def test_revolving_door(example, output):
    def fairest(weights):
        total, rooms = sum(weights), combinations(weights, len(weights) // 2)
        return min(abs(total - 2 * sum(room)) for room in rooms)

    door, weights = example("revolving_door"), Random(1).sample(range(10**6), 11)
    assert door.fairest(weights) == fairest(weights)
    assert f" {fairest(door.GRAMS)} g" in output("revolving_door")


def test_qubo(example, output):
    rng = np.random.default_rng(1)
    for q in [np.eye(3), *(rng.normal(size=(n, n)) for n in range(1, 11))]:
        states = np.array(list(product((0, 1), repeat=len(q))))
        energies = (states @ q * states).sum(axis=1)
        energy, x = example("qubo").solve(q)
        assert energy == pytest.approx(energies.min())
        assert x.tolist() == states[energies.argmin()].tolist()
    assert output("qubo").startswith(f"energy {-13 * 13} at")


def test_permutation_test(example, output):
    rng = Random(1)
    for (k, rest), offset in product([(1, 1), (1, 6), (7, 3), (6, 6), (4, 9)], (0, 1000)):
        # Tenths tie often, and as floats their sums do not.
        values = [offset + Fraction(rng.randrange(12), 10) for _ in range(k + rest)]
        sums, seen = list(map(sum, combinations(values, k))), sum(values[:k])
        tail = min(sum(s <= seen for s in sums), sum(s >= seen for s in sums))
        floats = list(map(float, values))
        p = example("permutation_test").p_value(floats[:k], floats[k:])
        assert p == min(1, 2 * tail / len(sums))
    p_value = example("permutation_test").p_value
    assert p_value(1e7 + np.array([0.1, 0.2, 0.6]), 1e7 + np.array([0.3, 0.4, 0.5, 0.7])) == 0.4
    assert p_value([1, 2, 3, 4, 5, 1e10], [6, 7, 8, 9, 10, 1e10]) == pytest.approx(0.459, abs=5e-4)
    with pytest.raises(ValueError, match="nan"):
        p_value([1, math.nan], [2, 3])
    assert output("permutation_test") == f"p = {2 * 2 / math.comb(22, 11):.4g}\n"


def test_permanent(example, output):
    permanent, rng = example("permanent").permanent, np.random.default_rng(1)
    for n in range(1, 8):
        matrix = rng.normal(size=(n, n))
        expected = sum(math.prod(map(operator.getitem, matrix, p)) for p in permutations(range(n)))
        assert permanent(matrix) == pytest.approx(expected)
    with pytest.raises(ValueError, match="square"):
        permanent(np.ones((2, 3)))
    assert float(output("permanent")) == pytest.approx(math.factorial(22) / math.e)


def test_bisection(example, output, monkeypatch):
    graphs = [nx.gnp_random_graph(nodes, 0.5, seed=nodes) for nodes in (3, 4, 11, 12, 13, 14)]
    club = nx.karate_club_graph().subgraph(range(12))
    for graph in [*graphs, nx.grid_2d_graph(3, 4), club]:
        expected = min(nx.cut_size(graph, half) for half in combinations(graph, len(graph) // 2))
        cut, side = example("bisection").bisect(graph)
        assert cut == nx.cut_size(graph, side) == expected
        assert len(side) == (len(graph) + 1) // 2
    monkeypatch.setattr(nx, "karate_club_graph", lambda: club)
    assert f"cut {expected}," in output("bisection")


def scatter(clusters):
    return sum(((points - np.mean(points, axis=0)) ** 2).sum() for points in clusters)


def test_clustering(example):
    rng = np.random.default_rng(1)
    for (n, k), offset in product([(1, 1), (5, 1), (4, 4), (9, 2), (8, 3), (7, 5)], (0, 1e8)):
        points = rng.normal(size=(n, 3))
        labels = example("clustering").cluster(points + offset, k)
        expected = min(map(scatter, set_partitions(points, k)))
        assert scatter(points[labels == c] for c in range(k)) == pytest.approx(expected)


def test_clustering_on_a_line(example, output):
    """There the best clusters are runs, so it is enough to try each three cuts."""
    primes = np.array(example("clustering").PRIMES)
    runs = min((np.split(primes, cuts) for cuts in combinations(range(1, 14), 3)), key=scatter)
    assert output("clustering") == " ".join(str(run.tolist()) for run in runs) + "\n"


def test_ising(example, output):
    graph = nx.grid_2d_graph(3, 5, periodic=True)
    states = map(set, combinations(graph, 8))
    expected = Counter(2 * nx.cut_size(graph, up) - 30 for up in states)
    assert example("ising").density(3, 5, 8) == expected
    assert output("ising", "3", "5").splitlines() == [
        f"energy {energy:4}: {count:,} states with 8 spins up"
        for energy, count in sorted(expected.items())
    ]
    assert not list(Path().iterdir())


def test_salesman(example, output):
    rng = np.random.default_rng(1)
    for n in range(2, 10):
        distances = rng.integers(1, 30, size=(n, n))  # not the same both ways
        tours = ((0, *others, 0) for others in permutations(range(1, n)))
        expected = min(sum(distances[road] for road in pairwise(tour)) for tour in tours)
        least, tour = example("salesman").shortest_tour(distances)
        assert least == sum(distances[road] for road in pairwise([*tour, tour[0]])) == expected
        assert sorted(tour) == list(range(n))
    assert output("salesman").startswith("length 12.0000 by")


def test_hard_core(example, output):
    graphs = [nx.grid_2d_graph(3, 4), nx.petersen_graph(), nx.empty_graph(5), nx.complete_graph(4)]
    for graph in graphs:
        sizes = Counter(map(len, [[], *nx.enumerate_all_cliques(nx.complement(graph))]))
        assert example("hard_core").states(graph).tolist() == [sizes[k] for k in range(len(sizes))]
    assert output("hard_core").startswith("5,598,861 states\n")
    # A square has one empty state, four of one particle and two of two.
    assert f"activity    1: density {(4 + 2 * 2) / 7 / 4:.6f}" in output("hard_core", "2", "2")


def test_hubbard(example, output):
    pytest.importorskip("scipy")
    energy = example("hubbard").ground_energy
    for sites, ups, downs in (
        (4, 2, 2),
        (5, 2, 1),
        (6, 3, 2),
    ):  # free electrons fill the lowest waves
        waves = np.sort(-2 * np.cos(2 * np.pi * np.arange(sites) / sites))
        assert energy(sites, ups, downs, 0) == pytest.approx(
            waves[:ups].sum() + waves[:downs].sum()
        )
    # On four sites at half filling, it is the least root of a cubic.
    assert energy(4, 2, 2, 4) == pytest.approx(min(np.roots([1, -12, 16, 96]).real))
    assert output("hubbard") == "energy -3.6687\n"


def test_stratified_test(example, output):
    strata = [([3, 1], [2, 2, 4]), ([5], [5, 1]), ([2, 7, 1], [3, 3])]
    sums = [map(sum, combinations([*a, *b], len(a))) for a, b in strata]
    totals = list(map(sum, product(*sums)))
    tenths = [([x / 10 for x in a], [x / 10 for x in b]) for a, b in strata]
    assert example("stratified_test").p_value(tenths) == sum(t >= 19 for t in totals) / len(totals)
    assert output("stratified_test") == f"p = {1 / 180:.5f}\n"
