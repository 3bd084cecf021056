"""What the tests of graph files share."""

from pathlib import Path

import networkx as nx
import numpy as np

from support import invoke


def count(path, *options, stdin=None):
    return invoke("count", "spanning_trees", "--edges", path, *options, stdin=stdin)


def count_text(text, options="", name="graph", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return count(name, *options.split())


def assert_outcome(result, expected):
    """`expected` is the number of trees, or words from the refusal."""
    if isinstance(expected, int):
        assert (result.exit_code, result.stdout) == (0, f"{expected}\n"), result.stderr
    else:
        assert (result.exit_code, result.stdout) == (2, ""), result.stderr
        assert expected in result.stderr


def kirchhoff(graph):
    adjacency = nx.to_numpy_array(graph, weight=None)
    return round(np.linalg.det((np.diag(adjacency.sum(axis=0)) - adjacency)[1:, 1:]))


def weighted(graph):
    for i, (*_, data) in enumerate(graph.edges(data=True)):
        data["weight"] = i + 0.5
    return graph


GRAPHS = {
    "K4": nx.complete_graph(4),
    "wheel": weighted(nx.wheel_graph(6)),
    "Petersen": nx.petersen_graph(),
    "grid": nx.grid_2d_graph(2, 3),
    "families": nx.florentine_families_graph(),
    "multigraph": nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (2, 2), (1, 3)]),
}
