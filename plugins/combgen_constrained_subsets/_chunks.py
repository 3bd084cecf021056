"""Tables for sweeping the last elements five at a time.

A chunk's 32 subsets stand in the order of `brgc`, forwards after an even number of ones and
backwards after an odd. Which of them are allowed is then a mask of 32 bits, the AND of one mask for
the conflicts and one for each knapsack. In a set of the tail, bit i is the tail's i-th element.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate
from operator import or_

MOST_CHUNKS = 5


def tail_of(n: int) -> int:
    """Return how many of the elements are swept."""
    return 5 * min(n // 5, MOST_CHUNKS)


def chunk_tables(
    tail_rivals: Sequence[int], knapsacks: Sequence[tuple[Sequence[int], int]]
) -> dict[str, array[int]]:
    """Return tables with 32 entries for each chunk and parity; some, for each knapsack in turn.

    Args:
        tail_rivals: For each element of the tail, the later ones that it bars.
        knapsacks: The weights of the tail's elements, and the limit.
    """
    tables = {name: array("q") for name in ("sets", "barring", "free", "loads", "sums", "fitting")}
    orders = [
        [[at + j for j in range(5) if (i ^ i >> 1 ^ 16 * odd) & 16 >> j] for i in range(32)]
        for at in range(0, len(tail_rivals), 5)
        for odd in (0, 1)
    ]
    for number, order in enumerate(orders):
        sets = [sum(1 << e for e in subset) for subset in order]
        barring = [
            max(accumulate((tail_rivals[e] for e in each), or_, initial=0)) for each in order
        ]
        tables["sets"].extend(sets)
        tables["barring"].extend(barring)
        for barred in range(32):
            bars = barred << 5 * (number // 2)
            tables["free"].append(
                sum(1 << i for i in range(32) if not sets[i] & (bars | barring[i]))
            )
    for weights, limit in knapsacks:
        for order in orders:
            loads = [min(sum(weights[e] for e in subset), limit + 1) for subset in order]
            by_load = sorted(range(32), key=loads.__getitem__)
            tables["loads"].extend(loads)
            tables["sums"].extend(sorted(loads))
            tables["fitting"].extend(accumulate(1 << i for i in by_load))
    for table in tables.values():
        table.append(0)  # an empty array has no address
    return tables
