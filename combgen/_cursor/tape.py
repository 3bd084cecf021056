"""The stretch of a code around a cursor: some changes behind it, and some read ahead."""

from __future__ import annotations

from combgen._contract.family import CodeOrSegment
from combgen._cursor.walking import walkers
from combgen._cursor.walking.laps import LapCounter
from combgen._cursor.walking.parts import walker_from
from combgen._protocols import Array, Object, Walker
from combgen._support.errors import CombgenError
from combgen._support.lazy_numpy import np

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if cython.compiled:
    from cython.cimports.cpython.exc import PyErr_CheckSignals  # type: ignore
else:
    from combgen._cursor.stepping.changes import Changes, Form
    from combgen._cursor.stepping.plain_entries import OTHER
    from combgen._cursor.stepping.state import NOWHERE, State

# Reading ahead doubles from one step, so it never costs much more than was used. It stops at
# a length where the cost of the call is negligible, and the pause is too.
LONG_READ = 1 << 14
BATCH_READ = 1 << 16  # for batches, whose steps are so cheap that the call weighs more
SHORT_READ = 1 << 8  # for a walker that runs Python code for each step, and says so with `_slow`
SHORT_WALK = 1 << 16  # a walk whose objects have fewer entries in all is read at once

REENTERED = "a cursor cannot be moved from inside one of its own calls"


class Tape:
    """The places from `low` to `high` of a code or its `part`, and the cursor's place `index`.

    - Change i of the `ring` leads forwards from place i to place i + 1.
    - `anchor` is the object at `anchor_place`, which is one of the two ends.
    - `walker`, unless None, rests on the anchor and leads away in the direction `heading`.
    - `state` is some place's object, or none. It is moved only when an object is asked
      for, unless it is `watched`: then each call leaves it at `index`.
    - `version` changes whenever more does than `index` and `state`. Compiled loops go by it.

    All of this holds between any two statements, so an error or Ctrl-C loses nothing. The last
    thing before the cursor moves is to `check_signals`, so Ctrl-C finds it where it was.

    A plugin never sees the ring, so a change stays as it was checked. A hook may call the
    cursor, so places that were worked out before it count only if `version` is the same.
    """

    def __init__(self, form: Form, part: CodeOrSegment | None, obj: Object, steps: int) -> None:
        self.form, self.part = form, part
        self.version = self.seeks = 0
        self.use_ring(form.empty(2 * SHORT_READ))
        self.state = State(form)
        self.long_read = max(LONG_READ, 8 * form.width)  # each read also costs O(width)
        self.heading, self.reading, self.watched, self.unread = 1, False, False, True
        self.restart(obj, steps)

    def use_ring(self, array: Array) -> int:
        self.ring = Changes(self.form, array, True)
        self.cells, self.mask = self.ring.cells, self.ring.mask  # where C and Numba look for them
        return 0

    def grow(self, capacity: int) -> int:
        """Lengthen the ring. Each change is then at all the indexes that it may have."""
        if self.low == self.high:
            return self.use_ring(self.form.empty(capacity))
        return self.use_ring(np.concatenate((self.ring.array,) * (capacity // (self.mask + 1))))

    def restart(self, obj: Object, steps: int) -> int:
        """Forget all but this object and step count."""
        self.check_idle()
        self.version += 1
        try:
            self.state.place = NOWHERE
            self.walker: Walker | None = None
            self.low = self.high = self.index = self.anchor_place = 0
            self.anchor, self.origin, self.read_size = obj, steps, 1
            if self.watched or self.state.kind == OTHER:  # forwards must never need `invert`
                self.show(0)
        finally:
            self.refresh()
        return 0

    # Where it is

    def steps(self) -> int:
        return self.origin + self.index

    def current(self) -> Object:
        self.show(self.index)
        return self.state.as_tuple()

    def shown(self) -> Object:
        """Return the current object as a user gets it."""
        self.show(self.index)
        return self.state.as_object()

    def object_at(self, place: int) -> Object:
        try:
            self.show(place)
            obj = self.state.as_tuple()
            self.refresh()
        finally:
            self.refresh()  # in case Ctrl-C fell in the first
        return obj

    def go(self, place: int, show: bool) -> int:
        """Move to a place on the tape. If `show`, the state goes along."""
        try:
            if show or self.watched:
                self.show(place)
            self.check_signals()
            self.index = place
        finally:
            self.refresh()
        return 0

    def show(self, place: int) -> int:
        """Bring the state to a place: from where it is, or from the anchor if that is nearer."""
        state, version = self.state, self.version
        if state.place == place:
            return 0
        if not self.low <= state.place <= self.high or (
            _distance(place, state.place) > _distance(place, self.anchor_place) + state.width + 1
        ):
            state.load(self.anchor, self.anchor_place)
            self.check_unmoved(version)
        state.follow(self.ring, place)
        return self.check_unmoved(version)

    def watch(self) -> int:
        self.show(self.index)
        self.version += not self.watched
        self.watched = True
        return 0

    def refresh(self) -> int:
        return self.show(self.index) if self.watched else 0

    # Reading ahead

    def room(self, direction: int) -> int:
        """Return how many steps lie ready in a direction."""
        return self.high - self.index if direction > 0 else self.index - self.low

    def between(self, low: int, high: int) -> Array:
        """Return a copy of the changes from one place to another."""
        changes: Array = self.ring.array[np.arange(low, high) & self.ring.mask]
        return changes

    def ahead(self, most: int) -> Array:
        """Return a copy of the next changes on the tape."""
        return self.between(self.index, self.index + min(most, self.room(1)))

    def allowed(self, lap: LapCounter) -> int:
        """Ask a lap for more steps. There must be one ready."""
        return lap.more(self.current(), self.seeks, self.steps(), self.ahead)

    def reserve(self, k: int, direction: int) -> int:
        """Have `k` steps ready in a direction. Return how many are: fewer only at an end."""
        while self.room(direction) < k and self.extend(k - self.room(direction), direction):
            pass
        return min(k, self.room(direction))

    def extend(self, k: int, direction: int) -> bool:
        """Read some more changes, perhaps `k`. Return False if the code ends here."""
        walker = self.take_walker(direction)
        form, version = self.form, self.version
        if type(walker) is walkers.Limited and not walker.left:
            self.walker = walker
            return False
        size, self.read_size = self.read_size, 1  # it stays 1 if the read fails
        k = max(k, size)
        # Keep at least as much behind as lies ahead, for stepping to and fro.
        capacity = self.ring.mask + 1
        while capacity < 2 * (self.room(direction) + k):
            capacity *= 2
        if capacity > self.ring.mask + 1:
            self.grow(capacity)
        if direction > 0:
            at = self.high & self.ring.mask
            k = min(k, capacity - at)
            self.low = max(self.low, self.high + k - capacity)
        else:
            at = ((self.low - 1) & self.ring.mask) + 1
            k = min(k, at)
            self.high = min(self.high, self.low - k + capacity)
        scratch = np.empty((k, form.arity) if form.shape else k, form.dtype)
        block = self.fill(walker, scratch)
        if made := len(block):
            if direction < 0:
                at, block = at - made, form.inverses(block[::-1])
            end, obj = self.anchor_place + direction * made, walker.current()
            self.check_unmoved(version)
            self.ring.write(at, made, block)
            low, high = min(self.low, end), max(self.high, end)
            self.low, self.high, self.anchor_place, self.anchor = low, high, end, obj
        self.walker = walker
        if size < SHORT_READ or (size < self.long_read and not getattr(walker, "_slow", False)):
            size *= 2
        self.read_size = size
        self.check_signals()
        return made > 0

    def take_walker(self, direction: int) -> Walker:
        """Return the walker from the end in a direction. The caller stores it again on success."""
        self.check_idle()
        self.version += 1
        version, walker, self.walker = self.version, self.walker, None
        end = self.high if direction > 0 else self.low
        first, self.unread = self.unread, False  # so a read that fails is tried step by step
        if self.anchor_place != end:
            self.anchor, self.anchor_place = self.object_at(end), end
        if walker is None or direction != self.heading:
            self.heading, self.read_size = direction, 1
            start = tuple(self.anchor)  # a pruner's is an array
            walker = walker_from(self.form.code, self.part, start, self.origin + end, direction < 0)
            if direction > 0 and first:
                self.read_size = self.first_read(walker)
        self.check_unmoved(version)
        return walker

    def first_read(self, walker: Walker) -> int:
        """Return how many steps to read from a new walker: one, or all of a short walk."""
        if type(walker) is not walkers.Limited or walker._slow or self.origin:
            return 1
        return walker.left if 0 < walker.left < SHORT_WALK // (self.form.width + 8) else 1

    def fill(self, walker: Walker, out: Array) -> Array:
        """Have a walker write to `out`, and return the changes that it made, as cells."""
        asked = len(out)
        try:
            self.reading = True
            made = walker.fill(out[:])  # a view, which it cannot resize, and may reshape
        finally:
            self.reading = False
        if type(made) is not int or not made == asked == len(out):
            out = out[: walkers.checked_count(self.form.code, made, asked)]
        return self.form.as_cells(out)

    def check_signals(self) -> int:
        """Run the handlers of pending signals, which compiled code does not do by itself."""
        if cython.compiled:
            index, reading, self.reading = self.index, self.reading, True
            try:
                PyErr_CheckSignals()
            finally:
                self.reading = reading
            if self.index != index:
                raise CombgenError(REENTERED)
        return 0

    def check_idle(self) -> int:
        if self.reading:
            raise CombgenError(REENTERED)
        return 0

    def check_unmoved(self, version: int) -> int:
        if self.version != version:
            self.state.place = NOWHERE
            raise CombgenError(REENTERED)
        return 0

    # Many steps at once: all of them, or none

    def read(self, out: Array) -> int:
        """Move on by `len(out)` changes, copied to `out`; return how many there were."""
        k, form = len(out), self.form
        # A long batch is written in place, which costs the object at its end.
        is_short = k < max(self.long_read, min(32 * form.width, BATCH_READ))
        if is_short and self.room(1) < k and self.long_read <= self.read_size and self.heading > 0:
            self.extend(BATCH_READ, 1)
        made = self.reserve(k, 1) if is_short else min(k, self.room(1))
        if form.cell_dtype is form.dtype:
            self.ring.copy_to(out, self.index, made)
        else:
            out[:made] = self.between(self.index, self.index + made)
        if made == k or is_short:
            self.go(self.index + made, False)
            return made
        walker = self.take_walker(1)  # the rest goes straight to `out`
        while made < k:
            part = out[made : made + walkers.SLICE]
            if part.dtype != form.dtype:
                part = np.empty(part.shape, form.dtype)[:]  # whose shape the walker cannot reach
            cells = self.fill(walker, part)
            more = len(cells)
            Changes(form, cells).check(0, more)
            if form.cell_dtype is not form.dtype:
                out[made : made + more] = cells
            made += more
            if more < len(part):
                break
            self.check_signals()
        self.jump(walker, made)
        return made

    def read_rows(self, out: Array) -> int:
        """Move on by `len(out)` objects, written to `out`; return how many there were."""
        made = self.reserve(len(out), 1)
        start, version = self.index, self.version
        self.show(start)
        self.state.replay(self.ring, out[:made])
        self.check_unmoved(version)
        self.index = start + made
        return made

    def skip(self, k: int, direction: int) -> int:
        """Move by `k` steps in a direction; return how many there were."""
        if k <= self.room(direction) + SHORT_READ:
            near = self.reserve(k, direction)
            self.go(self.index + direction * near, False)
            return near
        walker, near = self.take_walker(direction), self.room(direction)
        try:
            self.reading = True
            made = near + walkers.skip(self.form.code, walker, k - near)
        finally:
            self.reading = False
        self.jump(walker, direction * made)
        return made

    def jump(self, walker: Walker, steps: int) -> int:
        """Catch up with a walker that has gone on, to `steps` from the cursor's place."""
        obj = walker.current()
        self.check_signals()
        self.restart(obj, self.steps() + steps)
        self.walker = walker
        return 0


def _distance(a: int, b: int) -> int:
    return max(a - b, b - a)  # for `abs`, Cython would make Python ints
