"""Draw the time of a step against n, for each engine and the peer."""

from __future__ import annotations

from matplotlib.figure import Figure

from engine import fill_only, place, take_changes
from peer import Peer
from timing import Work, nanoseconds

SIZES = (4, 6, 9, 14, 19, 25, 31, 32, 63, 100, 300, 1000, 3000, 10_000, 30_000, 100_000)


def in_python(engine: str, n: int, steps: int) -> Work:
    code, start = place(n, 1, engine)
    cursor = code.cursor(start)
    cursor.move_next()  # the seek is not a step
    length = 4 * n + 2
    return lambda: len(cursor.take_changes(max(steps // length, 1) * length))  # whole rounds


def draw(peer: Peer, path: str) -> None:
    lines = {
        "the paper's engine": {n: in_python("paper", n, 2000) for n in SIZES if n <= 1000},
        "the Python engine": {n: in_python("python", n, 10**5) for n in SIZES},
        # The peer stops after one lap, which for a small n is too short to time.
        "the authors' C++": {n: peer.walk(n, 10**8) for n in SIZES if 14 <= n <= 10_000},
        "the native engine": {n: take_changes(n, 1, 5 * 10**7) for n in SIZES},
    }
    figure = Figure((7.5, 4.2), dpi=130, layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="n", ylabel="nanoseconds a step")
    for label, works in lines.items():
        if present := {n: work for n, work in works.items() if work}:
            axes.plot(list(present), nanoseconds(*present.values(), repeat=3), "o-", label=label)
    axes.axhline(*nanoseconds(fill_only), color="grey", ls=":", label="just filling the array")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path)
