"""The order, after Savage, "Gray code sequences of partitions" (1989): lists made of lists.

L(m, n) has the partitions of n with parts of at most m. M(m, n), for n > 2m, also has those with
one part m + 1 and the others below m. Both run from all ones to the greatest with parts up to m.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from combgen import Object
from combgen_integer_partitions._stepper import case_of, slot_of

L, M = 0, 1  # as in `_stepper.py`, whose constants are hidden once it is compiled
WHOLE = 2  # L(4, 6) as a code of its own, where no other list can take in what it lacks


class Block(NamedTuple):
    """Some parts before each entry of a list of what remains. Parts and bound count from m."""

    prefix: tuple[int, ...]
    kind: int
    bound: int
    turned: bool = False


Rule = tuple[Block, ...]

# In the order of `case_of`.
_CASES: tuple[Rule, ...] = (
    # L(2, n)
    (Block((), L, -1), Block((0,), L, 0)),
    # L(m, n) for n <= 2m - 3
    (Block((), L, -2), Block((-1,), L, -1, True), Block((0,), L, 0)),
    # L(m, 2m - 2)
    (
        Block((), L, -2),
        Block((-1,), L, -3, True),
        Block((0,), L, -3),
        Block((-1, -2), L, -2),
        Block((-1, -1), L, -1),
        Block((0, -2), L, -2),
    ),
    # L(m, n) for n >= 2m - 1
    (Block((), M, -1), Block((0, -1), L, -1, True), Block((0, 0), L, 0)),
    # M(2, n)
    (Block((), L, -1), Block((0,), L, -1), Block((1,), L, -1), Block((0, 0), L, 0)),
    # M(m, n) for n <= 3m - 2
    (
        Block((), L, -1),
        Block((0,), L, -1, True),
        Block((1,), L, -2),
        Block((1, -1), L, -1, True),
        Block((0, 0), L, 0),
    ),
    # M(m, n) for n >= 3m - 1
    (
        Block((), L, -1),
        Block((0,), M, -1, True),
        Block((1,), L, -1),
        Block((0, 0, -1), L, -1, True),
        Block((0, 0, 0), L, 0),
    ),
)

_SPELT_OUT = {
    (L, 3, 5): "11111 2111 221 311 32",
    (L, 4, 6): "111111 21111 3111 411 321 33 42",
    (L, 6, 6): "111111 21111 3111 2211 222 321 33 42 411 51 6",
    (WHOLE, 4, 6): "111111 21111 3111 2211 222 321 33 42 411",
}

# L(4, 6) lacks 2211 and 222. These lists use it behind a prefix, and so have those elsewhere.
_MENDED = {
    (M, 5, 11): (5,),
    (L, 7, 12): (6,),
    (M, 6, 13): (7,),
    (L, 4, 14): (4, 4),
    (L, 5, 15): (5, 4),
    (M, 4, 18): (4, 4, 4),
    (M, 5, 20): (5, 5, 4),
}


def rule_of(kind: int, m: int, n: int) -> Rule:
    """Return the blocks of a list, where 2 <= m <= n. Some may be empty."""
    if (kind, m, n) in _SPELT_OUT or (kind, m, n) in _MENDED:
        return _exception(kind, m, n)
    return _CASES[case_of(kind, m, n)]


@cache
def _exception(kind: int, m: int, n: int) -> Rule:
    """Return a block for each entry of a list that no case gives."""
    if words := _SPELT_OUT.get((kind, m, n)):
        entries = [tuple(map(int, word)) for word in words.split()]
    else:
        entries = list(_entries(_CASES[case_of(kind, m, n)], m, n))
        prefix = _MENDED[kind, m, n]
        less = (*prefix[:-1], prefix[-1] - 1)
        i, j = entries.index((*less, 2, 2, 1, 1, 1)), entries.index((*less, 2, 2, 2, 1))
        lacking = [(*prefix, 2, 2, 1, 1), (*prefix, 2, 2, 2)]
        entries[max(i, j) : max(i, j)] = lacking if i < j else lacking[::-1]
    return tuple(Block(tuple(x - m for x in entry if x > 1), L, 1 - m) for entry in entries)


def _entries(rule: Rule, m: int, n: int) -> Iterator[Object]:
    for offsets, kind, bound, turned in rule:
        prefix = tuple(m + offset for offset in offsets)
        rest = n - sum(prefix)
        bound = min(m + bound, rest)
        if bound > 1:
            tails = list(_entries(rule_of(kind, bound, rest), bound, rest))
            yield from (prefix + tail for tail in tails[:: -1 if turned else 1])
        elif bound == 1 or rest == 0:
            yield prefix + (1,) * rest


@cache
def table() -> bytes:
    """Return every rule in 64-bit ints, for the stepper.

    A slot points to a rule, or is 0. A rule is its number of blocks, and a pointer to each.
    """
    rules = dict(enumerate(_CASES))
    rules |= {slot_of(*key): _exception(*key) for key in (*_SPELT_OUT, *_MENDED)}
    ints = [0] * (max(rules) + 1)
    for slot, rule in rules.items():
        ints[slot] = start = len(ints)
        ints += [len(rule)] + [0] * len(rule)
        for i, (prefix, kind, bound, turned) in enumerate(rule, start + 1):
            ints[i] = len(ints)
            ints += [kind, bound, turned, len(prefix), sum(prefix), *prefix]
    return array("q", ints).tobytes()
