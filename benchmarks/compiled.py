"""A walk in a Numba loop, beside the same loop written by hand over batches."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

import combgen
from combgen import Array, Cursor
from engine import place
from peer import Peer
from timing import Work, costs, faster

BATCH = 1 << 17


@numba.njit(nogil=True)
def flips(walk: Cursor, weights: Array) -> int:
    x, total = walk.view, 0
    for i in walk.changes():
        total += weights[i] if x[i] else -weights[i]
    return total


@numba.njit(nogil=True)
def some_flips(cursor: Cursor, weights: Array, steps: int) -> int:
    x, total = cursor.view, 0
    for i in cursor.changes(steps):
        total += weights[i] if x[i] else -weights[i]
    return total


@numba.njit(nogil=True)
def flips_by_hand(changes: Array, x: Array, weights: Array) -> int:
    total = 0
    for step in range(len(changes)):
        i = np.uint8(changes[step])  # unsigned, so that indexing needs no sign test
        x[i] ^= 1
        total += weights[i] if x[i] else -weights[i]
    return total


@numba.njit(nogil=True)
def places(walk: Cursor, weights: Array) -> int:
    total = 0
    for i in walk.changes():
        total += weights[i]
    return total


@numba.njit(nogil=True)
def places_one_by_one(walk: Cursor, weights: Array) -> int:
    total = 0
    while True:
        i = walk.move_next()
        if i is None:
            return total
        total += weights[i]


@numba.njit(nogil=True)
def places_by_hand(changes: Array, x: Array, weights: Array) -> int:
    total = 0
    for step in range(len(changes)):
        total += weights[np.uint8(changes[step])]
    return total


@numba.njit(nogil=True)
def pairs(walk: Cursor, weights: Array) -> int:
    total = 0
    for a, b in walk.changes():
        total += weights[b] - weights[a]
    return total


@numba.njit(nogil=True)
def pairs_with_view(walk: Cursor, weights: Array) -> int:
    total = weights[walk.view[0]]
    for a, b in walk.changes():
        total += weights[b] - weights[a]
    return total


@numba.njit(nogil=True)
def pairs_by_hand(changes: Array, x: Array, weights: Array) -> int:
    total = 0
    for step in range(len(changes)):
        total += weights[changes[step, 1]] - weights[changes[step, 0]]
    return total


def walking(code: combgen.Generator, loop: numba.core.dispatcher.Dispatcher) -> Work:
    def work() -> int:
        loop(code.walk(), np.arange(64))
        return code.count

    return work


def by_hand(code: combgen.Generator, loop: numba.core.dispatcher.Dispatcher) -> Work:
    def work() -> int:
        x, weights = np.array(code.first, np.int8), np.arange(64)
        for changes in code.change_batches(BATCH):
            loop(changes, x, weights)
        return code.count

    return work


def summing(n: int, steps: int = 100_000_000) -> Work:
    code, start = place(n, 1)

    def work() -> int:
        some_flips(code.cursor(start), np.arange(code.width), steps)
        return steps

    return work


def run(peer: Peer) -> None:
    for n in (19, 100, 1000):
        faster(f"middle_levels, n = {n}, flips: times the peer", summing(n), peer.walk(n), None)
    middle, brgc = combgen.get("middle_levels", n=14), combgen.get("brgc", n=27)
    combinations = combgen.get("combinations", n=28, k=14)
    mixed_radix = combgen.get("mixed_radix", radices=range(2, 12))
    for code, ours, theirs in [
        (middle, flips, flips_by_hand),
        (middle, places, places_by_hand),
        (middle, places_one_by_one, places_by_hand),
        (brgc, flips, flips_by_hand),
        (combgen.get("permutations", n=11), places, places_by_hand),
        (mixed_radix, pairs_with_view, pairs_by_hand),
        (combinations, pairs, pairs_by_hand),
        (combinations, pairs_with_view, pairs_by_hand),
    ]:
        title = f"{code.name}, {ours.__name__}: times the loop by hand"
        costs(title, walking(code, ours), by_hand(code, theirs), 1.5, repeat=5)
    one = walking(middle, flips)
    with ThreadPoolExecutor(2) as pool:

        def two() -> int:
            return sum(future.result() for future in [pool.submit(one), pool.submit(one)])

        faster("two threads with a walk each: times one", two, one, 1.8, repeat=9)
