"""A travelling salesman's shortest tour.

He leaves from the last city, and a permutation is the order of the others. The roads between those
are quadratic terms, and the roads from home and back are linear ones.
"""

from itertools import product

import numpy as np

import combgen
from combgen import Array


def shortest_tour(distances: Array) -> tuple[float, list[int]]:
    """Return the least length, and a tour of two or more cities."""
    n = len(distances) - 1
    ends = np.zeros((n, n))
    ends[0] += distances[n, :n]
    ends[-1] += distances[:n, n]
    orders = combgen.get("permutations", n=n)
    score = combgen.Score(orders, ends, np.eye(n, k=1), pairs=distances[:n, :n])
    [(length, order)] = score.lowest()
    return length, [n, *order]


if __name__ == "__main__":
    # On a grid with an even number of points, each road can be of length 1.
    points = np.array(list(product(range(3), range(4))))
    least, tour = shortest_tour(np.linalg.norm(points[:, None] - points, axis=2))
    print(f"length {least:.4f} by", *tour)
