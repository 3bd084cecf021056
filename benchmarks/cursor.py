"""The Python engine, the command line, and the memory that streaming takes."""

from __future__ import annotations

import sys

import combgen
from peer import Peer
from timing import COMBGEN, B, command, costs, faster, peak_megabytes, row

STREAM = """
import collections, sys, combgen
code, k = combgen.get("middle_levels", n=19), int(sys.argv[1])
collections.deque(code.cursor().changes(k), maxlen=0)
collections.deque(code.cursor().objects(k // 10), maxlen=0)
collections.deque(zip(range(k // 4096), code.batches(4096), code.change_batches(4096)), maxlen=0)
"""


def python_engine() -> int:
    code = combgen.get("middle_levels", n=19, engine="python")
    return len(code.cursor(code.random(1)).take_changes(1 << 19))


def run(peer: Peer) -> None:
    costs("take_changes, n = 19, the Python engine: in B", python_engine, B, 8)
    code = combgen.get("middle_levels", n=12)
    listing = command(code.count, *COMBGEN, "list", "middle_levels", "-n", 12)
    theirs = command(code.count, peer.listing, "-n12") if peer.listing else None
    faster("combgen list, n = 12: times the peer's listing", listing, theirs, 20, repeat=2)
    start_up = command(1, *COMBGEN, "count", "brgc", "-n", 3)
    numpy = command(1, sys.executable, "-c", "import numpy")
    costs("combgen count: times importing NumPy", start_up, numpy, 1.5, repeat=20)
    for name, words in [
        ("streaming calls", (sys.executable, "-c", STREAM)),
        ("combgen list", (*COMBGEN, "list", "middle_levels", "-n", 19, "--limit")),
    ]:
        few, many = (peak_megabytes(*words, k) for k in (5_000_000, 100_000_000))
        note = f"{many:.0f} MB against {few:.0f} MB"
        row(f"memory of {name}, 20 times the steps", many / few, "at most", 1.1, note)
