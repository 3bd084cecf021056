# cython: infer_types=True, cdivision=True
"""The compiled test: what is spare in each knapsack, and which elements are barred."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

from combgen import Array, Object
from combgen.closed_stepper import ClosedStepper
from combgen_constrained_subsets._chunks import tail_of

try:
    import cython
except ImportError:
    globals()["cython"] = SimpleNamespace(compiled=False)


class ConstraintStepper(ClosedStepper):
    """A push or a pop costs the element's conflicts. A search skips from one element that is too
    heavy to the next that is lighter."""

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        constraints = self.constraints = code._constraints
        self.tables, self.rows = constraints.tables, len(constraints.knapsacks)
        self.rivals, self.rivals_at = self.table("rivals"), self.table("rivals_at")
        self.weights = self.table("weights")
        self.next_lighter = self.table("next_lighter")
        self.last_lighter = self.table("last_lighter")
        self.tail_rivals = self.table("tail_rivals")
        self.spare = self.ints(self.rows)
        for row in range(self.rows):
            self.spare[row] = constraints.knapsacks[row].limit
        self.bars = self.ints(code.n)  # how many of the chosen are in conflict with each element
        self.tail_bars = self.ints(code.n + 1)  # for each depth, the barred of the tail, as bits
        ClosedStepper.__init__(self, code, start, backward)

    def fill(self, out: Array) -> int:
        if not self.tail and getattr(out, "size", 0) >= 3 * 256 and self.width >= 5:  # worth it
            self.prepare_to_sweep()
        return ClosedStepper.fill(self, out)

    def prepare_to_sweep(self) -> None:
        self.tables = self.constraints.chunk_tables  # the constraints keep both alive
        self.sets, self.barring = self.table("sets"), self.table("barring")
        self.free, self.loads = self.table("free"), self.table("loads")
        self.sums, self.fitting = self.table("sums"), self.table("fitting")
        self.flips, self.bit_numbers, self.places = self.ints(3 * 96), self.ints(32), self.ints(32)
        self.notes = self.ints(96 * 251)
        tail = tail_of(self.width)
        bit = 1
        for i in range(32):
            self.bit_numbers[_slot(bit)] = i
            self.places[_slot(bit)] = self.width - tail + i - 1 if i else -1
            bit *= 2
        self.chunks, self.tail = tail // 5, tail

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

    # Sweeping the tail, by the tables of `_chunks.py`

    def sweep(self, start: int, goal: int) -> int:
        self.reached, self.goal, self.waiting = start, goal, 0
        self.descend(0, (self.depth & 1) ^ self.backward, 0, self.tail_bars[self.depth], True)
        self.emit_slice(self.flips, 0, self.waiting)
        return self.reached

    def descend(self, chunk: int, odd: int, above: int, barred: int, resumes: bool) -> bool:
        """Visit the sets that have `above` before this chunk. Return False to stop the sweep."""
        at = 64 * chunk + 32 * odd
        allowed = self.allowed(at, barred >> 5 * chunk & 31)
        if resumes:  # pass over the subsets before the one that the chunk has now
            i = 0
            while self.sets[at + i] != self.reached & 31 << 5 * chunk:
                i += 1
            i += chunk + 1 == self.chunks
            allowed = allowed >> i << i
        if chunk + 1 == self.chunks:
            return self.visit(at, allowed, above)
        goes_on = True
        while allowed and goes_on:
            i = at + self.bit_numbers[_slot(allowed & -allowed)]
            allowed &= allowed - 1
            for row in range(self.rows):
                self.spare[row] -= self.loads[64 * self.chunks * row + i]
            goes_on = self.descend(
                chunk + 1, i & 1, above | self.sets[i], barred | self.barring[i], resumes
            )
            for row in range(self.rows):
                self.spare[row] += self.loads[64 * self.chunks * row + i]
            resumes = False
        return goes_on

    def allowed(self, at: int, barred: int) -> int:
        """Return the mask of a chunk's subsets that may join."""
        mask: int = self.free[at + barred]
        sums = self.sums
        for row in range(self.rows):
            i, spare = 64 * self.chunks * row + at, self.spare[row]
            i += 8 * ((sums[i + 8] <= spare) + (sums[i + 16] <= spare) + (sums[i + 24] <= spare))
            i += 2 * ((sums[i + 2] <= spare) + (sums[i + 4] <= spare) + (sums[i + 6] <= spare))
            mask &= self.fitting[i + (sums[i + 1] <= spare)]
        return mask

    def visit(self, at: int, allowed: int, above: int) -> bool:
        """Step to each allowed subset of the last chunk. Return False to stop the sweep."""
        goes_on = True
        copies = self.waiting + 32 < self.room and (
            self.goal < 0 or self.goal & (1 << self.tail - 5) - 1 != above
        )
        while allowed and goes_on:
            self.step_to(above | self.sets[at + self.bit_numbers[_slot(allowed & -allowed)]])
            if copies and allowed & allowed - 1:
                self.copy_rest(at, allowed, above)
                break
            allowed &= allowed - 1
            goes_on = self.waiting < self.room and self.reached != self.goal
        if self.waiting >= 64:
            self.emit_slice(self.flips, 0, self.waiting)
            self.waiting = 0
        return goes_on

    def copy_rest(self, at: int, allowed: int, above: int) -> None:
        """Step from the first allowed subset to the last, as a note has it if there is one.

        A note is 96 ints: its key, the last subset, the number of steps, and their changes.
        """
        key, notes, flips, start = 2 * allowed + (at >> 5 & 1), self.notes, self.flips, self.waiting
        note = 96 * (key % 251)
        if notes[note] == key:
            self.reached, self.waiting = above | notes[note + 1], start + notes[note + 2]
            for i in range(3 * notes[note + 2]):
                flips[3 * start + i] = notes[note + 3 + i]
            return
        allowed &= allowed - 1
        while allowed:
            self.step_to(above | self.sets[at + self.bit_numbers[_slot(allowed & -allowed)]])
            allowed &= allowed - 1
        notes[note], notes[note + 1] = key, self.reached ^ above
        notes[note + 2] = self.waiting - start
        for i in range(3 * notes[note + 2]):
            notes[note + 3 + i] = flips[3 * start + i]

    def step_to(self, following: int) -> None:
        three, at = 2 * (following ^ self.reached), 3 * self.waiting  # bit 0 is kept for none
        two = three & three - 1
        one = two & two - 1
        self.flips[at] = self.places[_slot(three ^ two)]
        self.flips[at + 1] = self.places[_slot(two ^ one)]
        self.flips[at + 2] = self.places[_slot(one)]
        self.reached, self.waiting = following, self.waiting + 1


def _slot(bit: int) -> int:
    """Hash the 32 powers of two to 0 to 31, by a de Bruijn sequence. 0 goes where 1 does."""
    return bit * 0x077CB531 >> 27 & 31
