"""The paper's mappings on bitstrings, and on trees written as Dyck words."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import TypeAlias

from combgen import Object, ObjectError

Bits: TypeAlias = "Sequence[int] | str"

_VALUES: dict[object, int] = {0: 0, 1: 1, "0": 0, "1": 1}


def bits(x: Bits) -> Object:
    """Return a bitstring as a tuple of ints."""
    try:
        return tuple(map(_VALUES.__getitem__, x))
    except (KeyError, TypeError):
        raise ObjectError(f"{reprlib.repr(x)} is not a string of 0s and 1s") from None


def vertex(x: Bits, length: int, weight: int) -> Object:
    """Return a vertex of the graph Q_length(weight, weight + 1) as a tuple."""
    x = bits(x)
    if len(x) != length or x.count(1) not in (weight, weight + 1):
        raise ObjectError(f"{show(x)} must have {length} bits and {weight} or {weight + 1} ones")
    return x


def dyck_word(x: Bits) -> Object:
    """Return a Dyck word, which is also an ordered rooted tree, as a tuple."""
    x = bits(x)
    if 2 * x.count(1) != len(x) or min(heights(x), default=0) < 0:
        raise ObjectError(f"{show(x)} is not a Dyck word")
    return x


def text(x: Object) -> str:
    return "".join(map(str, x))


def show(x: Object) -> str:
    return reprlib.repr(text(x))


def heights(x: Sequence[int]) -> Iterator[int]:
    """Yield the height of the lattice path after each step."""
    return accumulate(2 * bit - 1 for bit in x)


def first_return(x: Sequence[int]) -> int:
    """Return the position of the 0 in x = 1 u 0 v."""
    return next(i for i, height in enumerate(heights(x)) if height == 0)


def rev(x: Bits) -> Object:
    """Reverse a bitstring and invert every bit: the paper's overlined rev."""
    return tuple(1 - bit for bit in reversed(bits(x)))


def pi(x: Bits) -> Object:
    """Swap adjacent bits in pairs, all but the first bit and the last."""
    y = list(bits(x))
    if len(y) % 2:
        raise ObjectError(f"pi needs an even number of bits, not {len(y)}")
    _swap_pairs(y, 0, len(y))
    return tuple(y)


def _swap_pairs(y: list[int], start: int, stop: int) -> None:
    if stop > start:
        left, right = slice(start + 1, stop - 1, 2), slice(start + 2, stop - 1, 2)
        y[left], y[right] = y[right], y[left]


def h(x: Bits) -> Object:
    """Return h(x), where h(1 u 0 v) = 1 pi(h(u)) 0 h(v). O(n^2)."""
    y, opened = list(dyck_word(x)), []
    for i in range(len(y)):  # inner brackets first
        if y[i]:
            opened.append(i)
        else:
            _swap_pairs(y, opened.pop() + 1, i)
    return tuple(y)


def h_inverse(x: Bits) -> Object:
    """Return the tree that h maps to x. O(n^2)."""
    y = list(dyck_word(x))
    for i in range(len(y)):  # outer brackets first
        if y[i]:
            _swap_pairs(y, i + 1, i + first_return(y[i:]))
    return tuple(y)


def rot(tree: Bits) -> Object:
    """Move the root to its leftmost child: 1 u 0 v becomes u 1 v 0."""
    tree = dyck_word(tree)
    return _rot(tree) if tree else tree


def _rot(tree: Object) -> Object:
    close = first_return(tree)
    return (*tree[1:close], 1, *tree[close + 1 :], 0)


def rotations(tree: Object) -> Iterator[Object]:
    """Yield the 2n rootings of a tree, this one first."""
    for _ in tree:
        yield tree
        tree = _rot(tree)


def tau_1(tree: Bits) -> Object | None:
    """Return tau_1 of a tree, or None outside its domain: 1100 T' becomes 1010 T'."""
    return _rewrite(text(dyck_word(tree)), "^1100(?=.)", "1010")


def tau_1_inverse(tree: Bits) -> Object | None:
    """Return the tree that tau_1 maps to this one, or None."""
    return _rewrite(text(dyck_word(tree)), "^1010(?=.)", "1100")


def tau_2(tree: Bits) -> Object | None:
    """Return tau_2 of a tree, or None outside its domain.

    The leftmost subtree of the root ends in 1100 0^k 10 0, and then in 111000 0^k 0.
    """
    return _rewrite_first_subtree(dyck_word(tree), "1100(0*)100$", r"111000\g<1>0")


def tau_2_inverse(tree: Bits) -> Object | None:
    """Return the tree that tau_2 maps to this one, or None."""
    return _rewrite_first_subtree(dyck_word(tree), "111000(0*)0$", r"1100\g<1>100")


def _rewrite_first_subtree(tree: Object, pattern: str, replacement: str) -> Object | None:
    stop = first_return(tree) + 1 if tree else 0
    subtree = _rewrite(text(tree[:stop]), pattern, replacement)
    return subtree and subtree + tree[stop:]


def _rewrite(word: str, pattern: str, replacement: str) -> Object | None:
    word, found = re.subn(pattern, replacement, word)
    return bits(word) if found else None
