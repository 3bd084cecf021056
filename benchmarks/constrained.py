"""Constrained subsets in bulk: the independent sets of a ring, and knapsacks loose and tight."""

from __future__ import annotations

from random import Random

import combgen
from peer import Peer
from proportion import take_changes
from timing import B, costs


def run(peer: Peer) -> None:
    ring = combgen.get(
        "constrained_subsets", n=44, conflicts=[(i, (i + 1) % 44) for i in range(44)]
    )
    costs("take_changes, independent sets of a ring of 44: in B", take_changes(ring), B, 0.15)
    rng = Random(0)
    for top in (100, 10**9):
        weights = [rng.randint(1, top) for _ in range(32)]
        for share in (2, 4):
            code = combgen.get(
                "constrained_subsets", n=32, weights=weights, limit=sum(weights) // share
            )
            name = f"take_changes, 32 weights up to {top:,}, limit 1/{share} of their sum: in B"
            costs(name, take_changes(code), B, 0.2)
