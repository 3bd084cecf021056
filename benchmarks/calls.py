"""Each call of the cursor, by each family."""

from __future__ import annotations

import argparse
import math
import time
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

import combgen
from combgen import Cursor
from peer import Peer
from shapes import SHAPES, Shape
from timing import HEADING, B, Work, nanoseconds, row

LEGEND = """\
`iter` and `objects` are in times the same loop over itertools, with `islice` round both.
The rest are in B: `current` is `move_next()` and then `current`; `changes_64` is one call of
`take_changes(64, out)`; `changes_4096` and `take_4096` are one step of such a batch.
A miss is marked `!`, with its target. A figure with no target is in parentheses."""

SECONDS = 0.03  # about how long one timing lasts
CLOCK = time.process_time

# Each loop is what a user would write. It goes round about n times, and returns the number of
# steps or calls by which its time is to be divided.
Loop = Callable[[Cursor, int], int]


def drain(items: Iterable[object], n: int) -> int:
    for _ in islice(items, n):
        pass
    return n


def iterate(cursor: Cursor, n: int) -> int:
    return drain(cursor.code, min(n, cursor.code.count))


def objects(cursor: Cursor, n: int) -> int:
    return drain(cursor.objects(n), n)


def next_object(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.next()
    return cursor.steps


def prev_object(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.prev()
    return -cursor.steps


def current(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.move_next()
        _ = cursor.current
    return cursor.steps


def move_next(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.move_next()
    return cursor.steps


def move_prev(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.move_prev()
    return -cursor.steps


def to_and_fro(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.move_next()
        cursor.move_prev()
    return 2 * n


def changes(cursor: Cursor, n: int) -> int:
    for _ in cursor.changes(n):
        pass
    return cursor.steps


def changes_64(cursor: Cursor, n: int) -> int:
    out = np.empty_like(cursor.take_changes(64))
    for _ in range(n):
        cursor.take_changes(64, out)
    return cursor.steps // 64


def changes_4096(cursor: Cursor, n: int) -> int:
    out = np.empty_like(cursor.take_changes(4096))
    for _ in range(n):
        cursor.take_changes(4096, out)
    return cursor.steps


def take_4096(cursor: Cursor, n: int) -> int:
    for _ in range(n):
        cursor.take(4096)
    return cursor.steps


class Call(NamedTuple):
    loop: Loop
    target: float
    for_a_pair: float | None = None  # the target where a change is two numbers
    widest: float = math.inf  # wider objects have no target
    against_itertools: bool = False  # or else in B

    def target_on(self, shape: Shape) -> float | None:
        if shape.rival is None or shape.code.width > self.widest:
            return None
        is_pair = isinstance(shape.code.cursor().move_next(), tuple)
        return self.for_a_pair if is_pair and self.for_a_pair else self.target


CALLS = {
    "iter": Call(iterate, 1.2, against_itertools=True),
    "objects": Call(objects, 1.2, against_itertools=True),
    "next": Call(next_object, 3, widest=25),
    "prev": Call(prev_object, 3, widest=25),
    "current": Call(current, 4, widest=25),
    "move_next": Call(move_next, 1, for_a_pair=1.4),
    "move_prev": Call(move_prev, 1, for_a_pair=1.4),
    "to_and_fro": Call(to_and_fro, 1, for_a_pair=1.4),
    "changes": Call(changes, 0.3, for_a_pair=0.6),
    "changes_64": Call(changes_64, 15),
    "changes_4096": Call(changes_4096, 0.05),
    "take_4096": Call(take_4096, 0.25, widest=40),
}


def sized(loop: Callable[[int], int]) -> Work:
    """Return the loop with as many turns as last about SECONDS, or more if it is slow to start."""

    def seconds(n: int) -> float:
        began = CLOCK()
        loop(n)
        return CLOCK() - began

    wanted = SECONDS + min(10 * min(seconds(1), seconds(1)), 10 * SECONDS)
    for n in (4**i for i in range(13)):
        if (spent := seconds(n)) > wanted / 2:
            break
    turns = math.ceil(n * min(wanted / spent, 2))
    return lambda: loop(turns)


def cells(shape: Shape, calls: list[Call]) -> list[str]:
    """Time the calls and their units in turns, each on a new cursor at one random object."""
    code, rival = shape
    start = code.random(seed=1)

    def work(loop: Loop) -> Work:
        return sized(lambda n: loop(code.cursor(start), n))

    theirs = sized(lambda n: drain(rival(), min(n, code.count))) if rival else B
    b, rivals, *times = nanoseconds(B, theirs, *(work(call.loop) for call in calls), clock=CLOCK)
    texts = []
    for call, ns in zip(calls, times, strict=True):
        if call.against_itertools and not rival:
            texts.append(f"({ns / b:.3g} B)")
        else:
            ratio = ns / (rivals if call.against_itertools else b)
            texts.append(cell(ratio, call.target_on(shape)))
    return texts


def cell(ratio: float, target: float | None) -> str:
    figure = f"{ratio:.3f}" if ratio < 0.1 else f"{ratio:.2f}" if ratio < 10 else f"{ratio:.0f}"
    if target is None:
        return f"({figure})"
    return figure if ratio <= target else f"{figure} !{target:g}"


def table(shapes: list[str], calls: list[str]) -> None:
    widths = [max(map(len, shapes)), *(max(len(name), 10) for name in calls)]

    def line(*texts: str) -> None:
        print("|", " | ".join(map(str.ljust, texts, widths)), "|", flush=True)

    line("Code", *calls)
    line(*("-" * width for width in widths))
    for name in shapes:
        line(name, *cells(SHAPES[name], [CALLS[call] for call in calls]))


def seek() -> None:
    code = combgen.get("middle_levels", n=19)
    cursor, starts = code.cursor(), [code.random(seed) for seed in range(2000)]

    def work() -> int:
        for start in starts:
            cursor.seek(start)
            cursor.move_next()
        return len(starts)

    ns, b = nanoseconds(work, B, clock=CLOCK)
    note = f"{ns / 1e3:.3g} µs against {b:.3g} ns"
    row("seek and one step, middle_levels n = 19: in B", ns / b, "at most", 100, note)


def slowest_step() -> None:
    code = combgen.get("middle_levels", n=1000)

    def worst(step: Callable[[], object]) -> float:
        step()
        longest, before = 0.0, CLOCK()
        for _ in range(2_000_000):
            step()
            now = CLOCK()
            longest, before = max(longest, now - before), now
        return longest

    for name in ("move_next", "move_prev"):
        seconds = min(worst(getattr(code.cursor(code.random(seed=1)), name)) for _ in range(3))
        work = f"the slowest {name}() after the first, middle_levels n = 1000: in ms"
        row(work, seconds * 1e3, "at most", 0.3, "of 2,000,000")


ROWS = {"seek": seek, "slowest": slowest_step}


def run(peer: Peer) -> None:
    for measure in ROWS.values():
        measure()
    print(f"\n{LEGEND}\n")
    table(list(SHAPES), list(CALLS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog=LEGEND)
    parser.add_argument("--shape", nargs="+", help=f"any part of: {'; '.join(SHAPES)}")
    parser.add_argument("--call", nargs="+", choices=[*CALLS, *ROWS])
    args = parser.parse_args()
    shapes = [name for name in SHAPES if any(part in name for part in args.shape or [""])]
    if not shapes:
        parser.error(f"no such shape; there are {'; '.join(SHAPES)}")
    wanted = args.call or [*CALLS, *([] if args.shape else ROWS)]
    if calls := [name for name in wanted if name in CALLS]:
        table(shapes, calls)
    if rows := [name for name in wanted if name in ROWS]:
        print(f"\n{HEADING}")
        for name in rows:
            ROWS[name]()


if __name__ == "__main__":
    main()
