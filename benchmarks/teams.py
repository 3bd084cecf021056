"""Teams in bulk: even teams, perfect matchings, mixed sizes and lopsided ones."""

from __future__ import annotations

from collections import Counter

import combgen
from peer import Peer
from proportion import LOPSIDED, take_changes
from timing import B, costs

USUAL: list[tuple[int, ...]] = [
    (4,) * 4,
    (2,) * 10,
    (2,) * 50,
    (3,) * 6,
    (15, 15),
    (1, 2, 3, 4, 5),
    (1, 11, 11),
    (5, 4, 4, 4),
    (3, 500),
]
AWKWARD: list[tuple[int, ...]] = [(40, 5), (500, 3), (998, 2), (500, 500)]


def run(peer: Peer) -> None:
    for target, shapes in [(0.05, USUAL), (LOPSIDED, AWKWARD)]:
        for sizes in shapes:
            work = take_changes(combgen.get("teams", sizes=sizes))
            shape = ", ".join(f"{teams} of {size}" for size, teams in Counter(sizes).items())
            costs(f"take_changes, teams, {shape}: in B", work, B, target, repeat=3)
