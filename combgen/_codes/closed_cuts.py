"""Where to cut a `ClosedCode` into parts of about one length, without counting it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import Any

from combgen._protocols import Object

SHORT = 1 << 14  # a code of no more objects is walked
_MOST_BITS = 1 << 21  # in all the draws, unless one for each part is more
_MOST_TESTS = 1 << 20  # about so many calls of `admits` go into a random walk


def cuts(code: Any, parts: int) -> list[Object]:
    """Return the first objects of at most so many parts, in order."""
    most = max(SHORT, 4 * parts)
    if (count := code._ruleset.count_up_to(most)) <= most:
        return _by_walking(code, count, min(parts, count))
    wanted = max(parts, min(max(16 * parts, 2048), _MOST_BITS // code.width))
    drawn = sorted(islice(_draws(code, wanted), wanted if parts > 1 else 0), key=code._order)
    quantiles = (drawn[len(drawn) * i // parts] for i in range(1, parts))
    return list(dict.fromkeys((code.first, *quantiles)))


def _by_walking(code: Any, count: int, parts: int) -> list[Object]:
    walk, found = code.walk(), []
    for i in range(parts):
        walk.advance(count * i // parts - walk.steps)
        found.append(walk.current)
    return found


def _draws(code: Any, wanted: int) -> Iterator[Object]:
    """Yield members that are about uniformly random."""
    rng = Random(0)
    while (obj := code.landmark(rng)) is not None:
        yield obj
    chosen = _by_coins(code, rng)
    while len(chosen) > 64:  # a random walk among such sets would take too long
        yield code._bits(chosen)
        chosen = _by_coins(code, rng) or chosen
    moves = max(1, min(code.width, _MOST_TESTS // (wanted * (len(chosen) + 4))))
    while True:
        for _ in range(moves):
            chosen = _moved(code, chosen, rng)
        yield code._bits(chosen) if chosen else code.first


def _by_coins(code: Any, rng: Random) -> tuple[int, ...]:
    chosen: tuple[int, ...] = ()
    for element in range(code.width):
        if rng.getrandbits(1) and code.admits(chosen, element):
            chosen += (element,)
    return chosen


def _moved(code: Any, chosen: tuple[int, ...], rng: Random) -> tuple[int, ...]:
    """Try to flip an element, or to exchange two. A move is as likely as its inverse."""
    flips = {rng.randrange(code.width)}
    if chosen and rng.getrandbits(1):
        if not flips.isdisjoint(chosen):
            return chosen
        flips.add(rng.choice(chosen))
    moved = tuple(sorted(flips.symmetric_difference(chosen)))
    return moved if code._first_refused(moved) is None else chosen
