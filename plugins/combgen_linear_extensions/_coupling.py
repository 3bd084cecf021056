"""Uniform orders without counting, by coupling from the past with a bounding chain.

After Huber, "Fast perfect sampling from linear extensions" (2006). In a round, each two neighbours
toss a coin and swap if they may, which keeps a uniform order uniform. The *bound* has each element
at the last place where it can be, whatever the start was. Once it has them all, it is the order.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from random import Random

# A draw takes O(n^3 log n) tosses, for n elements.
QUICK = 64
MOST = 200

_GAP = -1
_MANY_TOSSES = 30_000_000  # seconds


def draw(covers: Mapping[int, Sequence[int]], rng: Random) -> list[int]:
    """Return an order, given those just above each element. The keys must be in a valid order."""
    n, past = len(covers), list[list[int]]()
    barriers = {_GAP: frozenset[int](), **{i: frozenset(above) for i, above in covers.items()}}
    while True:
        rounds = [rng.getrandbits(n - 1) for _ in range(n * n << len(past))]
        if (tosses := n * len(rounds)) > _MANY_TOSSES:
            print(f"random is making {tosses:,} coin tosses. Ctrl-C stops it.", file=sys.stderr)
        if _GAP not in (order := _run(barriers, rounds, None)):
            break
        past.append(rounds)
    for rounds in reversed(past):
        _run(barriers, rounds, order)
    return order


def _run(
    barriers: dict[int, frozenset[int]], rounds: list[int], order: list[int] | None
) -> list[int]:
    """Return the bound after some rounds, and take `order` through them."""
    unbounded = [i for i in reversed(barriers) if i != _GAP]
    bound = [_GAP] * len(unbounded)
    bound[-1] = unbounded.pop()
    for coins in rounds:
        for i, coin in enumerate(f"{coins:0{len(bound) - 1}b}"):
            heads, following = coin == "1", bound[i + 1]
            # An element just short of its bound takes the other side of the coin, so as not to
            # cross it. The coin is still fair.
            if order and heads != (order[i] == following):  # noqa: SIM102
                if order[i + 1] not in barriers[order[i]]:
                    order[i], order[i + 1] = order[i + 1], order[i]
            if heads and following not in barriers[bound[i]]:
                bound[i], bound[i + 1] = following, bound[i]
        if bound[-1] == _GAP:
            bound[-1] = unbounded.pop()
    return bound
