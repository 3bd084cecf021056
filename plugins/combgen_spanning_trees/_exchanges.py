"""The order of the spanning trees.

A *tour* lists all trees that agree with a tree A outside some free edges, from A to a
neighbour B = A - e + f. It is a tour of the trees with e, one exchange, and a tour of
the trees without e. Both ends of both halves are known before either is walked, so a
seek just descends into the half that holds its tree.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from combgen import Object

Exchange: TypeAlias = tuple[int, int]  # the edge removed, and the edge added
# An exchange, and the mask of the free edges of a tour with it as ends; or 0 for itself.
Task: TypeAlias = tuple[Exchange, int]


class _Tree:
    """A spanning tree as a mask, with the path in it of each other edge."""

    def __init__(self, edges: Object, cycles: dict[int, int]) -> None:
        self.mask = _mask(edges)
        self.cycles = dict(cycles)

    def exchange(self, removed: int, added: int) -> None:
        cycles, bit = self.cycles, 1 << removed
        cycle = cycles.pop(added) | 1 << added
        for edge, path in cycles.items():
            if path & bit:
                cycles[edge] = path ^ cycle
        cycles[removed] = cycle ^ bit
        self.mask ^= bit | 1 << added

    def halves(
        self, e: int, f: int, free: int
    ) -> tuple[Exchange | None, Exchange, Exchange | None]:
        """Divide the tour that starts here: the ends of each half, and the step between.

        None is a half with only one tree. Each case is a way round the trees of the two
        cycles that f and another edge g close.
        """
        rest = free & ~(1 << e)
        of_f, twin = self.cycles[f] & rest, None
        others = free & ~self.mask & ~(1 << f)
        while others:
            g = _lowest(others)
            others &= others - 1
            of_g = self.cycles[g] & free
            meets_e = of_g >> e & 1
            if apart := of_g & rest & ~(of_f if meets_e else 0):
                a = _lowest(apart)
                return (a, g), (e, f), (g, a)
            if of_g & rest:  # g's path is a part of f's, with e in it
                a = _lowest(of_g & rest)
                return (a, g), (e, a), (g, f)
            if meets_e and of_f:  # g is parallel to e
                a = _lowest(of_f)
                return (a, f), (e, g), (g, a)
            if meets_e and twin is None:  # e, f and g are all parallel
                twin = g
        if twin is not None:
            return None, (e, twin), (twin, f)
        if of_f:
            a = _lowest(of_f)
            return (a, f), (e, a), None
        return None, (e, f), None


def steps(
    first: Object, cycles: dict[int, int], start: Object, backward: bool
) -> Iterator[Exchange]:
    """Yield the exchanges from `start`, round and round. `cycles` are those of `first`."""
    if not cycles:
        return
    tree, f = _Tree(first, cycles), min(cycles)
    e = _lowest(cycles[f])
    whole, closing = ((e, f), tree.mask | _mask(tuple(cycles))), ((f, e), 0)
    todo = [closing, *_seek(tree, whole, _mask(start), backward)]
    while True:
        (e, f), free = todo.pop()
        if not free:
            removed, added = (f, e) if backward else (e, f)
            tree.exchange(removed, added)
            yield removed, added
            todo = todo or [closing, whole]
            continue
        if backward:  # a tour is divided at its start, and this is its end
            tree.exchange(f, e)
        before, between, after = tree.halves(e, f, free)
        if backward:
            tree.exchange(e, f)
            before, after = after, before
        free ^= 1 << e
        if after:
            todo.append((after, free))
        todo.append((between, 0))
        if before:
            todo.append((before, free))


def _seek(tree: _Tree, tour: Task, target: int, backward: bool) -> list[Task]:
    """Move the tree from the start of a tour to the target.

    Return what is left of the tour in this direction, the nearest last.
    """
    todo: list[Task] = []
    ends: Exchange | None
    ends, free = tour
    while ends:
        before, between, after = tree.halves(*ends, free)
        free ^= 1 << ends[0]
        in_second = not target >> ends[0] & 1
        ends, other = (after, before) if in_second else (before, after)
        if in_second == backward:
            todo += [(other, free), (between, 0)] if other else [(between, 0)]
        if in_second:
            for exchange in filter(None, (before, between)):
                tree.exchange(*exchange)
    return todo


def _mask(edges: Object) -> int:
    return sum(1 << edge for edge in edges)


def _lowest(mask: int) -> int:
    return (mask & -mask).bit_length() - 1
