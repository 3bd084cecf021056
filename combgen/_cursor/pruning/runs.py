"""Runs: the objects that agree from a code's slow end through some position."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Set
from itertools import compress, count
from operator import ne
from typing import Any

from combgen._contract.family import Family
from combgen._cursor.walking import walkers
from combgen._protocols import Object
from combgen._support.arrays import empty_changes
from combgen._support.errors import PluginError, WrongTypeError, brief


class Runs:
    """The runs of one code, found in Python: by a walker's `end_run`, or else by ranks."""

    def __init__(self, code: Any) -> None:
        if code._ruleset.slow_end is None:
            raise WrongTypeError(f"{code} cannot be pruned: {code._ruleset.why_no_pruning}")
        self._code = code
        self.stride = 1 if code._ruleset.slow_end == "first" else -1  # towards the fast end
        self._has_end_run = True  # until a walker is seen to lack it
        self._resting: tuple[Any, Object | None] = None, None  # a walker, and its object

    def after(self, obj: Object, position: int) -> Object | None:
        """Return the object that follows a run, or None if the listing ends with the run."""
        code = self._code
        if self._has_end_run:
            (walker, rests_on), self._resting = self._resting, (None, None)
            if rests_on != obj:
                walker = code.walker(obj, False)
            self._has_end_run = hasattr(walker, "end_run")
            if self._has_end_run and walker.end_run(position) is not False:
                if not walkers.fill_once(code, walker, empty_changes(code, 1)):
                    return None
                following = tuple(walker.current())
                self._resting = walker, following
                return None if following == code.first else following
        if not code._ruleset.is_ranked:
            raise PluginError(f"{code} cannot be pruned: with no ranks, its walker needs `end_run`")
        after: Object | None = code._after_run(obj, position)
        return after

    def changed(self, obj: Object, following: Object, position: int) -> int:
        """Return the position nearest the slow end at which a run's successor differs from it."""
        shared = _shared(obj[:: self.stride], following[:: self.stride])
        if shared > self.depth(position):
            raise PluginError(
                f"{self._code} was to leave the run of {brief(obj)} through position {position}, "
                f"but reached {brief(following)}: its `slow_end` or `end_run` is wrong"
            )
        return self.depth(shared)

    def depth(self, position: int) -> int:
        """Return how far a position is from the slow end, or the other way round."""
        return position if self.stride > 0 else self._code.width - 1 - position


def after_run_by_ranks(code: Any, obj: Object, position: int) -> Object | None:
    """Find what follows a run of a ranked code: double the distance, then bisect."""
    key = slice(position + 1) if code._ruleset.slow_end == "first" else slice(position, None)
    inside, outside, distance, following = code.rank(obj), code.count, 1, None
    while outside - inside > 1:
        rank = min(inside + distance, (inside + outside) // 2)
        other = code.unrank(rank)
        if other[key] == obj[key]:
            inside, distance = rank, 2 * distance
        else:
            outside, following = rank, other
    return following


def last_before(code: Family, start: Object, landmarks: Set[Object]) -> Object | None:
    """Return the last object before the landmark that follows `start`, or None if none does.

    It prunes each run that holds no landmark, so it meets O(width * alphabet) objects.
    """
    runs, cursor = Runs(code), code.cursor(start)
    keys = sorted(landmark[:: runs.stride] for landmark in landmarks if landmark != start)
    while True:
        key = cursor.current[:: runs.stride]
        at = bisect_left(keys, key)
        shared = max((_shared(key, near) for near in keys[max(at - 1, 0) : at + 1]), default=0)
        if shared == code.width:
            return cursor.prev() or start
        if cursor.prune(runs.depth(shared)) is None:
            return None


def _shared(a: Object, b: Object) -> int:
    """Count the entries with which two tuples begin alike."""
    return next(compress(count(), map(ne, a, b)), len(a))
