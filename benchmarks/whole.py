"""Whole cycles, on two cores."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

import combgen
from peer import Peer
from timing import COMBGEN, Work, command, costs, faster, peak_megabytes, row


def walk(segment: combgen.Segment | combgen.Generator) -> int:
    return 1 + sum(map(len, segment.change_batches(1 << 19)))


def total(steps: combgen.Cursor) -> int:
    result = 0
    for i in steps.changes():
        result += i
    return result


def starting_workers() -> None:
    import numba

    def call(loop: Callable[[combgen.Cursor], int]) -> Work:
        code = combgen.get("middle_levels", n=8)
        return lambda: bool(combgen.map_reduce(code, lambda s: loop(s.walk()), max, jobs=2))

    numpy = command(1, sys.executable, "-c", "import numpy")
    for name, loop in [
        ("Python", total),
        ("Numba", numba.njit(total)),
        ("Numba, cache=True", numba.njit(total, cache=True)),
    ]:
        costs(f"a short call with jobs=2, {name}: against importing NumPy", call(loop), numpy, None)


def run(peer: Peer) -> None:
    code = combgen.get("middle_levels", n=16)

    def in_parts(executor: Executor | None) -> Work:
        return lambda: combgen.map_reduce(code, walk, operator.add, executor=executor)

    with ThreadPoolExecutor(2) as two:
        faster("n = 16: two cores against one", in_parts(two), in_parts(None), 1.8)
    costs("n = 16: in segments against one walk", in_parts(None), lambda: walk(code), 1.15)
    starting_workers()
    words = (*COMBGEN, "verify", "middle_levels", "-n", 17, "--jobs", 2)
    if generate := peer.walk(17, 1_000_000_000):
        verify = command(combgen.get("middle_levels", n=17).count, *words)
        faster("verify, n = 17: against the peer only generating", verify, generate, 6, repeat=2)
    row("verify, n = 17: MB in all processes", peak_megabytes(*words), "at most", 300, "")
