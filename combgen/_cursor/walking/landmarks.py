"""Stopping at a given object, or at landmarks for a family that has no faster way."""

from __future__ import annotations

from collections.abc import Callable, Set

from combgen._contract.family import Family
from combgen._cursor.stepping.replay import steps_to
from combgen._cursor.walking import walkers
from combgen._protocols import Array, Object, Walker
from combgen._support.arrays import rows_per_block
from combgen._support.errors import PluginError
from combgen._support.lazy_numpy import np

# Given an object and some changes, it returns the steps to the first goal and that goal, or None.
_Find = Callable[[Object, Array], tuple[int, Object] | None]


class _Until:
    """A walker that ends on the first goal that it steps to. `find` gets at most `most` changes."""

    def __init__(self, code: Family, start: Object, backward: bool, find: _Find, most: int) -> None:
        self._code, self._current, self._find, self._most = code, start, find, most
        self._walker = code.walker(start, backward)
        self._slow = getattr(self._walker, "_slow", False)
        self._block = 16  # doubles, so that few steps are made past the goal
        self._ended = False

    def fill(self, out: Array) -> int:
        made = 0
        while made < len(out) and not self._ended:
            part = out[made : made + self._block]
            count = walkers.fill_once(self._code, self._walker, part)
            found = self._find(self._current, part[:count])
            self._ended = found is not None or count < len(part)
            count, self._current = found or (count, self._walker.current())
            made, self._block = made + count, min(2 * self._block, self._most)
        return made

    def current(self) -> Object:
        return self._current


def until_object(code: Family, start: Object, goal: Object, backward: bool) -> Walker:
    """Return a walker that ends on `goal`. If that is `start`, it makes no step."""
    on_trust = code._ruleset.count_at_least  # the steps before it looks out for `start`

    def find(obj: Object, changes: Array) -> tuple[int, Object] | None:
        nonlocal on_trust
        if steps := steps_to(code, obj, changes, goal):
            return steps, goal
        on_trust -= len(changes)
        if on_trust <= 0 and code.cyclic and steps_to(code, obj, changes, start):
            raise PluginError(
                f"{code} has several cycles: that of {code._show(start)} skips {code._show(goal)}"
            )
        return None

    walker = _Until(code, start, backward, find, walkers.SLICE)
    return walkers.Limited(code, walker, 0) if start == goal else walker


def until_landmarks(code: Family, landmarks: Set[Object]) -> Callable[[Object], Walker]:
    """Return a maker of walkers that find a landmark by a hash of each object, and then exactly."""
    weights = np.random.default_rng(0).integers(1 << 62, size=code.width)
    known = np.sort(np.array(list(landmarks), code.dtype) @ weights)

    def find(obj: Object, changes: Array) -> tuple[int, Object] | None:
        rows = code.replay(obj, changes)
        hashes = rows @ weights
        for i in np.flatnonzero(known.take(known.searchsorted(hashes), mode="clip") == hashes):
            if (row := tuple(rows[i].tolist())) in landmarks:
                return int(i) + 1, row
        return None

    return lambda start: _Until(code, start, False, find, rows_per_block(code.width))
