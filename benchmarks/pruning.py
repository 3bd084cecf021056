"""Pruning, beside backtracking that is written by hand."""

from __future__ import annotations

from typing import Any

import numba
import numpy as np

import combgen
from peer import Peer
from timing import B, Work, costs

QUEENS, SOLUTIONS = 11, 2680


@numba.njit(nogil=True)
def is_safe(x: Any, i: int) -> bool:
    for j in range(i):  # noqa: SIM110 (Numba has no generator expressions)
        if abs(x[i] - x[j]) == i - j:
            return False
    return True


@numba.njit(nogil=True)
def by_pruning(walk: Any) -> int:
    x, found, i = walk.view, 0, 0
    while True:
        while i < len(x) and is_safe(x, i):
            i += 1
        found += i == len(x)
        changed = walk.prune(min(i, len(x) - 1))
        if changed is None:
            return found
        i = changed


@numba.njit(nogil=True)
def by_hand(n: int) -> int:
    x, used, found, i = np.full(n, -1), np.zeros(n, np.bool_), 0, 0
    while i >= 0:
        x[i] += 1
        if x[i] == n:
            x[i], i = -1, i - 1
            if i >= 0:
                used[x[i]] = False
        elif not used[x[i]] and is_safe(x, i):
            if i == n - 1:
                found += 1
            else:
                used[x[i]], i = True, i + 1
    return found


def queens(search: Any, argument: Any) -> Work:
    def work() -> int:
        assert search(argument()) == SOLUTIONS
        return 1

    return work


def prunes(code: combgen.Generator, position: int, most: int = 100_000) -> Work:
    def work() -> int:
        prune, made = code.walk().prune, 1
        for made in range(1, most):  # noqa: B007
            if prune(position) is None:
                break
        return made

    return work


def run(peer: Peer) -> None:
    code = combgen.get("arrangements", n=QUEENS, k=QUEENS, fastest="last")
    hand = queens(by_hand, lambda: QUEENS)
    costs("11 queens in Numba: times backtracking", queens(by_pruning, code.walk), hand, 4)
    parts = combgen.split(code, 16)
    in_parts = queens(lambda parts: sum(by_pruning(part.walk()) for part in parts), lambda: parts)
    costs("the same in 16 segments", in_parts, hand, 4)
    for each, position in [
        (combgen.get("arrangements", n=20, k=20, fastest="last"), 8),
        (combgen.get("brgc", n=20), 15),
        (combgen.get("combinations", n=40, k=20), 10),
        (combgen.get("mixed_radix", radices=(5,) * 20), 8),
    ]:
        costs(f"prune from Python, {each.name} of width 20: in B", prunes(each, position), B, 5)
