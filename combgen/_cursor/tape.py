"""The stretch of a code around a cursor: some changes behind it, some read ahead."""

from __future__ import annotations

import time
from collections.abc import Sequence

from combgen._arrays import empty_changes
from combgen._cursor import walking
from combgen._cursor.values import as_values
from combgen._numpy import np
from combgen._protocols import Array, Change, Family, Object, Walker

# Reading ahead doubles from one step, so it never costs much more than was used.
# Past SHORT_READ steps it doubles only while a read stays too quick to be felt.
SHORT_READ = 1 << 10
LONG_READ = 1 << 16
QUICK_SECONDS = 0.02


class Tape:
    """A run of changes, and a place in it.

    Invariants:
    - `changes[i]` leads from place i to place i + 1, in the direction `heading`.
    - `mark` is some place and its object; `end` is the object at the last place.
    - `walker`, unless None, rests on `end` and goes in the direction `heading`.

    A method that does more than move `index` is called on a `fork`, which replaces
    the cursor's tape only when all went well. So an error or Ctrl-C loses nothing.
    """

    changes: Array
    index: int
    mark: tuple[int, Object]
    end: Object
    _way_back: Array | None  # the changes from the last place to the first, once asked for

    def __init__(self, code: Family, start: Object, steps: int = 0) -> None:
        self.code = code
        self.heading = 1
        self.walker: Walker | None = None
        self._read_size = 1
        self._history = max(256, code.width)  # enough steps to pay for a seek
        self._restart(start, steps)

    def fork(self) -> Tape:
        """Return a copy that takes over the walker."""
        twin = object.__new__(Tape)
        twin.__dict__.update(self.__dict__)
        self.walker = None
        return twin

    @property
    def ahead(self) -> int:
        """How many changes lie ready in the direction `heading`."""
        return len(self.changes) - self.index

    def steps_at(self, place: int) -> int:
        return self._origin + self.heading * place

    def object_at(self, place: int) -> Object:
        marked, obj = self.mark
        if len(self.changes) - place < abs(place - marked):
            marked, obj = len(self.changes), self.end
        if place != marked:
            state, mutate = list(obj), self.code.mutate
            for change in self.path(marked, place):
                mutate(state, change)
            obj = tuple(state)
            self.mark = place, obj
        return obj

    def path(self, source: int, target: int) -> Sequence[Change]:
        """Return the changes that lead from one place to another, as Python values."""
        changes, low, high = self.changes, source, target
        if target < source:
            if self._way_back is None:
                self._way_back = self.code.invert(changes[::-1])
            changes, low, high = self._way_back, len(changes) - source, len(changes) - target
        if high - low == 1:  # the commonest case by far
            return (tuple(changes[low].tolist()) if changes.ndim > 1 else changes.item(low),)
        return as_values(changes[low:high])

    def face(self, heading: int) -> None:
        """Turn round if need be, keeping the changes near the place."""
        if heading == self.heading:
            return
        low = max(0, self.index - self._history)
        near = self.changes[low : self.index + self._history]
        here, end = self.object_at(self.index), self.object_at(low)
        steps, index = self.steps_at(self.index), low + len(near) - self.index
        self.heading, self.walker, self._read_size = heading, None, 1
        self._load(self.code.invert(near[::-1]), index, steps, here, end)

    def extend(self, at_least: int = 1) -> None:
        """Read on from the last place, which must be the present one."""
        walker = self._walker()
        block = empty_changes(self.code, max(at_least, self._read_size))
        began = time.perf_counter()
        made = walking.fill(walker, block)
        quick = time.perf_counter() - began < QUICK_SECONDS
        if self._read_size < (max(LONG_READ, self.code.width) if quick else SHORT_READ):
            self._read_size *= 2
        if made:
            behind = self.changes[-self._history :]
            changes = np.concatenate((behind, block[:made]))
            self._load(changes, len(behind), self.steps_at(self.index), self.end, walker.current())

    def read(self, out: Array) -> int:
        """Move on by `len(out)` changes, copied to `out`; return how many there were."""
        made = self._copy_to(out)
        rest = out[made:]
        if len(rest) >= self._history:
            return made + self._jump(walking.fill(self._walker(), rest))
        if len(rest):
            self.extend(len(rest))
            made += self._copy_to(rest)
        return made

    def skip(self, k: int) -> int:
        """Move on by `k` changes; return how many there were."""
        if k < self._history:
            return self.read(empty_changes(self.code, k))
        made = min(k, self.ahead)
        self.index += made
        if made < k:
            made += self._jump(walking.skip(self.code, self._walker(), k - made))
        return made

    def add_steps(self, steps: int) -> None:
        """Count steps that lead back to the same object."""
        self._origin += steps

    def _copy_to(self, out: Array) -> int:
        count = min(len(out), self.ahead)
        out[:count] = self.changes[self.index : self.index + count]
        self.index += count
        return count

    def _walker(self) -> Walker:
        if self.walker is None:
            self.walker = self.code.walker(self.end, self.heading < 0)
        return self.walker

    def _jump(self, made: int) -> int:
        """Catch up with the walker, which has gone `made` steps past the last place."""
        self._restart(self._walker().current(), self.steps_at(self.index + made))
        return made

    def _restart(self, obj: Object, steps: int) -> None:
        self._load(empty_changes(self.code, 0), 0, steps, obj, obj)

    def _load(self, changes: Array, index: int, steps: int, here: Object, end: Object) -> None:
        self.changes, self.index = changes, index
        self.mark, self.end, self._way_back = (index, here), end, None
        self._origin = steps - self.heading * index
