"""Whole cycles, on two cores."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

import combgen
from combgen._parallel import idle
from peer import Peer
from timing import COMBGEN, Work, command, costs, faster, peak_megabytes, row


def walk(segment: combgen.Segment | combgen.Generator) -> int:
    return 1 + sum(map(len, segment.change_batches(1 << 19)))


def second_call(name: str, work: Callable[[combgen.Segment], int]) -> None:
    idle.dismiss_all()
    code, seconds = combgen.get("middle_levels", n=8), []
    for _ in range(2):
        start = time.perf_counter()
        combgen.map_reduce(code, work, operator.add, jobs=2, parts=8)
        seconds.append(time.perf_counter() - start)
    first, second = seconds
    note = f"{second:.3f} s against {first:.3f} s"
    row(f"jobs=2, {name}: a second call against the first", second / first, "at most", 0.1, note)


def second_calls() -> None:
    import numba

    @numba.njit
    def total(steps: combgen.Cursor) -> int:
        result = 0
        for i in steps.changes():
            result += i
        return result

    second_call("Python", lambda segment: sum(segment.walk().changes()))
    second_call("Numba", lambda segment: total(segment.walk()))
    idle.dismiss_all()


def run(peer: Peer) -> None:
    code = combgen.get("middle_levels", n=16)

    def in_parts(executor: Executor | None) -> Work:
        return lambda: combgen.map_reduce(code, walk, operator.add, executor=executor)

    with ThreadPoolExecutor(2) as two:
        faster("n = 16: two cores against one", in_parts(two), in_parts(None), 1.8)
    costs("n = 16: in segments against one walk", in_parts(None), lambda: walk(code), 1.15)
    second_calls()
    words = (*COMBGEN, "verify", "middle_levels", "-n", 17, "--jobs", 2)
    if generate := peer.walk(17, 1_000_000_000):
        verify = command(combgen.get("middle_levels", n=17).count, *words)
        faster("verify, n = 17: against the peer only generating", verify, generate, 6, repeat=2)
    row("verify, n = 17: MB in all processes", peak_megabytes(*words), "at most", 300, "")
