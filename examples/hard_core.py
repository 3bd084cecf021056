"""A hard-core gas on a grid: no two particles are neighbours. Needs networkx.

Its states are the grid's independent sets, and the walk meets no others. The 6 x 6 grid has
5,598,861 of them (OEIS A006506), among 2**36 subsets.
"""

import sys

import networkx as nx
import numpy as np

import combgen
from combgen import Array


def states(graph: nx.Graph) -> Array:
    """Count the states by their number of particles: the partition function's coefficients."""
    conflicts = nx.convert_node_labels_to_integers(graph)
    code = combgen.get("constrained_subsets", n=len(graph), conflicts=conflicts)
    return combgen.Score(code, np.ones(len(graph))).levels()[1]


if __name__ == "__main__":
    rows, columns = map(int, sys.argv[1:] or (6, 6))
    counts = states(nx.grid_2d_graph(rows, columns))
    print(f"{counts.sum():,} states")
    for activity in (0.1, 1.0, 10.0):
        particles = np.arange(len(counts))
        density = np.average(particles, weights=counts * activity**particles) / (rows * columns)
        print(f"activity {activity:4g}: density {density:.6f}")
