# cython: infer_types=True, cdivision=True
"""The step rule of every `combgen.ClosedCode`, which leaves the test to a subclass."""

from __future__ import annotations

from typing import Any

from combgen._protocols import Object
from combgen.stepper import Stepper

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

__all__ = ["ClosedStepper"]


class ClosedStepper(Stepper):
    """The order of a `combgen.ClosedCode`, for a test that is compiled.

    The members form a tree, in which a set's parent lacks its largest element. The walk goes
    depth first, and visits a set of even size before its children and one of odd size after
    them. So a step is at most three pushes and pops, and a test can keep its state on a stack.

    A subclass is written as any `Stepper` is, but supplies `joins` in place of `step`. The set
    so far is the first `depth` entries of `chosen`, ascending. The other hooks are optional.
    If `__init__` raises OverflowError, the code falls back on its `admits`.

    Args:
        code: The code to walk.
        start: The object to rest on at first.
        backward: Whether to go towards `code.first`.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        width = code.width
        self._mirrored, self._lists_empty = code.mirrored, code.lists_empty
        self.chosen, self.depth = self.ints(width + 1), 0
        # The set to halt on, if there is one, and how many of `chosen` are its first elements.
        self._goal, self._goal_depth, self._shared = self.ints(width + 1), -1, 0
        Stepper.__init__(self, code, start, backward)

    # What a subclass supplies

    def joins(self, element: int) -> bool:
        """Tell whether an element that is larger than all the chosen may join them."""
        return True

    def push(self, element: int) -> None:
        """Take note of an element that is about to join. `depth` does not count it yet."""

    def pop(self, element: int) -> None:
        """Take note that the largest element has left. `depth` no longer counts it."""

    def lowest(self, start: int) -> int:
        """Return the least element from `start` on that may join, or -1."""
        while start < self.width:
            if self.joins(start):
                return start
            start += 1
        return -1

    def highest(self, start: int, stop: int) -> int:
        """Return the greatest element in `range(start, stop)` that may join, or -1."""
        while start < stop:
            stop -= 1
            if self.joins(stop):
                return stop
        return -1

    def sweep(self, start: int, goal: int) -> int:
        """Emit many steps that alter only the last `tail` elements, and return the set reached.

        It is called only if `tail` is set, to at most 62. The three sets are of those elements,
        with bit 0 for the least; `chosen` holds just the others meanwhile. Stop at `goal`, or
        when there is no `room`, or sooner.
        """
        return start

    if not cython.compiled:  # compiled, every attribute starts out empty
        tail = 0

    # The order

    def settle(self) -> None:
        while self.depth:
            self.depth -= 1
            self.pop(self.chosen[self.depth])
        self._shared = 0
        for element in range(self.width):
            if self.state[self._place(element)]:
                self._add(element)

    def step(self) -> bool:
        if self.room >= 16 and self._next_element() > self.width - self.tail and self._sweep():
            return True
        a = b = c = -1  # the elements that are flipped
        if not (self._leads() or self.depth):  # backwards from the empty set
            a = self._add(self.lowest(0))
        else:
            if not self._leads():
                a = self._drop()
            found = self.highest(self._next_element(), self.width if a < 0 else a)
            if found < 0 and not (self.depth or self._lists_empty):
                found = self.highest(0, self.width)
            if found >= 0:
                b = self._add(found)
                c = self._add(self.lowest(found + 1))
            elif self.depth:
                b = self._drop()
                c = self._add(self.lowest(b + 1))
                if not (self.depth or self._lists_empty):
                    c = self._add(self.lowest(0))
        if not self._emit_flips(a, b, c):
            return False
        if self._shared == self.depth == self._goal_depth:
            self.halt()
        return True

    def end_run(self, position: int) -> bool:
        """Go to the last object that agrees with this one from the slow end through `position`."""
        element = self._place(position)
        while self._next_element() > element + 1:
            self._drop()
        if self._leads():
            self._add(self.lowest(element + 1))
        return True

    def _halt_on(self, obj: Object) -> ClosedStepper:
        """Make the walk end when it next steps to a member."""
        elements = [element for element in range(self.width) if obj[self._place(element)]]
        for i, element in enumerate([*elements, -1]):
            self._goal[i] = element
        self._goal_depth = len(elements)
        self.settle()
        return self

    def _place(self, element: int) -> int:
        return self.width - 1 - element if self._mirrored and element >= 0 else element

    def _leads(self) -> bool:
        """Tell whether the set comes before its children, which then come largest first."""
        return (self.depth & 1) == self.backward

    def _next_element(self) -> int:
        return self.chosen[self.depth - 1] + 1 if self.depth else 0

    def _add(self, element: int) -> int:
        """Add an element, unless it is -1, and return it."""
        if element >= 0:
            self.push(element)
            if self._shared == self.depth < self._goal_depth and self._goal[self.depth] == element:
                self._shared += 1
            self.chosen[self.depth], self.state[self._place(element)] = element, 1
            self.depth += 1
        return element

    def _drop(self) -> int:
        self.depth -= 1
        element = self.chosen[self.depth]
        self.state[self._place(element)], self._shared = 0, min(self._shared, self.depth)
        self.pop(element)
        return element

    def _emit_flips(self, a: int, b: int, c: int) -> bool:
        """Emit the places of these elements, unless nothing is left. A pair of equals cancels."""
        none = self.width
        a = none if a < 0 else self._place(a)
        b = none if b < 0 else self._place(b)
        c = none if c < 0 else self._place(c)
        a, b = min(a, b), max(a, b)
        b, c = min(b, c), max(b, c)
        a, b = min(a, b), max(a, b)
        if b == c:
            b = c = none
        elif a == b:
            a, b, c = c, none, none
        if a == none:
            return False
        self.emit(a, -1 if b == none else b, -1 if c == none else c)
        return True

    def _sweep(self) -> bool:
        """Let `sweep` make its steps. Tell whether it has made some, and no more can follow."""
        head, start, goal = self.width - self.tail, 0, -1
        one = 1  # of 64 bits
        while self._next_element() > head:
            start |= one << (self._drop() - head)
        if (
            self._shared == self.depth <= self._goal_depth
            and not 0 <= self._goal[self.depth] < head
        ):
            goal = 0
            for i in range(self.depth, self._goal_depth):
                goal |= one << (self._goal[i] - head)
        reached = self.sweep(start, goal) if self.depth or self._lists_empty else start
        rest, element = reached, head
        while rest:
            if rest & 1:
                self._add(element)
            rest, element = rest >> 1, element + 1
        if start != reached == goal:
            self.halt()
            return True
        return not self.room


class AdmitsStepper(ClosedStepper):
    """The rule whose test is the code's own `admits`. Its caller must look for errors."""

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        self._admits, self._stale = code.admits, True
        self._error: BaseException | None = None
        ClosedStepper.__init__(self, code, start, backward)

    def joins(self, element: int) -> bool:
        with cython.gil:
            return self._ask(element)

    def push(self, element: int) -> None:
        self._stale = True

    def pop(self, element: int) -> None:
        self._stale = True

    def end_run_for_python(self, position: int) -> bool:
        return self.end_run(position)

    def raise_from(self, start: Object) -> None:
        """If `admits` has raised, go back to `start` and raise that."""
        error, self._error = self._error, None
        if error is not None:
            self._rest_on(start)
            raise error

    def _ask(self, element: int) -> bool:
        """A step cannot raise, so an error is kept until the step is over."""
        if self._error is not None:
            return False
        try:
            if self._stale:
                self._members = tuple([self.chosen[i] for i in range(self.depth)])
                self._stale = False
            return bool(self._admits(self._members, element))
        except BaseException as error:
            self._error = error
            self.halt()
            return False
