"""Reading `len`, an index and a slice as a list does, at any size."""

from __future__ import annotations

import sys
from typing import Any, SupportsIndex

from combgen._protocols import Array
from combgen._support.errors import OutOfRangeError, ParameterError, WrongTypeError, brief
from combgen._support.lazy_numpy import np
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


def is_array(key: object) -> bool:
    return isinstance(key, list) or bool(getattr(key, "ndim", 0))


def ranks_at(owner: object, count: int, indexes: Any) -> Array:
    """Return the ranks that an array of indexes stands for: as int64, if `count` fits in that."""
    given = np.asarray(indexes, object if isinstance(indexes, list) else None)
    if np.ma.is_masked(indexes):
        raise ParameterError("some of the indexes are masked")
    if given.dtype.kind not in "iu":  # `rank_in` says what is wrong
        ranks = [rank_in(owner, count, each) for each in given.ravel().tolist()]
        return np.array(ranks, np.int64 if count < 1 << 63 else object).reshape(given.shape)
    for extreme in (given.min(), given.max()) if given.size else ():
        rank_in(owner, count, int(extreme))
    found = given.astype(np.int64 if count < 1 << 63 else object)
    found[given < 0] += count
    return found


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
