"""The native engine, and the cycle of the authors' program, on one core."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from unittest import mock

import numpy as np

import combgen
from peer import Peer
from timing import B, Work, costs, faster, loop

BATCH = 1 << 19
STEPS = 200_000_000


@contextmanager
def no_simd(value: str) -> Iterator[None]:
    with mock.patch.dict(os.environ, COMBGEN_NO_SIMD=value):
        yield


def place(n: int, seed: int | None, engine: str = "native") -> tuple[combgen.Code, combgen.Object]:
    """Return the code, and its first object or a random one."""
    code = combgen.get("middle_levels", n=n, engine=engine)
    assert isinstance(code, combgen.Code)
    return code, code.first if seed is None else code.random(seed)


def take_changes(n: int, seed: int | None = None, steps: int = STEPS) -> Work:
    return batches(*place(n, seed), steps)


def take_pull_changes(n: int, seed: int | None) -> Work:
    code = combgen.get("middle_levels_pull", n=n)
    assert isinstance(code, combgen.Code)
    return batches(code, code.first if seed is None else code.random(seed), STEPS // 2)


def batches(code: combgen.Code, start: combgen.Object, steps: int, size: int = BATCH) -> Work:
    """Walk into one array that is used again."""
    out = np.empty(size, code.change_dtype)

    def work() -> int:
        cursor = code.cursor(start)
        while cursor.steps < steps:
            cursor.take_changes(size, out)
        return cursor.steps

    return work


def fill_only() -> int:
    out = np.empty(BATCH, np.int8)
    for _ in range(2000):
        out.fill(1)
    return 2000 * BATCH


def take_packed() -> int:
    cursor = place(19, None)[0].cursor()
    while cursor.steps < STEPS // 2:
        cursor.take_packed(BATCH)
    return cursor.steps


def fill(n: int, backward: bool) -> Work:
    """Write changes as `combgen list` does, with or without --reverse."""
    code, start = place(n, 1)
    out = np.empty(BATCH, code.change_dtype)
    return lambda: sum(map(code.walker(start, backward).fill, [out] * 200))


def advance(k: int) -> Work:
    code, start = place(19, 1)
    return lambda: code.cursor(start).advance(k)


def successor() -> Work:
    code = place(19, None)[0]
    starts = [code.random(seed) for seed in range(20_000)]
    return loop(lambda: map(code.successor, starts), len(starts))


def seek(n: int, unit: str | None) -> Work:
    """A seek and two rounds: from a random start, or from a word that repeats a unit."""
    code, start = place(n, 1)
    if unit:
        start = (*map(int, unit * (2 * n // len(unit))), 0)
    return lambda: len(code.cursor(start).take_changes(2 * (4 * n + 2))) > 0


def run(peer: Peer) -> None:
    for name, ban, target in [
        ("best vectors", "0", 25),
        ("AVX2", "avx512", 25),
        ("portable", "1", 4),
    ]:
        with no_simd(ban):
            for start, seed in [("first", None), ("random", 1)]:
                title = f"take_changes, n = 19, {name}, {start} start: times the peer"
                faster(title, take_changes(19, seed), peer.walk(19), target)
    for n, size in product((19, 100, 1000), (16_384, 4096, 64)):
        ours = batches(*place(n, 1), min(STEPS, size * 50_000), size)
        target = 12 if (n, size) == (19, 4096) else None
        faster(f"take_changes, n = {n}, {size} a call: times the peer", ours, peer.walk(n), target)
    costs("take_changes, n = 19: times just filling the array", take_changes(19), fill_only, None)
    for n in (100, 1000):
        for start, seed in [("first", None), ("random", 1)]:
            title = f"take_changes, n = {n}, {start} start: times the peer"
            faster(title, take_changes(n, seed), peer.walk(n), 10)
    costs("a step at n = 10,000 against 1000", take_changes(10_000, 1), take_changes(1000, 1), 1.3)
    faster("take_packed, n = 19: times the peer", take_packed, peer.walk(19), 5)
    for n in (19, 100, 1000):
        costs(f"backwards against forwards, n = {n}", fill(n, True), fill(n, False), 1.5)
    costs("advance, backwards against forwards", advance(-STEPS), advance(STEPS), 1.5)
    costs("successor, n = 19: in B", successor(), B, 50)
    for unit in (None, "1100", "10", "11100100"):
        title = f"seek and two rounds, {unit or 'random'}: n = 100,000 against 10,000"
        costs(title, seek(100_000, unit), seek(10_000, unit), 20, repeat=15)
    against_the_same_cycle(peer)


def against_the_same_cycle(peer: Peer) -> None:
    for n, start, seed in [(19, "first", None), *((n, "random", 1) for n in (19, 100, 1000))]:
        title = f"middle_levels_pull, take_changes, n = {n}, {start} start: times the peer"
        faster(title, take_pull_changes(n, seed), peer.walk(n, STEPS // 2), 10)
