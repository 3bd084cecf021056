"""The exact minimum bisection of a graph. Needs networkx.

If x is 1 on one side and 0 on the other, x L x counts the edges between them, where L is the
graph's Laplacian.
"""

import networkx as nx
import numpy as np

import combgen


def bisect(graph: nx.Graph) -> tuple[int, list[object]]:
    """Return the least number of edges cut, and the side that is no smaller."""
    edges = nx.to_numpy_array(graph, weight=None)
    sides = combgen.over(list(graph), "combinations", k=(len(graph) + 1) // 2)
    [(cut, side)] = combgen.Score(sides, quadratic=np.diag(edges.sum(axis=1)) - edges).lowest()
    return cut, list(side)


if __name__ == "__main__":
    # Zachary's karate club has 34 members, and its minimum bisection cuts 10 friendships.
    print("cut {}, one side {}".format(*bisect(nx.karate_club_graph())))
