"""Going once round a code without asking for its `count`, which can take minutes.

The first `count_at_least` steps are taken on trust. After them, the lap ends on the step
that leads back to its start. So does that of a family that has forgotten to set `cyclic`.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable

from combgen._contract.family import Family
from combgen._cursor.stepping.replay import last_after, steps_to
from combgen._cursor.walking import walkers
from combgen._protocols import Array, Object, Walker
from combgen._support.errors import PluginWarning

FORGOT_CYCLIC = "its steps lead round to where they began: set `cyclic = True`, or end the order"
NOT_CYCLIC = "`cyclic` is true, but no step leads from the last object to the first"


def _warn_unless_cyclic(code: Family) -> None:
    if not code.cyclic:
        warnings.warn(f"{code}: {FORGOT_CYCLIC}", PluginWarning, stacklevel=2)


class OneLap(walkers.Limited):
    """A walker that ends before it is back on `start`, which it left `done` steps ago."""

    def __init__(
        self, code: Family, walker: Walker, start: Object, done: int = 0, exact: bool = True
    ) -> None:
        super().__init__(code, walker, max(code._ruleset.count_at_least - 1 - done, 0), exact)
        self._start = start
        self._block = 1  # doubles, so that little is walked in vain
        self._last: Object | None = None

    def fill(self, out: Array) -> int:
        code, walker, made = self.code, self.walker, super().fill(out)
        while made < len(out) and not self.left and self._last is None:
            if code._ruleset.is_sure_to_end:
                return made + walkers.fill_once(code, walker, out[made:])
            here, part = walker.current(), out[made : made + self._block]
            count = walkers.fill_once(code, walker, part)
            if back := steps_to(code, here, part[:count], self._start):
                self._last, count = last_after(code, here, part[: back - 1]), back - 1
                _warn_unless_cyclic(code)
            made, self._block = made + count, 2 * self._block
            if count < len(part):
                break
        return made

    def skip(self, k: int) -> int:
        made = super().skip(k)
        return made + sum(map(len, walkers.blocks(self.code, self, 1 << 16, k - made)))

    def current(self) -> Object:
        return self.walker.current() if self._last is None else self._last


class LapCounter:
    """Allows an iterator `count` steps in all, a few at a time. Others may move its cursor."""

    def __init__(
        self, code: Family, allowed: int = 0, start: Object = (), origin: int | None = None
    ) -> None:
        self._code, self._allowed = code, allowed
        # The cursor's object, its seeks and its steps when the lap began.
        self._start, self._seeks, self._origin = start, 0, origin

    def save(self, seeks: int) -> tuple[int, Object, int | None]:
        """Return the arguments that make it anew, for a copy of the cursor."""
        return self._allowed, self._start, self._origin if seeks == self._seeks else None

    def more(self, here: Object, seeks: int, steps: int, ahead: Callable[[int], Array]) -> int:
        """Return a number of further steps, given the cursor's place and its next changes.

        It looks at no more changes than it has allowed, however many the cursor has read ahead.
        """
        code, most = self._code, max(self._allowed, 64)
        if not self._allowed:
            self._start, self._seeks, self._origin = here, seeks, steps
            more = code._ruleset.count_at_least
        elif (seeks, steps - self._allowed) != (self._seeks, self._origin):  # someone moved it
            more = code.count - self._allowed
        elif code._ruleset.is_sure_to_end:
            more = len(ahead(most))
        elif here == self._start:
            more = 0
            _warn_unless_cyclic(code)
        else:
            changes = ahead(most)
            more = steps_to(code, here, changes, self._start) or len(changes)
        self._allowed += more
        return int(more)
