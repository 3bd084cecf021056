# cython: infer_types=True, cdivision=True
"""The step rule of the spanning trees."""

from __future__ import annotations

from typing import Any

from combgen import Object
from combgen.stepper import Stepper
from combgen_spanning_trees._minor import Minor


class TreeStepper(Stepper):
    """A *tour* lists the trees of a minor, from a tree A to its neighbour A - e + f.

    It is a tour of the trees with e, one exchange, and a tour of the trees without e. Both ends
    of both halves are known before either is walked, so a seek just descends into the half that
    holds its tree. The halving stops at a *run*: a minor that is one ring of edges, or one
    bundle of parallel edges, apart from loops and bridges.

    The walker is in `depth` nested tours. Each has a *plan* of three exchanges, (removed, added):
    from end to end of its first half, between the halves, and from end to end of the second.
    Whichever way the walker goes, `minor` has the first tree of the innermost tour.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        edges, graph = code.alphabet, code._graph
        self.minor = Minor()
        self.minor.allot(self, edges, len(graph.chords))
        self.minor.read(graph.tree, graph.chords, graph.outline)
        self.has_steps = len(graph.chords) > 0
        self.inside = self.ints(edges)  # for each edge, whether the walker's tree has it
        self.run = self.ints(edges)
        self.plans = self.ints(6 * edges)
        self.in_second = self.ints(edges)
        self.deletions = self.ints(edges)  # how many the minor had before that second half
        self.depth = 0
        Stepper.__init__(self, code, start, backward)

    def settle(self) -> None:
        if not self.has_steps:
            return
        for i in range(self.width):
            self.inside[self.state[i]] = 1
        self.begin()
        while self.divide():
            self.enter(not self.inside[self.e])
        self.list_run()
        while self.place != self.last_place and self.inside[self.run[self.place]] == self.is_ring:
            self.place += self.way

    def current(self) -> Object:
        self.check_idle()
        if not self.has_steps:
            return tuple([self.state[i] for i in range(self.width)])
        return tuple([edge for edge in range(self.minor.end) if self.inside[edge]])

    def step(self) -> bool:
        if not self.has_steps:
            return False
        if self.place == self.last_place:
            self.next_run()
            return True
        here, there = self.run[self.place], self.run[self.place + self.way]
        self.place += self.way
        if self.is_ring:
            self.swap(there, here, False)
        else:
            self.swap(here, there, False)
        return True

    def next_run(self) -> None:
        """Step over to the other half of the nearest tour that has one left, or round the end."""
        while self.depth and self.in_second[self.depth - 1] != self.backward:
            self.leave()
        if self.depth:
            self.leave()
            at = 6 * self.depth
            self.swap(self.plans[at + 2], self.plans[at + 3], self.backward)
            self.enter(not self.backward)
        else:
            self.begin()
            self.swap(self.f, self.e, self.backward)
        while self.divide():
            self.enter(self.backward)
        self.list_run()

    def swap(self, removed: int, added: int, undo: bool) -> None:
        if undo:
            removed, added = added, removed
        self.inside[removed], self.inside[added] = 0, 1
        self.emit(removed, added)

    # The order

    def begin(self) -> None:
        """Choose the ends of the whole tour."""
        self.f = self.minor.after[self.minor.end]
        self.e = self.minor.lowest(self.f)

    def divide(self) -> bool:
        """Plan the halves of the tour, or return False if it is a run.

        Each case is a way round the trees of the two cycles that f and another chord g close.
        """
        e, f, planned = self.e, self.f, False
        self.minor.toggle(e)  # so that no lowest branch is e
        of_f, g = self.minor.lowest(f), self.minor.after[self.minor.end]
        while g != self.minor.end and not planned:
            if g != f:
                of_g, meets_e = self.minor.lowest(g), self.minor.meets(g, e)
                apart = self.minor.lowest_apart(g, f) if meets_e and of_g >= 0 else of_g
                if apart >= 0:
                    planned = self.plan(apart, g, e, f, g, apart)
                elif of_g >= 0:  # g's path is a part of f's, with e in it
                    planned = self.plan(of_g, g, e, of_g, g, f)
                elif meets_e and of_f >= 0:  # g is parallel to e
                    planned = self.plan(of_f, f, e, g, g, of_f)
            g = self.minor.after[g]
        self.minor.toggle(e)
        return planned

    def list_run(self) -> None:
        """List e, the other edges in order, and f, and stand at the end where the walker enters.

        A tree of a bundle has one of these, from e to f. A tree of a ring lacks one, from f to e.
        """
        self.run[0] = self.e
        self.minor.toggle(self.e)
        last = self.minor.list_branches(self.f, self.run, 1)
        self.minor.toggle(self.e)
        self.is_ring = last > 1
        g = self.minor.after[self.minor.end]
        while g != self.minor.end and not self.is_ring:
            if g != self.f and self.minor.meets(g, self.e):
                self.run[last] = g
                last += 1
            g = self.minor.after[g]
        self.run[last] = self.f
        if self.is_ring == self.backward:
            self.place, self.last_place, self.way = 0, last, 1
        else:
            self.place, self.last_place, self.way = last, 0, -1

    # The nest of tours

    def plan(self, out1: int, in1: int, out2: int, in2: int, out3: int, in3: int) -> bool:
        plans, at = self.plans, 6 * self.depth
        plans[at], plans[at + 1], plans[at + 2] = out1, in1, out2
        plans[at + 3], plans[at + 4], plans[at + 5] = in2, out3, in3
        return True

    def enter(self, second: bool) -> None:
        """Go into a half of the tour just planned: with e contracted, or with e deleted."""
        plans, at = self.plans, 6 * self.depth
        if second:
            self.deletions[self.depth] = self.minor.deletions
            if self.depth and not self.in_second[self.depth - 1]:
                self.minor.delete_loops()  # which contractions made, and which slow an exchange
            self.minor.exchange(plans[at], plans[at + 1])
            self.minor.exchange(plans[at + 2], plans[at + 3])
            self.minor.delete(plans[at + 2])
            self.e, self.f = plans[at + 4], plans[at + 5]
        else:
            self.minor.toggle(plans[at + 2])
            self.e, self.f = plans[at], plans[at + 1]
        self.in_second[self.depth] = second
        self.depth += 1

    def leave(self) -> None:
        """Undo `enter`."""
        self.depth -= 1
        plans, at = self.plans, 6 * self.depth
        if self.in_second[self.depth]:
            self.minor.restore(self.minor.deletions - 1)
            self.minor.exchange(plans[at + 3], plans[at + 2])
            self.minor.exchange(plans[at + 1], plans[at])
            self.minor.restore(self.deletions[self.depth])
        else:
            self.minor.toggle(plans[at + 2])
