# cython: infer_types=True, cdivision=True
"""The step rule: a path down through the nested lists of `_lists.py`."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper

try:
    import cython
except ImportError:
    globals()["cython"] = SimpleNamespace(compiled=False)

L, M = 0, 1  # the kinds of list
CASES = 7
_LOW, _SHORT = 8, 21  # in every exception, m and n are below these
_NOTES = 1024
_KIND, _BOUND, _TURNED, _LENGTH, _SUM, _PARTS = 0, 1, 2, 3, 4, 5  # a block's record


def case_of(kind: int, m: int, n: int) -> int:
    """Return which general rule parts a list into blocks, where 2 <= m <= n."""
    if kind == M:
        return 4 if m == 2 else 5 if n <= 3 * m - 2 else 6
    return 0 if m == 2 else 1 if n <= 2 * m - 3 else 2 if n == 2 * m - 2 else 3


def slot_of(kind: int, m: int, n: int) -> int:
    """Return where the table points to a list's own rule, if it may have one, else to its case."""
    if m < _LOW and n < _SHORT:
        return CASES + (kind * _LOW + m) * _SHORT + n
    return case_of(kind, m, n)


def _ints_in(memory: bytes) -> Any:
    if cython.compiled:
        return cython.cast(cython.p_longlong, cython.cast(cython.p_char, memory))
    else:  # noqa: RET505 (Cython must drop this branch)
        return memoryview(memory).cast("q")


class PartitionStepper(RankedStepper):
    """Level d of the path is a list that holds the object, and the block of it that does.

    The list is `kind[d]`(`m[d]`, `n[d]`), its parts stand from position `at[d]` on, and it is
    walked from its end if `turned[d]`. The last level, `depth`, is a leaf: a list L with no part
    above 2, which has more twos with each entry. The object's ones are from `ones` up to `length`.

    A list makes the same changes whenever it comes the same way round, but for their position. So
    each is noted as it ends, and copied if it comes again while its changes are still at hand.

    The object is in `parts`. If the code is `transposed`, its entries are that diagram's columns,
    each with `base` added, and a change is the same at any position.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self.memory = code._table
        self.table = _ints_in(self.memory)
        self.top_kind, self.largest, _ = code._top
        self.total: int = code._top[2]
        self.transposed, self.base = code._columns is not None, code._base
        self.parts = self.ints(self.total + 1)
        levels = self.total + self.largest + 2  # each has a lower m or a lower n than the one above
        self.kind, self.m, self.n = self.ints(levels), self.ints(levels), self.ints(levels)
        self.at, self.turned = self.ints(levels), self.ints(levels)
        self.rule, self.block = self.ints(levels), self.ints(levels)
        self.began = self.ints(levels)  # the clock at the list's near end, or -1
        self.notes = self.ints(4 * _NOTES)  # a hash table of (key, began, steps, at)
        self.clock = self.source = self.target = 0
        RankedStepper.__init__(self, code, start, backward)

    def current(self) -> Object:
        self.check_idle()
        rows = self.length
        for i in range(self.width):
            while self.transposed and rows and self.parts[rows - 1] <= i:
                rows -= 1
            self.state[i] = self.base + rows if self.transposed else self.parts[i]
        return RankedStepper.current(self)

    def settle(self) -> None:
        columns = self.width
        for i in range(self.total):
            while self.transposed and columns and self.state[columns - 1] - self.base <= i:
                columns -= 1
            self.parts[i] = columns if self.transposed else self.state[i]
        self.depth, self.turned[0] = 0, self.backward
        self.open(0, self.top_kind, self.largest, self.total)
        while not self.is_leaf(self.depth):
            self.block[self.depth] = -1
            while self.move(self.depth, 1) and not self.holds_state(self.depth):
                pass
            self.enter(self.depth)
            self.depth += 1
        at = self.ones = self.at[self.depth]
        while self.parts[self.ones] == 2:
            self.ones += 1
        self.length = at + self.n[self.depth] - (self.ones - at)

    def step(self) -> bool:
        if self.sweep_leaf():
            return True
        level = self.depth - 1
        while level >= 0 and not self.move(level, 1 - 2 * self.turned[level]):
            self.take_note(level)
            level -= 1
        if level < 0:
            return False
        self.enter(level)
        self.descend(level + 1, False)
        self.emit(self.source, self.target)
        self.clock += 1
        for d in range(level + 1, self.depth):
            self.began[d] = self.clock
            if self.copy(d):
                break
        return True

    # The path

    def open(self, d: int, kind: int, m: int, n: int) -> None:
        m = min(m, n)
        self.kind[d], self.m[d], self.n[d], self.began[d] = kind, m, n, -1
        if not self.is_leaf(d):
            self.rule[d] = self.table[slot_of(kind, m, n)] or self.table[case_of(kind, m, n)]

    def is_leaf(self, d: int) -> bool:
        return self.m[d] <= 2 and self.kind[d] == L

    def record(self, d: int) -> Any:
        """Return the record of the level's block."""
        start = self.table[self.rule[d] + 1 + self.block[d]]
        if cython.compiled:
            return self.table + start
        else:  # noqa: RET505
            return self.table[start:]

    def rest(self, d: int) -> int:
        """Return what remains after the prefix of the level's block."""
        record = self.record(d)
        rest: int = self.n[d] - record[_LENGTH] * self.m[d] - record[_SUM]
        return rest

    def holds_state(self, d: int) -> bool:
        record, at, m = self.record(d), self.at[d], self.m[d]
        for i in range(record[_LENGTH]):
            if self.parts[at + i] != m + record[_PARTS + i]:
                return False
        at, m = at + record[_LENGTH], m + record[_BOUND]
        if record[_KIND] == M and self.parts[at] == m + 1:
            at, m = at + 1, m - 1  # the others must be below m
        fits: bool = self.parts[at] <= m
        return fits

    def move(self, d: int, way: int) -> bool:
        """Go on to the next block that is not empty, if there is one."""
        while 0 <= self.block[d] + way < self.table[self.rule[d]]:
            self.block[d] += way
            rest = self.rest(d)
            if rest == 0 or (rest > 0 and self.m[d] + self.record(d)[_BOUND] > 0):
                return True
        return False

    def go_to_end(self, d: int, far: bool) -> None:
        last = self.turned[d] != far
        self.block[d] = self.table[self.rule[d]] if last else -1
        self.move(d, -1 if last else 1)

    def enter(self, d: int) -> None:
        """Write the prefix of the level's block, and open its list as the next level."""
        record, m = self.record(d), self.m[d]
        for i in range(record[_LENGTH]):
            self.write(self.at[d] + i, m + record[_PARTS + i])
        self.at[d + 1] = self.at[d] + record[_LENGTH]
        self.turned[d + 1] = self.turned[d] ^ record[_TURNED]
        self.open(d + 1, record[_KIND], m + record[_BOUND], self.rest(d))

    def descend(self, d: int, far: bool) -> None:
        """Go to the near or the far end of the level's list."""
        while not self.is_leaf(d):
            self.go_to_end(d, far)
            self.enter(d)
            d += 1
        twos = self.n[d] // 2 if self.m[d] == 2 and self.turned[d] != far else 0
        ones, length = self.at[d] + twos, self.at[d] + self.n[d] - twos
        for i in range(self.at[d], ones):
            self.write(i, 2)
        for i in range(ones, min(self.ones, length)):
            self.write(i, 1)
        for i in range(max(ones, self.length), length):
            self.write(i, 1)
        for i in range(length, self.length):
            self.write(i, 0)
        self.depth, self.ones, self.length = d, ones, length

    def write(self, i: int, part: int) -> None:
        if part < self.parts[i]:
            self.source = part if self.transposed else i
        if part > self.parts[i]:
            self.target = part - 1 if self.transposed else i
        self.parts[i] = part

    # The leaf

    def entries_behind(self, turned: int) -> int:
        """Return how many of the leaf's entries come before the object, or after it if `turned`."""
        if self.m[self.depth] < 2:
            return 0
        return (self.length - self.ones) // 2 if turned else self.ones - self.at[self.depth]

    def sweep_leaf(self) -> bool:
        """Join the outer ones into twos, or split the twos again, as far as there is room."""
        turned = self.turned[self.depth]
        steps = min(self.entries_behind(1 - turned), self.room)
        if not steps:
            return False
        if self.transposed:
            self.emit_run(steps, turned, 0, 1 - turned, 0)
        elif turned:
            self.emit_run(steps, self.ones - 1, -1, self.length, 1)
        else:
            self.emit_run(steps, self.length - 1, -1, self.ones, 1)
        if turned:
            self.ones, self.length = self.ones - steps, self.length + steps
            for i in range(steps):
                self.parts[self.ones + i], self.parts[self.length - 1 - i] = 1, 1
        else:
            self.ones, self.length = self.ones + steps, self.length - steps
            for i in range(steps):
                self.parts[self.ones - 1 - i], self.parts[self.length + i] = 2, 0
        self.clock += steps
        return True

    # The copies

    def key(self, d: int) -> int:
        return 4 * (self.n[d] * (self.total + 1) + self.m[d]) + 2 * self.kind[d] + self.turned[d]

    def note(self, key: int) -> int:
        return 4 * ((key * 1_327_217_885 >> 21) & (_NOTES - 1))

    def take_note(self, d: int) -> None:
        began = self.began[d]
        if self.clock - self.made <= began < self.clock:
            key = self.key(d)
            i = self.note(key)
            self.notes[i], self.notes[i + 1] = key, began
            self.notes[i + 2], self.notes[i + 3] = self.clock - began, self.at[d]

    def copy(self, d: int) -> bool:
        """Go from the near end of the level's list to its far end, if its changes are at hand."""
        key = self.key(d)
        i = self.note(key)
        distance, steps = self.clock - self.notes[i + 1], self.notes[i + 2]
        if self.notes[i] != key or distance > self.made or steps > self.room:
            return False
        self.repeat(distance, steps)
        if not self.transposed:
            self.shift(steps, self.at[d] - self.notes[i + 3])
        self.clock += steps
        self.descend(d, True)
        return True
