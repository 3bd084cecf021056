"""Loops over a user's own items, beside itertools and beside the same code of indexes."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import combgen
from peer import Peer
from timing import costs, loop

Make = Callable[[], Iterable[object]]


def names(n: int) -> list[str]:
    return [f"item {i}" for i in range(n)]


def of_sizes(items: list[str], sizes: Iterable[int]) -> Make:
    """The powerset recipe."""
    return lambda: itertools.chain.from_iterable(itertools.combinations(items, k) for k in sizes)


def compressed(items: list[str]) -> Make:
    masks = itertools.product
    return lambda: (tuple(itertools.compress(items, x)) for x in masks((0, 1), repeat=len(items)))


def cases() -> Iterable[tuple[str, combgen.ItemCode[Any], Make]]:
    over = combgen.over
    for n, k in [(1000, 2), (150, 3), (22, 11)]:
        theirs = partial(itertools.combinations, names(n), k)
        yield f"combinations, {k} of {n}", over(names(n), "combinations", k=k), theirs
    yield (
        "permutations of 9",
        over(names(9), "permutations"),
        lambda: itertools.permutations(names(9)),
    )
    for n, k in [(80, 3), (12, 6)]:
        theirs = partial(itertools.permutations, names(n), k)
        yield f"arrangements, {k} of {n}", over(names(n), "arrangements", k=k), theirs
    for n, k in [(80, 3), (5, 8)]:
        theirs = partial(itertools.product, names(n), repeat=k)
        yield f"mixed_radix, {k} places of {n}", over([names(n)] * k, "mixed_radix"), theirs
    for n, k in [(150, 3), (12, 10), (4, 120)]:
        theirs = partial(itertools.combinations_with_replacement, names(n), k)
        yield f"compositions, {k} of {n}", over(names(n), "compositions", total=k), theirs
    yield "brgc of 19", over(names(19), "brgc"), of_sizes(names(19), range(20))
    yield "brgc of 17, against compress", over(names(17), "brgc"), compressed(names(17))
    yield (
        "subsets, up to 4 of 60",
        over(names(60), "subsets", largest=4),
        of_sizes(names(60), range(5)),
    )
    for name in ("middle_levels", "middle_levels_pull"):
        yield f"{name} of 21", over(names(21), name), of_sizes(names(21), (10, 11))


def run(peer: Peer) -> None:
    for title, code, theirs in cases():
        ours = loop(code.__iter__, code.count)
        costs(f"items, {title}: times itertools", ours, loop(theirs, code.count), 1.2)
    for title, code, _ in cases():
        if code.code.name in ("combinations", "permutations", "arrangements", "mixed_radix"):
            ours, indexes = (loop(each.__iter__, code.count) for each in (code, code.code))
            costs(f"items, {title}: times indexes", ours, indexes, 1.1)
