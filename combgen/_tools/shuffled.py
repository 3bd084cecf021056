"""Drawing objects without repeats."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from itertools import islice
from random import Random
from typing import Any, Protocol, TypeVar

from combgen._codes.code import Code
from combgen._protocols import Object, Ranked, Seed
from combgen._segments.iterators import SharedIterator
from combgen._segments.segment import Segment
from combgen._support.errors import WrongTypeError, brief
from combgen._support.seeds import as_random

Obj = TypeVar("Obj", covariant=True)
_Objects = Generator[Object, None, None]

_FIRST_WALK = 64  # objects fetched by one walk, at the least


class _Listing(Protocol[Obj]):
    def __iter__(self) -> Iterator[Obj]: ...
    def __reversed__(self) -> Iterator[Obj]: ...


def shuffled(code: _Listing[Obj], seed: Seed = None) -> Iterator[Obj]:
    """Return an iterator over all objects, each once, in a uniformly random order.

    >>> import combgen, itertools
    >>> hands = shuffled(combgen.get("combinations", n=52, k=5), seed=1)
    >>> len(set(itertools.islice(hands, 1000)))
    1000

    Cost: for k objects, O(k) memory and O(k) calls of `code.random`, whatever the count. Where
    `random` has to walk, and in a segment of a code without ranks, O(log k) walks instead.

    Args:
        code: A code, a code over items, a slice or segment of either, or a `RankIndex`.
        seed: As for `code.random`. An int gives the same order each time.
    """
    if over_items := getattr(type(code), "_shuffled", None):
        draws: Iterator[Obj] = over_items(code, seed)
        return draws
    why = "a shuffled iterator cannot be pickled or copied: an int seed gives its order again"
    return SharedIterator(_draws(code, as_random(seed)), why)


def _draws(source: Any, rng: Random) -> _Objects:
    if isinstance(source, Code):
        if isinstance(source, Ranked):
            return _by_unranking(source, source, rng)
        return _by_sampling(source, rng)
    if isinstance(source, Segment):
        if isinstance(source.code, Ranked):
            return _by_unranking(source.code, source, rng)
        return _by_walking(source, _ranks(source, rng), 0)
    if isinstance(source, Ranked) and isinstance(getattr(source, "code", None), Code):
        return _by_index(source, rng)
    raise WrongTypeError(
        "shuffled takes a code from combgen.get or combgen.over, a slice of one or a RankIndex, "
        f"not {brief(source)}"
    )


def _ranks(part: Code | Segment, rng: Random) -> Iterator[int]:
    """Shuffle a part's ranks by Fisher and Yates, storing only those that have been moved."""
    count, moved = part.count, dict[int, int]()
    for i in range(count):
        j, rank = rng.randrange(i, count), moved.pop(i, i)
        if j != i:
            rank, moved[j] = moved.get(j, j), rank
        yield rank


def _by_unranking(code: Ranked, part: Code | Segment, rng: Random) -> _Objects:
    start = code.rank(part.first) if part and isinstance(part, Segment) else 0
    for rank in _ranks(part, rng):
        yield code.unrank(start + rank)


def _by_sampling(code: Code, rng: Random) -> _Objects:
    """Draw, and pass over repeats. Once they are common the code is small enough to walk.

    That moment does not depend on which objects were drawn, so the order stays uniform. Nor is
    `count` needed before it.
    """
    seen, repeats = set[Object](), 0
    while repeats <= 8 + len(seen) // 64 and (obj := code.sample(rng)) is not None:
        if obj in seen:
            repeats += 1
        else:
            seen.add(obj)
            yield obj
    yield from (obj for obj in _by_walking(code, _ranks(code, rng), len(seen)) if obj not in seen)


def _by_index(index: Any, rng: Random) -> _Objects:
    """An index's unrank is a short walk, and so many of them cost as much as a whole one."""
    ranks, few = _ranks(index.code, rng), math.isqrt(index.code.count)
    for rank in islice(ranks, few):
        yield index.unrank(rank)
    yield from _by_walking(index.code, ranks, few)


def _by_walking(part: Code | Segment, ranks: Iterator[int], drawn: int) -> _Objects:
    """Fetch ranks by one walk for each batch, which is a few times what has been `drawn`."""
    while batch := list(islice(ranks, max(3 * drawn, _FIRST_WALK))):
        walk, here, found = part.walk(), 0, {}
        for rank in sorted(batch):
            walk.advance(rank - here)
            here, found[rank] = rank, walk.current
        yield from map(found.pop, batch)
        drawn += len(batch)
