"""Keeping a walk within its part: by its `steps`, or once it has been pruned, by its object."""

from __future__ import annotations

from typing import Any

from combgen._contract.family import CodeOrSegment, Family
from combgen._cursor.stepping.replay import steps_to
from combgen._cursor.walking import walkers
from combgen._cursor.walking.laps import OneLap
from combgen._protocols import Array, Object, Walker


def walker_from(
    code: Family, part: CodeOrSegment | None, obj: Object, steps: int, backward: bool
) -> Walker:
    """Return a walker from an object to one end of a part, or with no end if there is no part."""
    if part is None:
        return code.walker(obj, backward)
    if not backward:
        return part._onward(obj, steps)
    if type(part) is PrunedPart:
        return part.back(obj)
    return walkers.Limited(code, code.walker(obj, True), steps)


class PrunedPart:
    """The part of a walk whose `steps` no longer tell how far it is from `first`."""

    def __init__(self, code: Any, whole: CodeOrSegment) -> None:
        self.code, self.whole, self.first = code, whole, whole.first
        self._segment: Any = None if whole == code else whole

    @property
    def last(self) -> Object | None:
        """The last object, or None if the part goes on to the code's end."""
        return None if self._segment is None else self._segment._last

    def check(self) -> None:
        """Let whoever watches the segment raise an error."""
        if self._segment is not None and self._segment._check is not None:
            self._segment._check()

    def _onward(self, obj: Object, steps: int) -> Walker:
        code = self.code
        if code._ruleset.is_ranked:
            return self.whole._onward(obj, code.rank(obj) - code.rank(self.first))
        walker: Walker
        if (last := self.last) is None:
            walker = OneLap(code, code.walker(obj, False), code.first, code._ruleset.count_at_least)
        else:
            walker = _Until(code, obj, last, False)
        return walker if self._segment is None else self._segment._checking(walker)

    def back(self, obj: Object) -> Walker:
        code = self.code
        if not code._ruleset.is_ranked:
            return _Until(code, obj, self.first, True)
        return walkers.Limited(code, code.walker(obj, True), code.rank(obj) - code.rank(self.first))


class _Until:
    """A walker that ends on a given object."""

    def __init__(self, code: Family, start: Object, end: Object, backward: bool) -> None:
        self._code, self._current, self._end = code, start, end
        self._walker = code.walker(start, backward)
        self._slow = getattr(self._walker, "_slow", False)
        self._block = 16  # doubles, so that little is walked in vain

    def fill(self, out: Array) -> int:
        made = 0
        while made < len(out) and self._current != self._end:
            part = out[made : made + self._block]
            count = walkers.fill_once(self._code, self._walker, part)
            to_end = steps_to(self._code, self._current, part[:count], self._end)
            self._current = self._end if to_end else self._walker.current()
            made, self._block = made + (to_end or count), min(2 * self._block, walkers.SLICE)
            if count < len(part):
                break
        return made

    def current(self) -> Object:
        return self._current
