"""The native engine in bulk, on one core."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from unittest import mock

import numpy as np

import combgen
from timing import Peer, Work, faster

BATCH = 1 << 18


@contextmanager
def no_simd(value: str) -> Iterator[None]:
    with mock.patch.dict(os.environ, COMBGEN_NO_SIMD=value):
        yield


def take_changes(n: int, seed: int | None = None, steps: int = 200_000_000) -> Work:
    """Walk into one array that is used again, from the first object or a random one."""
    code = combgen.get("middle_levels", n=n, engine="native")
    start = code.first if seed is None else code.random(seed)
    out = np.empty_like(code.cursor().take_changes(max(BATCH, 256 * n)))

    def work() -> int:
        cursor = code.cursor(start)
        while cursor.steps < steps:
            cursor.take_changes(len(out), out)
        return cursor.steps

    return work


def run(peer: Peer) -> None:
    faster("take_changes, n = 19: times the peer", take_changes(19), peer.walk(19), 8)
    with no_simd("1"):
        faster("the same, portable code", take_changes(19), peer.walk(19), 4)
