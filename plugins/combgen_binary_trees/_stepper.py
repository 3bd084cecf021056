# cython: infer_types=True, cdivision=True, wraparound=False
"""The step rule of binary trees."""

from __future__ import annotations

from typing import Any

from combgen import Object, ObjectError
from combgen.stepper import Stepper

BATCH = 64  # changes that are handed over at once


class Rotations(Stepper):
    """Rotate the last node that can go on its way, and turn the later ones round.

    `state` holds the sizes of the left subtrees, and `goal` the size that each is heading for.
    `left`, `right` and `parent` link the tree of all nodes but the last, which stands for
    "none": so the root is its left child.
    """

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        nodes = len(start)
        self.left, self.right = self.ints(nodes), self.ints(nodes)
        self.parent, self.goal = self.ints(nodes), self.ints(nodes)
        self.changes = self.ints(2 * BATCH)
        self.wraps = code.cyclic
        Stepper.__init__(self, code, start, backward)
        if not self.link(code._growth):
            raise ObjectError(f"{start} is not in {code}")

    def step(self) -> bool:
        count, most = 0, min(self.room, BATCH)
        while count < most and (node := self.mover()):
            if node < self.width - 1:
                amount = self.rise(node) if self.goal[node] else self.sink(node)
                self.changes[2 * count], self.changes[2 * count + 1] = node, amount
                count += 1
            count = self.sweep(count, most)
        self.emit_slice(self.changes, 0, count)
        return count > 0

    def mover(self) -> int:
        """Return the node to rotate, or 0 at an end."""
        node = self.width - 1
        while node > 0 and self.state[node] == self.goal[node]:
            node -= 1
        if node <= 0 and not self.wraps:
            return 0
        for later in range(node + 1, self.width):
            self.goal[later] = later - self.goal[later]
        return node or 1

    def sweep(self, count: int, most: int) -> int:
        """Move the last node along the right spine of the others. Return the new `count`."""
        sizes, changes, last = self.state, self.changes, self.width - 1
        size, goal = sizes[last], self.goal[last]
        while size != goal and count < most:
            above = last - size - 1
            if goal:
                amount = sizes[above] + 1
            else:
                amount = -sizes[self.right[above] if above >= 0 else self.left[last]] - 1
            changes[2 * count], changes[2 * count + 1] = last, amount
            size, count = size + amount, count + 1
        sizes[last] = size
        return count

    def rise(self, node: int) -> int:
        """Rotate a node above its parent, and return what that adds to its left subtree."""
        below, inner = self.parent[node], self.left[node]
        self.hang(node, self.parent[below])
        self.left[node], self.parent[below] = below, node
        self.right[below], self.parent[inner] = inner, below
        self.state[node] += self.state[below] + 1
        return self.state[below] + 1

    def sink(self, node: int) -> int:
        """Rotate a node below its left child, and return what that adds to its left subtree."""
        above = self.left[node]
        inner = self.right[above]
        self.hang(above, self.parent[node])
        self.right[above], self.parent[node] = node, above
        self.left[node], self.parent[inner] = inner, node
        self.state[node] -= self.state[above] + 1
        return -self.state[above] - 1

    def hang(self, child: int, parent: int) -> None:
        self.parent[child] = parent
        if child < parent:
            self.left[parent] = child
        else:
            self.right[parent] = child

    def link(self, growth: list[int]) -> bool:
        """Link the nodes one by one, and note their goals. Return False if they are no tree.

        A node rises if the tree of the nodes before it has an even rank. That rank counts the
        trees that grow from earlier siblings of smaller trees. Bit d of `parities` is the
        parity of that count, as far as it is known, for the node d places on.
        """
        none = tip = self.width - 1
        spine, parities = 0, growth[0]  # the right spine has `spine` nodes, and ends at `tip`
        for node in range(self.width):
            rises = not parities & 1
            self.goal[node] = node if rises != self.backward else 0
            longest, child = spine + 1, none
            while spine and tip >= node - self.state[node]:
                child, tip, spine = tip, self.parent[tip], spine - 1
            if node - self.state[node] != (tip + 1 if spine else 0):
                return False
            if node == none:
                break
            self.left[node], self.parent[child], self.right[node] = child, node, none
            self.hang(node, tip)
            tip, spine = node, spine + 1
            earlier = growth[longest] ^ growth[spine] if rises else growth[spine - 1]
            parities = parities >> 1 ^ earlier
        return True


def growth_table(n: int) -> list[int]:
    """Return the parities of how many trees grow from others, by up to n more nodes.

    Bit d of entry s is for d more nodes, and one tree for each length of spine from 1 to s. It
    is read off the s-th power of the Catalan series C, for which C^(s+1) = (C^s - C^(s-1)) / x.
    """
    power, following = 1, sum([1 << (1 << k) - 1 for k in range((2 * n + 2).bit_length() + 1)])
    table, wanted = [], (1 << n) - 1
    for _ in range(n + 1):
        table.append(power >> 1 & wanted)
        power, following = following, (following ^ power) >> 1
    return table


def misfit(sizes: Object) -> int:
    """Return the first node whose left subtree cannot have its size, or -1."""
    for node, size in enumerate(sizes):
        lowest, below = node - size, node - 1
        while below >= max(lowest, 0):
            size = sizes[below]
            below -= size + 1
        if below != lowest - 1:
            return node
    return -1
