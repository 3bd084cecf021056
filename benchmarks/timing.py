"""Timing, and the table that a run prints."""

from __future__ import annotations

import itertools
import math
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from typing import Literal

COMBGEN = (sys.executable, "-m", "combgen")
HEADING = "| Work | Ratio | Target | Figures |\n|---|---|---|---|"

# A piece of work, which returns how many steps or items it handled.
Work = Callable[[], int]


def command(steps: int, *words: object) -> Work:
    def work() -> int:
        subprocess.run(list(map(str, words)), check=True, stdout=subprocess.DEVNULL)
        return steps

    return work


def loop(make: Callable[[], Iterable[object]], steps: int) -> Work:
    def work() -> int:
        for _ in make():
            pass
        return steps

    return work


B = loop(lambda: itertools.combinations(range(24), 12), math.comb(24, 12))


def nanoseconds(
    *works: Work, repeat: int = 5, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """Return each work's best time a step. They take turns, so that noise hits all alike."""
    best = [math.inf] * len(works)
    for _ in range(repeat):
        for i, work in enumerate(works):
            began = clock()
            steps = work()
            best[i] = min(best[i], (clock() - began) * 1e9 / steps)
    return best


def faster(
    name: str, ours: Work, theirs: Work | None, target: float | None, repeat: int = 5
) -> None:
    """Print how many times as fast ours is. Without theirs, the row is left out."""
    if theirs:
        a, b = nanoseconds(ours, theirs, repeat=repeat)
        row(name, b / a, "at least", target, f"{_time(a)} against {_time(b)}")


def costs(name: str, ours: Work, unit: Work, target: float | None, repeat: int = 9) -> None:
    """Print how many times as long as the unit ours takes."""
    a, b = nanoseconds(ours, unit, repeat=repeat)
    row(name, a / b, "at most", target, f"{_time(a)} against {_time(b)}")


def _time(ns: float) -> str:
    scale, unit = next(pair for pair in [(1e6, "ms"), (1e3, "µs"), (0, "ns")] if ns >= pair[0])
    return f"{ns / (scale or 1):.3g} {unit}"


def row(
    name: str, value: float, bound: Literal["at least", "at most"], target: float | None, note: str
) -> None:
    verdict = ""
    if target is not None:
        met = value >= target if bound == "at least" else value <= target
        verdict = f"{bound} {target:g}{'' if met else ': MISSED'}"
    print(f"| {name} | {value:.3g} | {verdict} | {note} |", flush=True)


def peak_megabytes(*words: object) -> float:
    """Run a command, and return the greatest sum of memory over its processes."""
    import psutil

    peak = 0
    with psutil.Popen(list(map(str, words)), stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            except psutil.Error:
                pass
            time.sleep(0.02)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return peak / 1e6
