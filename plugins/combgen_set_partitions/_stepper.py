# cython: infer_types=True, cdivision=True
"""The step rule of set partitions. `SetPartitions` defines the lists L(size, blocks, kind)."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import RankedStepper


class Sublists(RankedStepper):
    """Move on to the next part of the innermost list that has one.

    The first `size` entries are going through L(size, blocks[size], kind[size]). Its parts are
    named by the `choice` made for the last of them: `blocks` if it is alone, else its block.
    `way` is what a step adds to the choice, so -1 is forwards. Lists of a size below `inner`
    have no more to come, and nothing is kept about them.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        n, self.final_blocks = code.n, code._block_counts[0 if backward else -1]
        self.blocks, self.kind = self.ints(n + 1), self.ints(n + 1)
        self.choice, self.way = self.ints(n + 1), self.ints(n + 1)
        # For `copy_list`: in which fill each list last began, and where in it it began and ended.
        self.fills, self.most_spares = 0, min(10, n - code._block_counts[0])
        notes = 4 * self.most_spares * code.alphabet
        self.fill_of, self.began, self.ended = self.ints(notes), self.ints(notes), self.ints(notes)
        RankedStepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        blocks, self.inner = 0, 1
        for size in range(1, self.width + 1):
            self.choice[size] = self.state[size - 1]
            if self.choice[size] == blocks:
                blocks += 1
                self.choice[size] = blocks
            if blocks in (1, size):
                self.inner = size + 1
        self.start_outermost(blocks)
        for size in range(self.width, self.inner, -1):
            self.start_part(size)

    def step(self) -> bool:
        if not self.made:
            self.fills += 1
        for size in range(self.inner, self.width + 1):
            blocks, way = self.blocks[size], self.way[size]
            if 0 <= self.choice[size] + way <= blocks:
                if max(self.choice[size], self.choice[size] + way) < blocks:
                    self.move(size - 1, way)
                else:  # another entry leaves block 0 for the last block, or goes back
                    other = blocks - 1 if (blocks + self.kind[size]) & 1 else size - 2
                    self.move(other, -way * (blocks - 1))
                self.choice[size] += way
                self.start_part(size)
                self.descend(size - 1)
                return True
            self.ended[self.note(size)] = self.made
        blocks = self.blocks[self.width]
        if blocks == self.final_blocks:
            return False
        self.move(self.width - 1, 1 - blocks if self.backward else blocks)
        self.start_outermost(blocks - 1 if self.backward else blocks + 1)
        self.descend(self.width)
        return True

    def move(self, element: int, amount: int) -> None:
        self.state[element] += amount
        self.emit(element, amount)

    def start_outermost(self, blocks: int) -> None:
        self.blocks[self.width], self.kind[self.width] = blocks, 0
        self.way[self.width] = 1 if self.backward else -1

    def start_part(self, size: int) -> None:
        """Work out the list that the choice at this size leaves to the entries before it."""
        blocks, way = self.blocks[size], self.way[size]
        odd = (self.choice[size] + self.kind[size]) & 1
        if self.choice[size] == blocks:
            self.blocks[size - 1], self.kind[size - 1], self.way[size - 1] = blocks - 1, odd, way
        else:
            self.blocks[size - 1], self.kind[size - 1] = blocks, 1
            self.way[size - 1] = way if odd else -way

    def descend(self, size: int) -> None:
        """A list of this size has just begun, and so have those within it."""
        while 1 < self.blocks[size] < size and not self.copy_list(size):
            self.choice[size] = 0 if self.way[size] > 0 else self.blocks[size]
            self.start_part(size)
            size -= 1
        self.inner = size + 1

    def copy_list(self, size: int) -> bool:
        """Make all the steps of a list that has just begun, if this fill has been through it."""
        note = self.note(size)
        if self.fill_of[note] != self.fills:
            self.fill_of[note], self.began[note] = self.fills, self.made
            return False
        steps = self.ended[note] - self.began[note]
        if not note or steps > self.room:
            return False
        self.repeat(self.made - self.began[note], steps)
        self.end_list(size)
        return True

    def note(self, size: int) -> int:
        """Return the number of the list of this size, or 0 if it is too long to need one."""
        spares = size - self.blocks[size]  # elements that are not the first of a block
        if spares > self.most_spares:
            return 0
        shape = (self.blocks[size] - 1) * self.most_spares + spares - 1
        return 4 * shape + 2 * self.kind[size] + (1 if self.way[size] > 0 else 0)

    def end_list(self, size: int) -> None:
        """Set the first entries to where their list ends: a run 1, 2, ... among zeros."""
        blocks = self.blocks[size]
        if self.way[size] > 0:
            before = size - blocks
        else:
            before = 0 if self.kind[size] else size - blocks - 1
        for i in range(size):
            self.state[i] = i - before if 0 < i - before < blocks else 0


def count_blocks(obj: Object) -> int:
    """Return the number of blocks, or -1 if they are not numbered by first appearance."""
    blocks = 0
    for block in obj:
        if block > blocks:
            return -1
        if block == blocks:
            blocks += 1
    return blocks
