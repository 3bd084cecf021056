"""Linear extensions: a fence and other shapes in bulk, and tuples against networkx."""

from __future__ import annotations

from itertools import islice

import networkx as nx

import combgen
from peer import Peer
from proportion import take_changes
from timing import B, costs, faster, loop


def fence(n: int) -> nx.DiGraph:
    return nx.DiGraph((i + 1, i) if i % 2 else (i, i + 1) for i in range(n - 1))


def run(peer: Peer) -> None:
    grid = nx.DiGraph(list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6)).edges))
    shapes = {
        "a fence of 16": fence(16),
        "a fence of 100": fence(100),
        "a grid of 6 by 6": grid,
        "16 unrelated elements": nx.empty_graph(16, nx.DiGraph),
    }
    for name, graph in shapes.items():
        code = combgen.get("linear_extensions", n=len(graph), before=graph)
        costs(f"take_changes, linear_extensions of {name}: in B", take_changes(code), B, 0.2)
    code = combgen.get("linear_extensions", n=16, before=fence(16))
    ours = loop(lambda: islice(code, 2_000_000), 2_000_000)
    theirs = loop(lambda: islice(nx.all_topological_sorts(fence(16)), 20_000), 20_000)
    faster("tuples, linear_extensions of a fence of 16: times networkx", ours, theirs, 100)
