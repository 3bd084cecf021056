"""Checks of a family's walker against a listing, or against its ranks."""

from itertools import pairwise

import numpy as np

BLOCKS = (1, 2, 3, 0, 7, 64, 5, 251, 1021, 4099, 2, 16_384)


def room(code, k, dtype=None):
    return np.empty((k, *code.change_shape), dtype or code.change_dtype)


def assert_walks(code, listing, starts=None, blocks=BLOCKS):
    """From each start, both ways, the walker follows the listing, and wraps round if cyclic."""
    count = len(listing)
    for backward in (False, True):
        order = listing[::-1] if backward else listing
        path = order + order[:1] if code.cyclic else order
        changes = np.array([code.change_between(a, b) for a, b in pairwise(path)], np.int64)
        changes = changes.reshape(len(path) - 1, *code.change_shape)
        for start in range(count) if starts is None else starts:
            walker, at = code.walker(order[start], backward), start
            turn = start % len(blocks)
            for size in blocks[turn:] + blocks[:turn]:
                out = room(code, size)
                made = walker.fill(out)
                assert made == (size if code.cyclic else min(size, count - 1 - at))
                assert np.array_equal(out[:made], changes[np.arange(at, at + made) % count])
                at = (at + made) % count
                assert walker.current() == order[at]


def assert_walks_by_rank(code, rank, blocks=BLOCKS):
    """For a code too long to list: blocks agree with single steps, and end at the right rank."""
    for way in (1, -1):
        at, start = rank, code.unrank(rank)
        walker, single, state = code.walker(start, way < 0), code.walker(start, way < 0), [*start]
        for size in blocks:
            out, expected = room(code, size), room(code, size)
            assert walker.fill(out) == size
            for i in range(size):
                single.fill(expected[i : i + 1])
            assert np.array_equal(out, expected)
            for change in out.tolist():
                code.mutate(state, change)
            at = (at + way * size) % code.count
            assert walker.current() == tuple(state) == code.unrank(at)
