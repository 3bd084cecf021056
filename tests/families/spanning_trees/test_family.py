import hashlib
import json
import math
from itertools import combinations, count, pairwise
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform
from walker_checks import assert_walks


def code(edges):
    return combgen.get("spanning_trees", edges=edges)


def brute_force(edges):
    order = len({v for edge in edges for v in edge})
    graphs = {
        s: nx.MultiGraph([edges[i] for i in s]) for s in combinations(range(len(edges)), order - 1)
    }
    return [
        s for s, graph in graphs.items() if not s or (len(graph) == order and nx.is_tree(graph))
    ]


@pytest.mark.parametrize("seed", range(120))
def test_random_multigraphs(seed):
    rng = Random(seed)
    order = rng.randrange(1, 7)
    edges = [(v, rng.randrange(v)) for v in range(1, order)]
    edges += [(rng.randrange(order), rng.randrange(order)) for _ in range(rng.randrange(1, 7))]
    rng.shuffle(edges)
    trees, listing = code(edges), list(code(edges))
    assert sorted(listing) == brute_force(edges)
    assert trees.cyclic == (len(listing) > 1)
    for a, b in pairwise(listing + listing[:1] * trees.cyclic):
        assert len(set(a) ^ set(b)) == 2
        assert (trees.successor(a), trees.predecessor(b)) == (b, a)
    assert_walks(trees, listing, {0, rng.randrange(len(listing))}, blocks=(1, 0, 2, 7, 150))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.plain
def test_bridges_and_loops_only_renumber_the_edges(seed):
    """So a listing whose sets take several machine words has a small one to agree with."""
    rng, core = Random(seed), [*combinations(range(4), 2), (0, 1), (3, 4), (4, 2)]
    rng.shuffle(core)
    places = sorted(rng.sample(range(200), len(core)))
    edges = [(rng.randrange(5), f"leaf {i}") if i % 3 else (0, 0) for i in range(200)]
    bridges = [i for i in range(200) if i % 3 and i not in places]
    for place, edge in zip(places, core, strict=True):
        edges[place] = edge
    listing = [tuple(sorted([*bridges, *(places[i] for i in tree)])) for tree in code(core)]
    assert_walks(code(edges), listing, range(0, len(listing), 9), blocks=(1, 3, 100))


@pytest.mark.parametrize(
    ("graph", "trees"),
    [
        (nx.complete_graph(4), 16),
        (nx.petersen_graph(), 2000),
        (nx.complete_graph(50), 50**48),
        (nx.complete_bipartite_graph(7, 30), 7**29 * 30**6),
        (nx.MultiGraph([(0, 1)] * 3 + [(1, 1)]), 3),
        (nx.MultiGraph([(0, 1)] * 10_000), 10_000),
        (nx.path_graph(10_001), 1),
        (nx.cycle_graph(10_000), 10_000),
        (nx.empty_graph(1), 1),
    ],
    ids=str,
)
@pytest.mark.slow
def test_counts_and_seeks(graph, trees):
    spanning = code(graph)
    assert spanning.count == trees
    if trees > 1:
        start = spanning.random(1)
        assert spanning.predecessor(spanning.successor(start)) == start


@pytest.mark.plain
def test_the_order_never_changes():
    """A released order is a promise, and this one has no outside definition to test against."""
    listing = repr(list(code([*combinations(range(5), 2), (0, 1), (2, 2)])))
    assert hashlib.sha256(listing.encode()).hexdigest()[:16] == "2285c68e70bf5a4f"


@pytest.mark.parametrize(
    ("graph", "digest"),
    [(nx.complete_graph(14), "98ada2231774ee73"), (nx.grid_2d_graph(9, 9), "9b9d2e98440d32ac")],
    ids=["K14", "grid"],
)
@pytest.mark.plain
def test_the_order_never_changes_in_a_large_graph(graph, digest):
    """The digests are those of version 0.1.0."""
    edges = [*graph.edges()]
    edges += edges[::7]
    edges = edges[1::2] + edges[::2]
    cursor = code(edges).cursor(sorted(len(edges) - 1 - i for i in code(edges[::-1]).first))
    cursor.advance(-1000)
    window = repr((cursor.current, cursor.take_changes(2000).tolist()))
    assert hashlib.sha256(window.encode()).hexdigest()[:16] == digest


def test_the_most_vertices_with_any_number_of_cycles():
    trees = code([*pairwise(range(300)), *[(0, 299)] * 2001])
    assert trees.count == 1 + 299 * 2001
    assert trees.successor(trees.predecessor(trees.first)) == trees.first


@pytest.mark.parametrize(
    "paths",
    [
        ["aba", "bca", "cda"],
        ["ab", "acb", "adefb"],
        ["abcda", "befc", "eghf"],  # a ladder, whose rails are in series but do not touch
        ["abca", "cde", "efe", "ff", "fg"],
        ["abcda", "ac", "befd"],
    ],
    ids=["parallels", "theta", "ladder", "barbell", "K4 with a long edge"],
)
@pytest.mark.plain
def test_random_is_uniform(paths):
    edges = [edge for path in paths for edge in pairwise(path)]
    trees, expected = code(edges), brute_force(edges)
    assert all(trees.random(seed) in expected for seed in range(50))
    assert_uniform(trees, len(expected))


class Counted(Random):
    draws = 0

    def getrandbits(self, k):
        self.draws += 1
        return super().getrandbits(k)


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2000),
        nx.cycle_graph(2000),
        nx.Graph([*nx.cycle_graph(2000).edges, (0, 900), (400, 1500), (700, 1900)]),
        nx.ladder_graph(700),
        nx.barbell_graph(20, 1600),
        nx.lollipop_graph(20, 1800),
    ],
    ids=["path", "ring", "chords", "ladder", "barbell", "lollipop"],
)
def test_random_does_not_wander_in_a_long_graph(graph):
    trees, rng = code(graph), Counted(0)
    assert trees.sample(rng) in trees
    assert rng.draws < 5 * len(graph)


@pytest.mark.parametrize(
    "edges", [nx.grid_2d_graph(2, 3), np.array([[0, 1], [1, 0]]), [("é", None)] * 2]
)
def test_labels_survive_a_checkpoint(edges):
    cursor = code(edges).cursor()
    cursor.move_next()
    again = combgen.restore(json.loads(json.dumps(cursor.checkpoint())))
    assert (again.code, again.current) == (cursor.code, cursor.current)


def test_a_label_that_cannot_be_stored():
    with pytest.raises(combgen.ParameterError, match="cannot be stored"):
        code([(frozenset(), 1)]).cursor().checkpoint()


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([(0, 1), (2, 3)], "not connected: no path leads from 0 to 2"),
        ([(0, 1), (2, 2)], "not connected"),
        (nx.empty_graph(2), "not connected: 0 has no edge"),
        (nx.DiGraph([(0, 1)]), "directed"),
        ([(0, 1, 2)], "two labels"),
        ([(0, [1])], "two labels"),
        ("edges.txt", "pairs of labels"),
        (pairwise(count()), "at most 10,000 edges"),
        ([*pairwise(range(301)), *[(0, 1)] * 2001], "over 300 vertices .* 2,000 edges more"),
    ],
)
def test_bad_graphs(edges, message):
    with pytest.raises(combgen.ParameterError, match=message):
        code(edges)


@pytest.mark.parametrize(
    "edges",
    [[], [(0, 0)], [(0, 1), (1, 2)], [(0, 1)] * 2, ["ab", "ac", "bc", "ad", "bd", "cd"] * 2],
)
@pytest.mark.conformance
def test_conformance(edges):
    assert_conforms(combgen.get("spanning_trees", edges=edges))


def test_a_graph_of_a_textbook_size():
    edges = [(u, u + step) for step in range(1, 7) for u in range(250 - step)][:1273]
    laplacian = -nx.to_numpy_array(nx.Graph(edges))
    laplacian -= np.diag(laplacian.sum(axis=0))
    assert math.log(code(edges).count) == pytest.approx(np.linalg.slogdet(laplacian[1:, 1:])[1])


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, np.triu, lambda m: m > 0])
@pytest.mark.parametrize("order", [2, 3, 4, 6])
def test_an_adjacency_matrix_is_not_taken_for_edges(order, form):
    matrix = form(nx.to_numpy_array(nx.complete_graph(order)))
    with pytest.raises(combgen.ParameterError, match="adjacency matrix"):
        combgen.over(matrix, "spanning_trees")
    if order > 2:
        with pytest.raises(combgen.ParameterError, match="from_numpy_array"):
            code(matrix)


def test_three_weighted_edges_are_no_matrix():
    assert len(list(combgen.over([(0, 1, 5), (1, 2, 3), (2, 0, 4)], "spanning_trees"))) == 3


@pytest.mark.cli
def test_the_command_line():
    Path("k4").write_text("1 0\n2 0\n2 1\n3 0\n3 1\n3 2\n")
    assert_command_line("spanning_trees --edges k4")
