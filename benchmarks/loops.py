"""Each family's walk in a Numba loop, beside the ten lines that a user would write instead.

Run it by itself. A family needs only its entry in SIZES.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from time import perf_counter
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

import combgen
from combgen import Array, Cursor
from timing import Work

STEPS, TURNS = 1 << 23, 5
WEIGHTS = np.arange(64)


class Size(NamedTuple):
    parameters: dict[str, Any]
    target: float | None = None  # in units, with the view
    steps: int = STEPS


SIZES = {
    "arrangements": Size({"n": 14, "k": 8}, 3),
    "binary_trees": Size({"n": 17}, steps=STEPS // 4),
    "brgc": Size({"n": 27}, 1.2),
    "combinations": Size({"n": 25, "k": 12}),
    "compositions": Size({"total": 20, "parts": 12}, 3),
    "constrained_subsets": Size({"n": 44, "conflicts": [(i, (i + 1) % 44) for i in range(44)]}, 3),
    "integer_partitions": Size({"n": 95}, steps=STEPS // 4),
    "linear_extensions": Size({"n": 16, "before": [(i + i % 2, i + 1 - i % 2) for i in range(15)]}),
    "middle_levels": Size({"n": 19}, 1.8),
    "middle_levels_pull": Size({"n": 19}),
    "mixed_radix": Size({"radices": range(2, 12)}, 3),
    "multiset_permutations": Size({"counts": [3] * 5}, 3),
    "necklaces": Size({"n": 30}, steps=STEPS // 8),
    "permutations": Size({"n": 11}, 3),
    "set_partitions": Size({"n": 14}, 3),
    "spanning_trees": Size({"edges": [(a, b) for b in range(10) for a in range(b)]}, steps=1 << 18),
    "subsets": Size({"n": 28, "smallest": 10, "largest": 18}, 3),
    "teams": Size({"sizes": [2] * 10}, 3),
}


@numba.njit
def reflected_by_hand(steps: int, weights: Array) -> int:
    x, total = np.zeros(64, np.int64), 0
    for step in range(1, steps + 1):
        i = trailing_zeros(step)
        x[i] ^= 1
        total += weights[i] if x[i] else -weights[i]
    return total


@numba.njit
def lexicographic_by_hand(n: int, k: int, weights: Array) -> int:
    c, sums, i, total = np.arange(k), np.zeros(k + 1, np.int64), 0, 0
    while True:
        sums[i + 1] = sums[i] + weights[c[i]]
        for j in range(i + 1, k):
            c[j] = c[j - 1] + 1
            sums[j + 1] = sums[j] + weights[c[j]]
        total += sums[k]
        i = k - 1
        while i >= 0 and c[i] == n - k + i:
            i -= 1
        if i < 0:
            return total
        c[i] += 1


@numba.njit
def numbers(walk: Cursor, steps: int, weights: Array) -> int:
    total = 0
    for i in walk.changes(steps):
        total += weights[i]
    return total


@numba.njit
def numbers_with_view(walk: Cursor, steps: int, weights: Array) -> int:
    x, total = walk.view, 0
    for i in walk.changes(steps):
        total += weights[i] if x[i] else -weights[i]
    return total


@numba.njit
def tuples(walk: Cursor, steps: int, weights: Array) -> int:
    total = 0
    for change in walk.changes(steps):
        total += weights[change[0]] * change[1]
    return total


@numba.njit
def tuples_with_view(walk: Cursor, steps: int, weights: Array) -> int:
    x, total = walk.view, 0
    for change in walk.changes(steps):
        total += weights[change[0]] * change[1] + x[0]
    return total


def walking(code: combgen.Generator, steps: int, loop: Callable[..., int]) -> Work:
    def work() -> int:
        walk = code.walk()
        loop(walk, steps, WEIGHTS)
        return walk.steps

    return work


def filling(code: combgen.Generator, steps: int) -> Work:
    """What reading ahead costs, which no loop can go below."""
    out = code.walk().take_changes(1 << 17)

    def work() -> int:
        walk = code.walk()
        for _ in range(steps // len(out)):
            walk.take_changes(len(out), out)
        return walk.steps

    return work


def unit() -> int:
    reflected_by_hand(STEPS, WEIGHTS)
    return STEPS


def lexicographic() -> int:
    lexicographic_by_hand(25, 12, WEIGHTS)
    return math.comb(25, 12)


def empty_loop() -> int:
    """Make items of one B each."""
    for _ in itertools.combinations(range(24), 12):
        pass
    return math.comb(24, 12)


def new_walks(loop: Callable[..., int]) -> Work:
    code = combgen.get("brgc", n=4)

    def work() -> int:
        for _ in range(1000):
            loop(code.walk(), code.count, WEIGHTS)
        return 1000

    return work


def nanoseconds(*works: Work) -> list[float]:
    """Return the best time of a step of each, taken in turns."""
    best = [math.inf] * len(works)
    for _ in range(TURNS):
        for i, work in enumerate(works):
            start = perf_counter()
            steps = work()
            best[i] = min(best[i], 1e9 * (perf_counter() - start) / steps)
    return best


def row(name: str, size: Size, by_hand: Work) -> None:
    code = combgen.get(name, **size.parameters)
    loops = (tuples, tuples_with_view) if code.change_shape else (numbers, numbers_with_view)
    ours = [filling(code, size.steps), *(walking(code, size.steps, loop) for loop in loops)]
    theirs, *times = nanoseconds(by_hand, *ours)
    cells = [name, *(f"{time / theirs:.2f}" for time in times), size.target or "", f"{theirs:.2f}"]
    print("|", " | ".join(map(str, cells)), "|")


def main() -> None:
    print("| In units | Reading ahead | Loop | With the view | Target | A unit, in ns |")
    print("|---" * 6 + "|")
    for name in combgen.available():
        if name in SIZES:
            row(name, SIZES[name], unit)
        else:
            print(f"| {name} | has no entry in SIZES |")
    print("| *Against lexicographic order with partial sums* |")
    row("combinations", SIZES["combinations"]._replace(target=0.7), lexicographic)
    b, *times = nanoseconds(empty_loop, new_walks(numbers), new_walks(numbers_with_view))
    print("| *In B* | | | | | B, in ns |")
    print(f"| a new walk of 16 | | {times[0] / b:.0f} | {times[1] / b:.0f} | 250 | {b:.0f} |")


if __name__ == "__main__":
    main()
