"""Whole cycles, on two cores."""

from __future__ import annotations

import operator
from concurrent.futures import Executor, ThreadPoolExecutor

import combgen
from peer import Peer
from timing import COMBGEN, Work, command, costs, faster, peak_megabytes, row


def walk(segment: combgen.Segment | combgen.Generator) -> int:
    return 1 + sum(map(len, segment.change_batches(1 << 19)))


def run(peer: Peer) -> None:
    code = combgen.get("middle_levels", n=16)

    def in_parts(executor: Executor | None) -> Work:
        return lambda: combgen.map_reduce(code, walk, operator.add, executor=executor)

    with ThreadPoolExecutor(2) as two:
        faster("n = 16: two cores against one", in_parts(two), in_parts(None), 1.8)
    costs("n = 16: in segments against one walk", in_parts(None), lambda: walk(code), 1.15)
    words = (*COMBGEN, "verify", "middle_levels", "-n", 17, "--jobs", 2)
    if generate := peer.walk(17, 1_000_000_000):
        verify = command(combgen.get("middle_levels", n=17).count, *words)
        costs("verify, n = 17: of the peer's time to generate", verify, generate, 1 / 8, repeat=2)
    row("verify, n = 17: MB in all processes", peak_megabytes(*words), "at most", 300, "")
