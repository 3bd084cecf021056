"""Necklaces in bulk, and as tuples against SymPy."""

from __future__ import annotations

from sympy.utilities.iterables import necklaces

import combgen
from peer import Peer
from proportion import take_changes
from timing import B, costs, faster, loop


def run(peer: Peer) -> None:
    for n, aperiodic in [(30, False), (30, True), (60, False), (1000, False)]:
        work = take_changes(combgen.get("necklaces", n=n, aperiodic=aperiodic))
        name = "Lyndon words" if aperiodic else "necklaces"
        costs(f"take_changes, {name}, n = {n}: in B", work, B, 1, repeat=3)
    code = combgen.get("necklaces", n=16)
    ours, theirs = loop(lambda: code, code.count), loop(lambda: necklaces(16, 2), code.count)
    faster("a loop over necklaces, n = 16, against SymPy's necklaces", ours, theirs, 4)
