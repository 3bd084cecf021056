"""Sets of elements, as masks."""

from __future__ import annotations

from collections.abc import Callable, Iterator


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def components(mask: int, neighbours: Callable[[int], int]) -> list[int]:
    """Return the connected parts of a set, by their least elements."""
    parts = []
    while mask:
        whole, fresh = mask, mask & -mask
        mask ^= fresh
        while fresh and mask:
            least = fresh & -fresh
            found = neighbours(least.bit_length() - 1) & mask
            fresh, mask = fresh ^ least | found, mask ^ found
        parts.append(whole ^ mask)
    return parts
