"""A travelling salesman's shortest tour, by branch and bound on all cores.

He leaves from the last city, and an arrangement is the order of the others. Each city that he has
yet to leave costs at least its shortest road, which bounds every tour that begins in a given way.
Needs the `examples` extra.
"""

from itertools import product
from typing import Any

import numba
import numpy as np

import combgen
from combgen import Array, Cursor, Segment


@numba.njit(nogil=True)
def search(walk: Cursor, excess: Array, best: float, best_order: Array) -> tuple[float, Array]:
    order, home, i = walk.view, len(excess) - 1, 0
    spent = np.zeros(len(order) + 1)  # spent[i] is for order[:i], and is known up to i
    while True:
        spent[i + 1] = spent[i] + excess[order[i - 1] if i > 0 else home, order[i]]
        if spent[i + 1] < best and i + 1 < len(order):
            i += 1
            continue
        if spent[i + 1] + excess[order[i], home] < best:
            best, best_order = spent[i + 1] + excess[order[i], home], order.astype(np.int64)
        changed = walk.prune(i)
        if changed is None:
            return best, best_order
        i = changed


def length(distances: Array, tour: list[int]) -> float:
    return float(distances[tour, np.roll(tour, -1)].sum())


def shortest_tour(distances: Array, **options: Any) -> tuple[float, list[int]]:
    """Return the least length, and a tour of two or more cities. Options go to map_reduce."""
    n = len(distances)
    roads = distances + np.diag(np.full(n, np.inf))
    excess = roads - roads.min(axis=1, keepdims=True)  # over the shortest road out of each city
    greedy = [n - 1]  # every segment starts out with this tour to beat
    while len(greedy) < n:
        greedy.append(min(set(range(n)) - set(greedy), key=roads[greedy[-1]].item))

    def work(part: Segment) -> tuple[float, list[int]]:
        _, order = search(part.walk(), excess, length(excess, greedy), np.array(greedy[1:]))
        tour = [n - 1, *order.tolist()]
        return length(distances, tour), tour

    code = combgen.get("arrangements", n=n - 1, k=n - 1, fastest="last")
    return combgen.map_reduce(code, work, min, **options)


if __name__ == "__main__":
    # A grid with an odd number of points needs one diagonal: here the length is 14 + √2.
    points = np.array(list(product(range(3), range(5))))
    least, tour = shortest_tour(np.linalg.norm(points[:, None] - points, axis=2), jobs=-1)
    print(f"length {least:.4f} by", *tour)
