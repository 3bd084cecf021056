"""The slowest single step of the middle levels."""

from __future__ import annotations

import time
from array import array
from collections.abc import Callable
from itertools import islice

import numpy as np

from combgen import Object
from combgen_middle_levels import MiddleLevels, loopless
from peer import Peer
from timing import costs, loop, row

SMALL, LARGE = 40, 20_000
STEPS = 2 * (4 * LARGE + 2) + 1

Stepper = Callable[[int, Object], Callable[[], object]]


def by_loopless(n: int, start: Object) -> Callable[[], object]:
    return loopless(n, start).__next__


def by_cursor(n: int, start: Object) -> Callable[[], object]:
    return MiddleLevels(n).cursor(start).move_next


def starts(n: int) -> list[Object]:
    """Return a random start, and one a round before a symmetric tree, which is slow to test."""
    code = MiddleLevels(n)
    cursor = code.cursor("1100" * (n // 2) + "0")
    cursor.advance(-(4 * n + 2))
    return [code.random(seed=1), cursor.current]


def step_times(step: Callable[[], object]) -> array[int]:
    # A list of ints would take new pages as it fills, and push the step out of the cache.
    times, clock = array("I", [0]) * STEPS, time.perf_counter_ns
    for i in range(STEPS):
        began = clock()
        step()
        times[i] = clock() - began
    return times


def slowest(stepper: Stepper, n: int) -> float:
    """Return the slowest step in µs. Each counts with its best of 5 walks, to omit interrupts."""
    walks = ([step_times(stepper(n, start)) for _ in range(5)] for start in starts(n))
    return max(float(np.min(times, axis=0).max()) for times in walks) / 1000


def run(peer: Peer) -> None:
    for name, stepper, target in ("loopless", by_loopless, 3), ("a cursor", by_cursor, None):
        large, small = slowest(stepper, LARGE), slowest(stepper, SMALL)
        title = f"slowest step of {name}, n = {LARGE:,} against n = {SMALL}"
        row(title, large / small, "at most", target, f"{large:,.1f} µs against {small:,.1f} µs")

    code = MiddleLevels(SMALL)
    start = code.random(seed=1)

    def move_next() -> int:
        cursor = code.cursor(start)
        for _ in range(STEPS):
            cursor.move_next()
        return STEPS

    flips = loop(lambda: islice(loopless(SMALL, start), STEPS), STEPS)
    costs(f"average step of loopless, n = {SMALL}: in move_next", flips, move_next, None, repeat=3)
