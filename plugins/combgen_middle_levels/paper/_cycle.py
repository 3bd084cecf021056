"""HamCycleNext and HamCycle: the paths of two half cubes, joined through the last bit."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from combgen import Object, integer
from combgen_middle_levels._endless import endless
from combgen_middle_levels.paper._flips import CANONICAL, NO_FLIPS, FlipRule, is_flip_vertex
from combgen_middle_levels.paper._lattice import LatticePath, Window
from combgen_middle_levels.paper._paths import position_to_flip
from combgen_middle_levels.paper._words import Bits, heights, vertex


class Walk:
    """A vertex of the cycle, with the flip decision and the counters kept between steps."""

    def __init__(
        self, n: int, x: Bits, rule: FlipRule = CANONICAL, flip: bool | None = None
    ) -> None:
        self._n = n = integer("n", n, 1)
        *front, self._last_bit = vertex(x, 2 * n + 1, n)
        self._path = LatticePath(front)
        self._rule = rule
        self.flip = self._decide() if flip is None else flip

    @property
    def vertex(self) -> Object:
        return (*self._path.bits, self._last_bit)

    def next(self) -> int:
        """Make the step of HamCycleNext, and return the position flipped."""
        x = Window(self._path)
        if x.is_first() if self._last_bit else x.is_last():
            self.flip = False
            return self._cross()
        if not self._last_bit and x.is_first():
            self.flip = is_flip_vertex(self._n, self._path.bits, self._rule)
        return self._follow(x, forward=True)

    def prev(self) -> int:
        """Undo a step of HamCycleNext, and return the position flipped."""
        x = Window(self._path)
        if x.is_last() if self._last_bit else x.is_first():
            position = self._cross()
            self.flip = self._decide()
            return position
        return self._follow(x, forward=False)

    def _cross(self) -> int:
        self._last_bit ^= 1
        return 2 * self._n

    def _follow(self, x: Window, *, forward: bool) -> int:
        if self._last_bit:
            x.rev()
            position = position_to_flip(self._n, self._n, x, not forward, flip=False)
        else:
            position = position_to_flip(self._n, self._n, x, forward, self.flip)
        self._path.flip(position)
        return position

    def _decide(self) -> bool:
        """Go back to the path's first vertex and ask there, as HamCycle does. O(n^2)."""
        if self._last_bit:
            return False
        y = LatticePath(self._path.bits)
        while not (window := Window(y)).is_first():
            y.flip(position_to_flip(self._n, self._n, window, forward=False, flip=False))
        return is_flip_vertex(self._n, y.bits, self._rule)


def ham_cycle_next(n: int, x: Bits, flip: bool, rule: FlipRule = CANONICAL) -> tuple[Object, bool]:
    """Return the vertex after x, and the value of `flip` to pass with it."""
    walk = Walk(n, x, rule, flip)
    walk.next()
    return walk.vertex, walk.flip


def ham_cycle_prev(n: int, x: Bits, flip: bool, rule: FlipRule = CANONICAL) -> tuple[Object, bool]:
    """Return the vertex before x, and the value of `flip` to pass with it."""
    walk = Walk(n, x, rule, flip)
    walk.prev()
    return walk.vertex, walk.flip


def ham_cycle(n: int, x: Bits, length: int, rule: FlipRule = CANONICAL) -> Iterator[Object]:
    """Yield the `length` vertices that follow x. O(n^2) to start, then O(n) each."""
    vertices = endless(_vertices(Walk(n, x, rule)))
    return map(lambda _: next(vertices), range(integer("length", length, 0)))  # noqa: C417


def _vertices(walk: Walk) -> Iterator[Object]:
    while True:
        walk.next()
        yield walk.vertex


def two_factor(n: int, rule: FlipRule = NO_FLIPS) -> list[list[Object]]:
    """Return the cycles that a rule gives: with no flips, one for each plane tree.

    The result holds every vertex, so n is at most 11.

    >>> [len(cycle) for cycle in two_factor(3)]
    [28, 42]
    """
    n = integer("n", n, 1, 11)
    cycles: list[list[Object]] = []
    seen: set[Object] = set()
    for ones in combinations(range(2 * n), n):
        start = tuple(int(i in ones) for i in range(2 * n + 1))
        if start not in seen and min(heights(start[:-1])) == 0:
            walk, cycle = Walk(n, start, rule), [start]
            walk.next()
            while walk.vertex != start:
                cycle.append(walk.vertex)
                walk.next()
            cycles.append(cycle)
            seen.update(cycle)
    return cycles
