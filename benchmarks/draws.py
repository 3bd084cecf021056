"""Ranks of rows beside a loop over tuples, and drawing without repeats."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

import combgen
from combgen import get
from combgen_teams import Teams
from peer import Peer
from timing import costs, faster, loop, nanoseconds, row


def ranked_codes() -> Iterable[Any]:
    yield from (get("brgc", n=n) for n in (8, 62))
    yield from (get("mixed_radix", radices=radices) for radices in [(10,) * 4, (3,) * 39])
    yield from (get("combinations", n=n, k=k) for n, k in [(30, 2), (32, 16), (1000, 997)])
    yield get("subsets", n=32, smallest=16, largest=16)
    yield get("subsets", n=1000, largest=3)
    yield from (get("compositions", total=t, parts=p) for t, p in [(100, 3), (16, 16), (3, 500)])
    yield from (get("permutations", n=n) for n in (6, 20))
    yield from (get("arrangements", n=n, k=k) for n, k in [(10, 3), (24, 12)])
    for counts in [(16, 16), (1,) * 20, (2, 500)]:
        yield get("multiset_permutations", counts=counts)
    yield from (get("set_partitions", n=n, blocks=k) for n, k in [(8, None), (25, 9), (300, 298)])
    yield from map(Teams, [(4, 4, 4, 4), (2,) * 17, (500, 2)])


def ranks_of_rows(code: Any) -> None:
    objects = [code.random(seed) for seed in range(200)]
    rows = np.tile(np.array(objects, code.dtype), (100, 1))
    one_by_one = loop(lambda: map(code.rank, objects), len(objects))
    faster(f"rank of rows, {code}", lambda: len(code.rank(rows)), one_by_one, 20, repeat=3)
    ranks = code.rank(rows)
    one_by_one = loop(lambda: map(code.unrank, ranks[:200].tolist()), 200)
    faster(f"code[array], {code}", lambda: len(code[ranks]), one_by_one, 20, repeat=3)


def round_trip() -> int:
    code = get("combinations", n=300_000, k=300)
    code.unrank(code.rank(code.random()))
    return 1


def run(peer: Peer) -> None:
    for code in ranked_codes():
        ranks_of_rows(code)
    seconds = nanoseconds(round_trip)[0] / 1e9
    row("300 of 300,000: seconds to draw, rank and unrank", seconds, "at most", 1, "")
    for code, k in [(get("permutations", n=50), 2000), (get("middle_levels", n=8), 48_620)]:
        shuffled = loop(partial(first_shuffled, code, k), k)
        repeats = loop(partial(map, code.random, [None] * 2000), 2000)
        costs(f"shuffled, {k:,} of {code}: times random", shuffled, repeats, None, repeat=3)


def first_shuffled(code: Any, k: int) -> Iterable[object]:
    return islice(combgen.shuffled(code), k)
