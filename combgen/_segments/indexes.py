"""Reading `len`, an index and a slice as a list does, at any size."""

from __future__ import annotations

import sys
from typing import SupportsIndex

from combgen._support.errors import OutOfRangeError, ParameterError, WrongTypeError, brief
from combgen._support.parameters import integer


def as_length(owner: object, count: int) -> int:
    """Return a count for `len`. The error is a TypeError: `list` and tqdm pass over no other."""
    if count > sys.maxsize:
        raise WrongTypeError(f"{owner} has too many objects for len(): use .count")
    return count


def rank_in(owner: object, count: int, index: SupportsIndex) -> int:
    """Return the rank that an index, perhaps negative, stands for."""
    rank = integer("an index", index)
    if not -count <= rank < count:
        raise OutOfRangeError(
            f"index {brief(rank)} is out of range: the count of {owner} is {brief(count)}"
        )
    return rank % count


def ranks_in(count: int, key: slice) -> tuple[int, int]:
    """Return the first rank of a slice, and the number of its ranks."""
    if key.step is not None and integer("a slice's step", key.step) != 1:
        raise ParameterError(
            f"a slice is a run of neighbours, so its step must be 1, not {brief(key.step)}: "
            "use reversed() to go backwards, or (code[i] for i in range(start, stop, step))"
        )
    ends = (None if end is None else integer("a slice's end", end) for end in (key.start, key.stop))
    start, stop, _ = slice(*ends).indices(count)
    return start, max(stop - start, 0)
