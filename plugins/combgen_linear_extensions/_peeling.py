"""Counting by taking off an end element in every way, and cutting what is left into components.

After Kangas, Hankala, Niinimäki and Koivisto, "Counting linear extensions of sparse posets" (2016).
Either end may be far better than the other, so the two take turns.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import comb, prod

from combgen_linear_extensions._masks import bits, components

MOST_WORK = 10_000_000  # for each end, in elements of the sets that are cut; some seconds in all


def count(mask: int, below: list[int], above: list[int]) -> int | None:
    """Return the number of orders of a connected set, or None if that takes too long."""
    related = [a | b for a, b in zip(below, above, strict=True)]
    ways: dict[int, int] = {}
    searches, work = [_search(mask, beyond, related, ways) for beyond in (above, below)], [0, 0]
    while mask not in ways and min(work) < MOST_WORK:
        end = work[1] < work[0]
        work[end] += next(searches[end], 0)
    return ways.get(mask)


def _search(
    mask: int, beyond: list[int], related: list[int], ways: dict[int, int]
) -> Iterator[int]:
    """Fill in `ways` for connected sets, and yield the work of each step."""
    stack: list[tuple[int, list[list[int]] | None]] = [(mask, None)]
    while stack:
        part, cuts = stack.pop()
        if part in ways:
            continue
        if cuts is None:
            cuts, work = [], (20 + part.bit_count()) * (1 + (mask.bit_length() >> 10))
            for i in bits(part):
                if not beyond[i] & part:
                    cuts.append(components(part ^ 1 << i, related.__getitem__))
                    yield work
            stack.append((part, cuts))
            stack += [(each, None) for cut in cuts for each in cut if each not in ways]
            yield work
        else:
            ways[part] = sum(_merges(cut) * prod(map(ways.__getitem__, cut)) for cut in cuts)


def _merges(parts: list[int]) -> int:
    sizes = [part.bit_count() for part in parts]
    return prod(map(comb, accumulate(sizes), sizes))
