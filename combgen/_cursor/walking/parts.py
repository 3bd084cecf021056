"""Keeping a walk within its part: by its `steps`, or once it has been pruned, by its object."""

from __future__ import annotations

from typing import Any

from combgen._contract.family import CodeOrSegment, Family
from combgen._cursor.walking import walkers
from combgen._cursor.walking.landmarks import until_object
from combgen._cursor.walking.laps import OneLap
from combgen._protocols import Object, Walker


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
        """Call the segment's check, which raises if its run has stopped."""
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
            walker = until_object(code, obj, last, False)
        return walker if self._segment is None else self._segment._checking(walker)

    def back(self, obj: Object) -> Walker:
        code = self.code
        if not code._ruleset.is_ranked:
            return until_object(code, obj, self.first, True)
        return walkers.Limited(code, code.walker(obj, True), code.rank(obj) - code.rank(self.first))
