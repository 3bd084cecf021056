# cython: infer_types=True, cdivision=True
"""The compiled test: what is spare in each knapsack, and which elements are barred."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from combgen import Object
from combgen.closed_stepper import ClosedStepper
from combgen_constrained_subsets._constraints import TAIL

if TYPE_CHECKING:
    cython: Any
else:
    try:
        import cython
    except ImportError:
        from types import SimpleNamespace

        globals()["cython"] = SimpleNamespace(compiled=False)


class Packer(ClosedStepper):
    """A push or a pop costs the element's conflicts. A search skips from one element that is too
    heavy to the next that is lighter."""

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        constraints = code._constraints
        self.tables, self.rows = constraints.tables, len(constraints.knapsacks)
        self.rivals, self.rivals_at = self.table("rivals"), self.table("rivals_at")
        self.weights, self.after = self.table("weights"), self.table("after")
        self.next_lighter = self.table("next_lighter")
        self.last_lighter = self.table("last_lighter")
        self.tail_rivals, self.tail = self.table("tail_rivals"), TAIL
        self.radix = 2 ** ((62 - TAIL) // max(len(constraints.knapsacks), 1))
        self.spare = self.ints(self.rows)
        for row in range(self.rows):
            self.spare[row] = constraints.knapsacks[row].limit
        self.bars = self.ints(code.n)  # how many of the chosen are in conflict with each element
        self.tail_bars = self.ints(code.n + 1)  # for each depth, the barred of the tail, as bits
        ClosedStepper.__init__(self, code, start, backward)

    def table(self, name: str) -> Any:
        """Return one of the code's tables as a work array, without copying it."""
        if cython.compiled:
            address = self.tables[name].buffer_info()[0]
            return cython.cast(cython.p_longlong, address)
        else:  # noqa: RET505 (Cython must drop this branch)
            return self.tables[name]

    def push(self, element: int) -> None:
        for i in range(self.rivals_at[element], self.rivals_at[element + 1]):
            self.bars[self.rivals[i]] += 1
        for row in range(self.rows):
            self.spare[row] -= self.weights[row * self.width + element]
        self.tail_bars[self.depth + 1] = self.tail_bars[self.depth] | self.tail_rivals[element]

    def pop(self, element: int) -> None:
        for i in range(self.rivals_at[element], self.rivals_at[element + 1]):
            self.bars[self.rivals[i]] -= 1
        for row in range(self.rows):
            self.spare[row] += self.weights[row * self.width + element]

    def lowest(self, start: int) -> int:
        while start < self.width:
            at = self.too_heavy(start)
            if at < 0 and not self.bars[start]:
                return start
            start = start + 1 if at < 0 else self.next_lighter[at]
        return -1

    def highest(self, start: int, stop: int) -> int:
        element = stop - 1
        while element >= start:
            at = self.too_heavy(element)
            if at < 0 and not self.bars[element]:
                return element
            element = element - 1 if at < 0 else self.last_lighter[at]
        return -1

    def too_heavy(self, element: int) -> int:
        """Return the index of a weight of this element for which there is no room, or -1."""
        for row in range(self.rows):
            at = row * self.width + element
            if self.weights[at] > self.spare[row]:
                return at
        return -1

    def sweep_key(self) -> int:
        """The later elements that are not barred, and what is spare wherever it could run out."""
        last = self.chosen[self.depth - 1]
        later = self.width - 1 - last
        if not 1 < later <= self.tail:
            return -1
        key = ((1 << later) - 1) & ~self.tail_bars[self.depth]
        for row in range(self.rows):
            ample = self.spare[row] >= self.after[row * self.width + last]
            digit = 0 if ample else self.spare[row] + 1
            if digit >= self.radix:
                return -1
            key = key * self.radix + digit
        return key
