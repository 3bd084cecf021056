"""Binary trees by rotations."""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate
from math import comb
from random import Random
from typing import TypeAlias

import attrs

import combgen
from combgen import Object, ObjectLike
from combgen_binary_trees._items import Nested
from combgen_binary_trees._stepper import Rotations, growth_table, misfit

__all__ = ["BinaryTrees", "Tree"]

Tree: TypeAlias = "tuple[Tree, int, Tree] | None"


@attrs.frozen
class BinaryTrees(combgen.DigitCode):
    """All binary trees with n nodes, one rotation apart.

    >>> code = BinaryTrees(n=3)
    >>> " ".join(map(code.format, code))
    '000 001 002 012 010'
    >>> code.tree("010")
    ((None, 0, None), 1, (None, 2, None))

    Nodes are numbered in order, and entry i is the size of node i's left subtree. The
    change (i, amount) adds to it: if the amount is positive, node i rotates above its
    parent, else below its left child.

    The last node sweeps along the right spine of each tree of the others: up if that has
    an even rank, else down (Lucas, Roelants van Baronaigien and Ruskey, 1993).

    It has no ranks.

    Cost: O(1) a step, amortised, and a seek takes O(n) operations on 2n bits.

    Args:
        n: The number of nodes.
    """

    name = "binary_trees"
    reuse_small_codes = True
    stepper = Rotations
    count_is_quick = True
    item_form = Nested

    n: int = combgen.size("The number of nodes.", maximum=10_000)

    @cached_property
    def bounds(self) -> tuple[int, ...]:
        return tuple(range(1, self.n + 1))

    @cached_property
    def count(self) -> int:
        return comb(2 * self.n, self.n) // (self.n + 1)

    @property
    def count_at_least(self) -> int:
        return self.count if self.n < 64 else 1 << 64

    @property
    def first(self) -> Object:
        return (0,) * self.n

    @property
    def last(self) -> Object:
        # Node i ends at the top if Catalan(i) is odd, which is if i + 1 is a power of 2.
        return tuple(0 if node & (node + 1) else node for node in range(self.n))

    @property
    def cyclic(self) -> bool:
        return self.n in (2, 3)  # in a larger last tree, nodes 1 and 3 both have a left subtree

    def flaw(self, obj: Object) -> str | None:
        if (node := misfit(tuple(obj))) < 0:
            return None
        return f"leaves no tree of {obj[node]} nodes to the left of node {node}"

    def is_step(self, obj: Object, position: int, amount: int) -> bool:
        parent = position - min(obj[position], obj[position] + amount) - 1
        return abs(amount) == obj[parent] + 1

    def sample(self, rng: Random) -> Object:
        # Draw a Dyck word by the cycle lemma: each pair of brackets holds a left subtree.
        word = [1] * self.n + [-1] * (self.n + 1)
        rng.shuffle(word)
        heights = list(accumulate(word))
        cut = heights.index(min(heights)) + 1
        sizes: list[int] = []
        opened = []
        for step in (word[cut:] + word[:cut])[:-1]:
            if step > 0:
                opened.append(len(sizes))
            else:
                sizes.append(len(sizes) - opened.pop())
        return tuple(sizes)

    @cached_property
    def _growth(self) -> list[int]:
        return growth_table(self.n)

    def tree(self, obj: ObjectLike) -> Tree:
        """Return `obj` as nested (left, node, right), with None for no subtree. Cost: O(n)."""
        tree: Tree = Nested(tuple(range(self.n))).write(self.coerce(obj))
        return tree
