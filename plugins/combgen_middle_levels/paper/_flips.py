"""IsFlipVertex: which pairs of paths are flipped to join the cycles into one."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from combgen import Object, ObjectError, integer
from combgen_middle_levels.paper._words import (
    Bits,
    bits,
    first_return,
    h_inverse,
    rotations,
    show,
    tau_1,
    tau_1_inverse,
    tau_2,
    tau_2_inverse,
    vertex,
)

_THIN_LEAF = (1, 1, 0, 0)
_TWIN_LEAVES = (1, 0, 1, 0)


def is_flip_tree_1(tree: Bits) -> bool:
    """Tell whether a tree is the least of its rootings in the domain of tau_1. O(n^2)."""
    tree = bits(tree)
    if tau_1(tree) is None:
        raise ObjectError(f"{show(tree)} is not in the domain of tau_1")
    return all(tree <= other for other in rotations(tree) if other[:4] == _THIN_LEAF)


def is_flip_tree_2(tree: Bits) -> bool:
    """Tell whether a tree in the domain of tau_2 is the one to be flipped. O(n^2)."""
    tree = bits(tree)
    if tau_2(tree) is None:
        raise ObjectError(f"{show(tree)} is not in the domain of tau_2")
    n = len(tree) // 2
    if tree == (1,) * (n - 1) + (0,) * (n - 2) + (1, 0, 0):
        return False
    at_thin_leaf, *others = (other for other in rotations(tree) if other[:4] == _THIN_LEAF)
    if others:
        return False
    # T' has the leaves v and v' in place of the thin one. The leaf w comes just before
    # them, so the last rooting at a leaf is the one at w.
    thickened = _TWIN_LEAVES + at_thin_leaf[4:]
    at_leaves = (other for other in rotations(thickened) if first_return(other) == 2 * n - 1)
    best = at_w = next(at_leaves)
    for at_w in at_leaves:
        best = min(best, at_w, key=_preference)
    return at_w == best


def _preference(tree: Object) -> tuple[bool, int, Object]:
    """Put first the trees whose leftmost leaf has a twin; then the deepest; then the least.

    A twin is the very next child. Any later child would not do: see F7 in docs/proof.md.
    """
    depth = tree.index(0)
    return tree[depth - 1 : depth + 3] != _TWIN_LEAVES, -depth, tree


class FlipRule(NamedTuple):
    """The two functions that choose the flips; by default the paper's.

    Any two give a 2-factor. It is a Hamilton cycle if the flips they choose form a
    spanning tree of the plane trees.
    """

    tree_1: Callable[[Object], bool] = is_flip_tree_1
    tree_2: Callable[[Object], bool] = is_flip_tree_2


CANONICAL = FlipRule()
NO_FLIPS = FlipRule(lambda tree: False, lambda tree: False)


def is_flip_vertex(n: int, x: Bits, rule: FlipRule = CANONICAL) -> bool:
    """Tell whether the cycle takes the flipped path from the Dyck word x. O(n^2)."""
    n = integer("n", n, 1)
    tree = h_inverse(vertex(x, 2 * n, n))
    if tau_1(tree):
        return bool(rule.tree_1(tree))
    if preimage := tau_1_inverse(tree):
        return bool(rule.tree_1(preimage))
    if tau_2(tree):
        return bool(rule.tree_2(tree))
    if preimage := tau_2_inverse(tree):
        return bool(rule.tree_2(preimage))
    return False
