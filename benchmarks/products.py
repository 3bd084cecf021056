"""Products beside their last factors, and ranks beside a search in a table of the basis."""

from __future__ import annotations

from functools import partial
from typing import Any

import numba
import numpy as np

from combgen import Array, get, product, ranker
from peer import Peer
from timing import B, Work, costs, faster


def steps(code: Any, block: int) -> Work:
    cursor = code.cursor()
    out = cursor.take_changes(block)
    calls = max(1, (1 << 22) // block)

    def work() -> int:
        cursor.seek(code.first)
        return sum(len(cursor.take_changes(block, out)) for _ in range(calls))

    return work


@numba.njit
def by_ranker(index: Any, rows: Array) -> int:
    found = 0
    for i in range(len(rows)):
        found += index.rank(rows[i]) >= 0
    return found


def run(peer: Peer) -> None:
    half, bits = get("combinations", n=28, k=14), get("brgc", n=30)
    for first, last in [
        (bits, bits),
        (half, half),
        (get("permutations", n=5), get("permutations", n=12)),
        (bits, get("middle_levels", n=14)),
        (half, get("combinations", n=12, k=6)),
        (get("subsets", n=9), get("subsets", n=28, smallest=10, largest=18)),
    ]:
        own = steps(half if last.count < 1 << 22 else last, 1 << 16)
        costs(f"a step of a product, of {last}", steps(product(first, last), 1 << 16), own, 1.5)
    for first, last in (bits, get("brgc", n=1)), (half, get("combinations", n=2, k=1)):
        costs(f"a step of a product with {last}, in B", steps(product(first, last), 4096), B, 0.1)
    for code in get("teams", sizes=(5, 5, 4, 4)), get("integer_partitions", n=10_000, parts=4):
        costs(f"a step of {code}, in B", steps(code, 1 << 16), B, None, 3)
    ones = get("subsets", n=24, smallest=12, largest=12)
    basis = np.sort(np.array(ones) @ (1 << np.arange(24)))

    def search() -> int:
        return len(basis.searchsorted(basis))

    for code in get("combinations", n=24, k=12), ones:
        rows, index = np.array(code), ranker(code)
        for name, ours in [
            ("rank of rows", lambda code=code, rows=rows: len(code.rank(rows))),
            ("ranker in Numba", partial(by_ranker, index, rows)),
        ]:
            faster(f"{name}, {code}: times NumPy's searchsorted", ours, search, 1, 9)
