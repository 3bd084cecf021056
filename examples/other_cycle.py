"""A plugin: another Hamilton cycle through the middle levels, from a flip rule of its own.

Of the rootings of a plane tree to which tau_1 applies, the paper flips the least. This rule flips
the greatest, and keeps the paper's tau_2 flips. The flips still form a spanning tree, by the proof
of the paper's Lemma 9. Each plane tree with a thin leaf has one tau_1 flip, to a tree with one leaf
more, so these flips form a forest. In whatever order the thin leaves go, the same tree is left at
the end. So the forest has the paper's components, and the same tau_2 flips join them.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import ClassVar

import attrs

import combgen
from combgen_middle_levels import paper


def is_greatest(tree: combgen.Object) -> bool:
    """Tell whether a tree is the greatest of its rootings in the domain of tau_1."""
    rootings = [tree]
    for _ in tree:
        rootings.append(paper.rot(rootings[-1]))
    return tree == max(filter(paper.tau_1, rootings))


@attrs.frozen
class OtherCycle(combgen.BitCode):
    """A cycle through all strings of 2n+1 bits with n or n+1 ones."""

    name = "other_cycle"
    cyclic = True
    rule: ClassVar = paper.FlipRule(tree_1=is_greatest)

    n: int = combgen.size("Strings have 2n+1 bits.", minimum=1, maximum=1000)

    @property
    def width(self) -> int:
        return 2 * self.n + 1

    @property
    def weights(self) -> range:
        return range(self.n, self.n + 2)

    @property
    def first(self) -> combgen.Object:
        return (1,) * self.n + (0,) * (self.n + 1)

    def steps(self, start: combgen.Object, backward: bool) -> Iterator[int]:
        step = paper.ham_cycle_prev if backward else paper.ham_cycle_next
        x, flip = start, self._is_on_flipped_path(start)
        while True:
            y, flip = step(self.n, x, flip, self.rule)
            yield next(i for i in range(self.width) if x[i] != y[i])
            x = y

    def _is_on_flipped_path(self, vertex: combgen.Object) -> bool:
        """Go back to the first vertex of the path, and ask the rule there."""
        if vertex[-1]:  # only paths with the last bit 0 are flipped
            return False
        x = vertex[:-1]
        with suppress(combgen.ObjectError):  # the first vertex has none before it
            while True:
                x = paper.paths(self.n, self.n, x, "prev")
        return paper.is_flip_vertex(self.n, x, self.rule)


if __name__ == "__main__":
    print(combgen.verify(OtherCycle(n=5)))
