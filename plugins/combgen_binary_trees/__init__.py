"""Binary trees by rotations."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from math import comb
from random import Random
from typing import TypeAlias

import attrs

import combgen
from combgen import Object, ObjectLike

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
    """

    name = "binary_trees"

    n: int = combgen.size("The number of nodes.", maximum=10_000)

    @cached_property
    def bounds(self) -> tuple[int, ...]:
        return tuple(range(1, self.n + 1))

    @cached_property
    def count(self) -> int:
        return comb(2 * self.n, self.n) // (self.n + 1)

    @property
    def first(self) -> Object:
        return (0,) * self.n

    @property
    def last(self) -> Object:
        """Node i ends at the top if Catalan(i) is odd, which is if i + 1 is a power of 2."""
        return tuple(0 if node & (node + 1) else node for node in range(self.n))

    @property
    def cyclic(self) -> bool:
        return self.n in (2, 3)  # in a larger last tree, nodes 1 and 3 both have a left subtree

    def flaw(self, obj: Object) -> str | None:
        for node, size in enumerate(obj):
            below = node - 1
            while below >= max(node - size, 0):
                below -= obj[below] + 1
            if below != node - size - 1:
                return f"leaves no tree of {size} nodes to the left of node {node}"
        return None

    def is_step(self, obj: Object, position: int, amount: int) -> bool:
        parent = position - min(obj[position], obj[position] + amount) - 1
        return abs(amount) == obj[parent] + 1

    def sample(self, rng: Random) -> Object:
        """Draw a Dyck word by the cycle lemma: each pair of brackets holds a left subtree."""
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

    def steps(self, start: Object, backward: bool) -> Iterator[tuple[int, int]]:
        sizes, rising = list(start), [up != backward for up in _rising(start)]
        while self.n > 1:
            node = self.n - 1
            while node and sizes[node] == (node if rising[node] else 0):
                rising[node] = not rising[node]
                node -= 1
            if not node and not self.cyclic:
                return
            node = node or 1
            size = sizes[node]
            if rising[node]:
                amount = sizes[node - size - 1] + 1
            else:
                child = node - 1
                while child - sizes[child] > node - size:
                    child -= sizes[child] + 1
                amount = -sizes[child] - 1
            sizes[node] = size + amount
            yield node, amount

    def tree(self, obj: ObjectLike) -> Tree:
        """Return an object as nested tuples (left, node, right), with None for no subtree."""
        spine: list[tuple[Tree, int]] = []  # the right spine so far, with its left subtrees

        def join(lowest: int) -> Tree:
            tree: Tree = None
            while spine and spine[-1][1] >= lowest:
                tree = (*spine.pop(), tree)
            return tree

        for node, size in enumerate(self.coerce(obj)):
            spine.append((join(node - size), node))
        return join(0)


def _rising(sizes: Object) -> list[bool]:
    """Tell for each node whether the tree of the nodes before it has an even rank.

    That rank counts the trees that grow from earlier siblings of smaller trees, and only
    its parity is needed. Bit d of `grown[s]` is the parity of the number of trees that
    grow, by d more nodes, from one tree for each length of spine from 1 to s. It is read
    off the s-th power of the Catalan series C, for which C^(s+1) = (C^s - C^(s-1)) / x.
    """
    n = len(sizes)
    power, following = 1, sum(1 << (1 << k) - 1 for k in range((2 * n + 2).bit_length() + 1))
    grown: list[int] = []
    spine: list[int] = []
    parities, rising = 0, []
    for node, size in enumerate(sizes):
        while len(grown) < len(spine) + 2:
            grown.append(power >> 1)
            power, following = following, (following ^ power) >> 1
        rising.append(not parities & 1)
        longest = len(spine) + 1
        while spine and spine[-1] >= node - size:
            spine.pop()
        spine.append(node)
        earlier = grown[longest] ^ grown[len(spine)] if rising[-1] else grown[len(spine) - 1]
        parities = parities >> 1 ^ earlier
    return rising
