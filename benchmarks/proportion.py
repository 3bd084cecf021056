"""Every family in bulk, after a seek, and at its size limit."""

from __future__ import annotations

import time
from itertools import combinations, pairwise
from typing import Any

import networkx as nx
import numpy as np

import combgen
from peer import Peer
from timing import B, Work, costs, row

Named = tuple[str, dict[str, Any]]

BATCH = 1 << 16
LOPSIDED = 0.5

# Each with its target for a step of take_changes, in B.
BULK: list[tuple[Named, float]] = [
    (("subsets", {"n": 28, "smallest": 10, "largest": 18}), 0.04),
    (("set_partitions", {"n": 14}), 0.04),
    (("set_partitions", {"n": 15, "blocks": 4}), 0.1),
    (("multiset_permutations", {"counts": (3,) * 5}), 0.15),
    (("arrangements", {"n": 14, "k": 8}), 0.08),
    (("compositions", {"total": 20, "parts": 12}), 0.1),
    (("binary_trees", {"n": 17}), 0.15),
    (("spanning_trees", {"edges": nx.complete_graph(10)}), 4),
    (("spanning_trees", {"edges": nx.grid_2d_graph(6, 6)}), 4),
    (("combinations", {"n": 200, "k": 190}), LOPSIDED),
    (("mixed_radix", {"radices": (2, *(1,) * 300, 3) * 10}), LOPSIDED),
    (("subsets", {"n": 1000, "largest": 3}), LOPSIDED),
    (("subsets", {"n": 1000, "smallest": 997}), LOPSIDED),
    (("set_partitions", {"n": 60, "blocks": 2}), LOPSIDED),
    (("set_partitions", {"n": 200, "blocks": 198}), LOPSIDED),
    (("multiset_permutations", {"counts": (500, 3)}), LOPSIDED),
    (("multiset_permutations", {"counts": (2, 300, 1)}), LOPSIDED),
    (("arrangements", {"n": 1000, "k": 3}), LOPSIDED),
    (("arrangements", {"n": 200, "k": 200}), LOPSIDED),
    (("compositions", {"total": 3, "parts": 500}), LOPSIDED),
    (("compositions", {"total": 5000, "parts": 3}), LOPSIDED),
    (("binary_trees", {"n": 1000}), LOPSIDED),
]

# Each family at width 40 or so, and at its limit.
SIZES: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "arrangements": ({"n": 60, "k": 40}, {"n": 10_000, "k": 5000}),
    "binary_trees": ({"n": 40}, {"n": 10_000}),
    "brgc": ({"n": 40}, {"n": 100_000}),
    "combinations": ({"n": 80, "k": 40}, {"n": 10_000, "k": 5000}),
    "compositions": ({"total": 60, "parts": 40}, {"total": 100_000, "parts": 10_000}),
    "middle_levels": ({"n": 20}, {"n": 100_000}),
    "middle_levels_pull": ({"n": 20}, {"n": 100_000}),
    "mixed_radix": ({"radices": (7,) * 40}, {"radices": (2**31,) * 10_000}),
    "multiset_permutations": ({"counts": (5,) * 8}, {"counts": (100,) * 100}),
    "permutations": ({"n": 40}, {"n": 10_000}),
    "set_partitions": ({"n": 40}, {"n": 500}),
    "subsets": ({"n": 40, "smallest": 15, "largest": 25}, {"n": 100_000, "largest": 100}),
}


def take_changes(code: combgen.Generator) -> Work:
    start = code.random(seed=1)
    out = np.empty_like(code.cursor().take_changes(BATCH))

    def work() -> int:
        cursor = code.cursor(start)
        for _ in range(50):
            cursor.take_changes(BATCH, out)
        return cursor.steps

    return work


def seek(code: combgen.Generator) -> Work:
    cursor, starts = code.cursor(), [code.random(seed) for seed in range(500)]

    def work() -> int:
        for start in starts:
            cursor.seek(start)
            cursor.move_next()
        return len(starts)

    return work


def single_steps(name: str, params: dict[str, Any]) -> float:
    """Return the seconds that a new code takes for 100,000 steps from a random object."""
    start = combgen.get(name, **params).random(seed=1)
    began = time.process_time()
    cursor = combgen.get(name, **params).cursor(start)
    for _ in range(100_000):
        cursor.move_next()
    return time.process_time() - began


def title(name: str, params: dict[str, Any]) -> str:
    return f"{name}, {params['edges']}" if "edges" in params else str(combgen.get(name, **params))


def run(peer: Peer) -> None:
    for (name, params), target in BULK:
        work = take_changes(combgen.get(name, **params))
        costs(f"take_changes, {title(name, params)}: in B", work, B, target, repeat=3)
    for name, (usual, _) in SIZES.items():
        work = seek(combgen.get(name, **usual))
        costs(f"seek and one step, {title(name, usual)}: in B", work, B, 200, repeat=3)
    for name, (_, largest) in SIZES.items():
        seconds = single_steps(name, largest)
        row(f"100,000 steps, {title(name, largest)}: in s", seconds, "at most", 0.5, "")
    ring = combgen.get("spanning_trees", edges=pairwise([*range(10_000), 0]))
    began = time.process_time()
    ring.random(seed=1)
    row("random, a ring of 10,000 edges: in s", time.process_time() - began, "at most", 0.5, "")
    began = time.process_time()
    assert combgen.get("spanning_trees", edges=combinations(range(50), 2)).count == 50**48
    row("count, K50: in s", time.process_time() - began, "at most", None, "")
