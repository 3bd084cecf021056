"""Integer partitions: in bulk, and as tuples against SymPy."""

from __future__ import annotations

import combgen
from peer import Peer
from proportion import take_changes
from timing import B, costs, faster, loop

SHAPES = [(95, None), (60, None), (300, None), (1000, None), (200, 10), (1000, 4)]


def run(peer: Peer) -> None:
    from sympy.utilities.iterables import partitions

    for n, largest in SHAPES:
        work = take_changes(combgen.get("integer_partitions", n=n, largest=largest))
        name = f"take_changes, integer_partitions, n = {n}, largest = {largest}: in B"
        costs(name, work, B, 0.15, repeat=3)
    code = combgen.get("integer_partitions", n=50)
    ours, theirs = loop(lambda: code, code.count), loop(lambda: partitions(50), code.count)
    faster("a loop over integer_partitions, n = 50, against SymPy", ours, theirs, 3)
