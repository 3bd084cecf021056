"""Counting by eliminating the elements in a good order, whatever their numbers are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from combgen_constrained_subsets._constraints import Constraints, Knapsack
from combgen_constrained_subsets._diagram import Diagram

MOST_WORK = 1 << 22  # in entries of tables; a second or two
MOST_STATES = 1 << 21  # in a diagram
_LONGEST = 1 << 27  # bits in a polynomial

# For the sets of some elements, their number by the mask of the later elements that they bar.
_Table = dict[int, int]


def count(constraints: Constraints) -> int | None:
    """Return the number of sets, or None if that takes too long."""
    rivals, sacks = constraints.rivals, constraints.knapsacks
    by_breadth = _by_breadth(rivals)
    if len(sacks) <= 1:
        sack = sacks[0] if sacks else Knapsack((0,) * constraints.n, 0)
        for order in _by_least_degree(rivals), by_breadth:
            if order is not None and (found := _eliminate(rivals, sack, order)):
                return found
    natural = list(range(constraints.n))
    for order in [natural] if by_breadth == natural else [natural, by_breadth]:
        masks = [mask >> i for i, mask in enumerate(_later_masks(rivals, order))]
        moved = [Knapsack(tuple(row[i] for i in order), limit) for row, limit in sacks]
        if diagram := Diagram.of(masks, moved, MOST_STATES):
            return diagram.count
    return None


def _later_masks(rivals: list[list[int]], order: list[int]) -> Iterator[int]:
    """Yield for each element in turn its later rivals, by their places in the order."""
    places = {element: i for i, element in enumerate(order)}
    for i, element in enumerate(order):
        yield sum(1 << places[rival] for rival in rivals[element] if places[rival] > i)


def _eliminate(rivals: list[list[int]], sack: Knapsack, order: list[int]) -> int | None:
    """Bucket elimination: a table waits for the first later element that it may bar.

    A number of sets is a polynomial in their weight, held in one int with `digit` bits to a term.
    Components meet only in `total`. A new table starts from that, which spares a product.
    """
    digit = len(order) + 2
    if digit * sack.limit > _LONGEST:
        return None
    within, total, work = (1 << digit * (sack.limit + 1)) - 1, 1, 0
    waiting = defaultdict[int, list[tuple[int, _Table]]](list)
    for i, (element, later) in enumerate(zip(order, _later_masks(rivals, order), strict=True)):
        if i not in waiting:
            waiting[i], total = [(0, {0: total})], 1
        (reach, table), *others = waiting.pop(i)
        for more, other in others:
            if (work := work + len(table) * len(other) * _cost(table, other)) > MOST_WORK:
                return None
            reach, table = reach | more, _joined(table, other, within)
        if (work := work + len(table) * (2 + (_length(table) + digit >> 12))) > MOST_WORK:
            return None
        following, shift = defaultdict[int, int](int), digit * sack.weights[element]
        for barred, ways in table.items():
            following[barred & ~(1 << i)] += ways
            if not barred >> i & 1 and (with_it := ways << shift & within):
                following[barred | later] += with_it
        if reach := (reach | later) & ~(1 << i):
            waiting[(reach & -reach).bit_length() - 1].append((reach, following))
        elif (work := work + _cost(following, {0: total})) > MOST_WORK:
            return None
        else:
            total = total * following[0] & within
    return total % ((1 << digit) - 1)  # the sum of its terms


def _joined(a: _Table, b: _Table, within: int) -> _Table:
    table = defaultdict[int, int](int)
    for barred, ways in a.items():
        for more, others in b.items():
            table[barred | more] += ways * others & within
    return table


def _length(table: _Table) -> int:
    return max(table.values()).bit_length()


def _cost(a: _Table, b: _Table) -> int:
    """Return the work of one product, by Karatsuba's method."""
    short, long = sorted(_length(table) >> 9 for table in (a, b))
    return 1 + int(long * short**0.6)


def _by_least_degree(rivals: list[list[int]]) -> list[int] | None:
    """Take an element with the fewest rivals, and join those. This suits a graph like a tree."""
    around, order = dict(enumerate(map(set, rivals))), []
    heapify(heap := [(len(row), i) for i, row in around.items()])
    while heap:
        degree, i = heappop(heap)
        if i in around and degree == len(around[i]):
            if degree > 32:
                return None
            order.append(i)
            for j in (row := around.pop(i)):
                around[j] |= row
                around[j] -= {i, j}
                heappush(heap, (len(around[j]), j))
    return order


def _by_breadth(rivals: list[list[int]]) -> list[int]:
    """Go through each component from one of its far ends. This suits a graph like a strip."""

    def search(start: int) -> list[int]:
        found, seen = [start], {start}
        for i in found:
            found += sorted(set(rivals[i]) - seen, key=lambda j: len(rivals[j]))
            seen.update(rivals[i])
        return found

    order: dict[int, None] = {}
    for start in range(len(rivals)):
        if start not in order:
            order |= dict.fromkeys(search(search(search(start)[-1])[-1]))
    return list(order)
