"""The exact minimum bisection of a graph, on all cores. Needs the `examples` extra.

Node i is on one side if bit i of a middle levels string is 1; with an even number of
nodes, the last stays on the other side. Strings with n + 1 ones are the bisections.
A step moves one node, so the cut changes by that node's edges alone.
"""

from __future__ import annotations

import argparse
import os
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import networkx as nx
import numba
import numpy as np
from numba.extending import intrinsic

import combgen
from combgen import Array

Best = tuple[int, int]  # a cut, and the mask of the nodes on one side
NO_CUT = 1 << 30


@intrinsic
def popcount(context: Any, x: Any) -> Any:
    """The CPU's own instruction, which Numba does not offer."""
    return x(x), lambda context, builder, signature, args: builder.ctpop(*args)


@numba.njit(nogil=True)
def cut_of(side: int, neighbours: Array) -> int:
    cut, rest = 0, side
    while rest:
        cut += popcount(neighbours[popcount(~rest & (rest - 1))] & ~side)
        rest &= rest - 1
    return cut


@numba.njit(nogil=True)
def follow(changes: Array, neighbours: Array, side: int, best: Best) -> tuple[int, Best]:
    cut = cut_of(side, neighbours)
    joins = popcount(side) <= (len(neighbours) - 1) // 2  # nodes join and leave in turn
    for node in changes.view(np.uint8):  # unsigned, so that indexing needs no sign test
        gain = popcount(neighbours[node]) - 2 * popcount(neighbours[node] & side)
        side ^= 1 << node
        if joins:
            cut += gain
            if cut < best[0]:
                best = cut, side
        else:
            cut -= gain
        joins = not joins
    return side, best


def bisect(neighbours: Array) -> Best:
    n = (len(neighbours) - 1) // 2

    def work(segment: combgen.Segment) -> Best:
        side = sum(bit << node for node, bit in enumerate(segment.first))
        best = (cut_of(side, neighbours) if sum(segment.first) > n else NO_CUT), side
        for changes in segment.change_batches(1 << 18):
            side, best = follow(changes, neighbours, side, best)
        return best

    # The engine and the Numba loop both release the GIL, so threads will do.
    with ThreadPoolExecutor(os.cpu_count()) as executor:
        return combgen.map_reduce(combgen.get("middle_levels", n=n), work, min, executor=executor)


@numba.njit
def bisect_from_scratch(neighbours: Array) -> Best:
    """List each bisection once, by Gosper's successor, and count its cut anew."""
    n = (len(neighbours) - 1) // 2
    side, best = (2 << n) - 1, (NO_CUT, 0)
    while side < 2 << 2 * n:
        cut = cut_of(side, neighbours)
        if cut < best[0]:
            best = cut, side
        carried = side + (side & -side)
        side = carried | (side ^ carried) >> 2 >> popcount(~side & (side - 1))
    return best


def neighbour_masks(graph: nx.Graph) -> Array:
    index = {node: i for i, node in enumerate(graph)}
    return np.array([sum(1 << index[v] for v in graph[u] if v != u) for u in graph], np.int64)


def main() -> None:
    parser = argparse.ArgumentParser(description="Bisect Zachary's karate club, unweighted.")
    parser.add_argument("--nodes", type=int, default=34, choices=range(3, 35), metavar="N")
    graph = nx.karate_club_graph().subgraph(range(parser.parse_args().nodes))
    neighbours = neighbour_masks(graph)
    for way in (bisect, bisect_from_scratch):
        way(neighbour_masks(nx.path_graph(4)))  # compile before timing
        wall, cpu = time.perf_counter(), time.process_time()
        cut, side = way(neighbours)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        print(f"{way.__name__}: cut {cut} in {wall:.1f} s, {cpu:.1f} core-seconds")
        print("  one side:", [node for i, node in enumerate(graph) if side >> i & 1])


if __name__ == "__main__":
    main()
