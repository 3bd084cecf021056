import pickle
from functools import cache
from itertools import pairwise, product
from random import Random

import numpy as np
import pytest
from more_itertools import set_partitions
from sympy import bell
from sympy.functions.combinatorial.numbers import stirling

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform
from walker_checks import assert_walks, assert_walks_by_rank


def code(n, blocks=None):
    return combgen.get("set_partitions", n=n, blocks=blocks)


def shapes(n):
    return [None, *range(min(n, 1), n + 1)]


@cache
def sublist(n, k, kind):
    """L(n, k, kind), as docs/families.md defines it."""
    if k == n:
        return [tuple(range(n))]
    if k == 1:
        return [(0,) * n]
    listing = [(*x, k - 1) for x in sublist(n - 1, k - 1, (k + kind) % 2)]
    for b in reversed(range(k)):
        listing += [(*x, b) for x in sublist(n - 1, k, 1)[:: 1 if (b + kind) % 2 else -1]]
    return listing


def definition(n, blocks=None):
    return [x for k in (shapes(n)[1:] if blocks is None else [blocks]) for x in sublist(n, k, 0)]


def string(partition):
    block_of = {x: i for i, block in enumerate(sorted(partition, key=min)) for x in block}
    return tuple(block_of[x] for x in sorted(block_of))


@pytest.mark.plain
def test_the_order_is_pinned():
    assert " ".join(map(code(4).format, code(4))) == (
        "0000 0001 0011 0111 0101 0100 0110 0010 0012 0112 0102 0122 0121 0120 0123"
    )


@pytest.mark.parametrize("n", range(9))
@pytest.mark.plain
def test_the_order_and_the_ranks_follow_the_definition(n):
    for blocks in shapes(n):
        partitions, expected = code(n, blocks), definition(n, blocks)
        assert list(partitions) == expected
        assert (partitions.first, partitions.last) == (expected[0], expected[-1])
        assert 1 <= partitions.count_at_least <= partitions.count == len(expected)
        assert partitions.cyclic == (len(expected) == 2)
        assert [partitions.rank(x) for x in expected] == list(range(len(expected)))
        assert [partitions.unrank(i) for i in range(len(expected))] == expected
        assert all(np.not_equal(a, b).sum() == 1 for a, b in pairwise(expected))


@pytest.mark.parametrize("n", range(1, 9))
def test_the_objects_are_those_of_more_itertools(n):
    for blocks in shapes(n):
        assert sorted(code(n, blocks)) == sorted(map(string, set_partitions(range(n), blocks)))


@pytest.mark.parametrize("blocks", shapes(5))
@pytest.mark.plain
def test_membership(blocks):
    partitions, members = code(5, blocks), set(map(string, set_partitions(range(5), blocks)))
    for x in product(range(partitions.alphabet), repeat=5):
        assert (x in partitions) == partitions.screen(np.array([x]))[0] == (x in members)


def test_a_stranger_is_told_why():
    with pytest.raises(combgen.ObjectError, match="0021 does not number its blocks"):
        code(4).cursor("0021")
    with pytest.raises(combgen.ObjectError, match="0101 has 2 blocks, not 3"):
        code(4, 3).cursor("0101")


def test_counts():
    assert code(5).count == 52
    assert code(100).count == bell(100)
    for n, k in [(14, 4), (60, 2), (200, 198), (90, 40)]:
        assert code(n, k).count == stirling(n, k)


@pytest.mark.parametrize(
    ("n", "blocks"), [(-1, None), (501, None), (3, 0), (3, 4), (0, 1), (3, -1), (3, 2.0), (3, True)]
)
def test_limits(n, blocks):
    with pytest.raises(combgen.ParameterError, match="must be"):
        code(n, blocks)


@pytest.mark.parametrize("n", range(7))
@pytest.mark.plain
def test_the_walker_from_every_start(n):
    for blocks in shapes(n):
        assert_walks(code(n, blocks), definition(n, blocks), blocks=(1, 3, 29, 2, 500))


@pytest.mark.parametrize(("n", "blocks"), [(9, None), (14, 2), (10, 3), (15, 13), (70, 69)])
def test_the_walker_in_long_blocks(n, blocks):
    listing = definition(n, blocks)
    assert_walks(code(n, blocks), listing, range(0, len(listing), len(listing) // 5))


@pytest.mark.parametrize(
    ("n", "blocks"), [(40, None), (60, 2), (200, 198), (500, None), (500, 250), (500, 491)]
)
def test_the_walker_on_large_codes(n, blocks):
    partitions = code(n, blocks)
    assert_walks_by_rank(partitions, Random(n).randrange(partitions.count), (5, 3001))


def test_a_step_between_numbers_of_blocks():
    partitions, before = code(40), sum(int(stirling(40, k)) for k in range(1, 13))
    assert partitions.unrank(before) == code(40, 13).first
    assert_walks_by_rank(partitions, before - 99, (5, 3001))


@pytest.mark.parametrize(("n", "blocks"), [(0, None), (6, None), (7, 3), (24, None), (200, 197)])
@pytest.mark.plain
def test_keys_are_distinct_and_below_the_count(n, blocks):
    partitions = code(n, blocks)
    ranks = {*range(min(partitions.count, 301)), partitions.count - 1}
    keys = partitions.keys(np.array(list(map(partitions.unrank, ranks)), partitions.dtype))
    assert len(set(keys.tolist())) == len(ranks)
    assert 0 <= keys.min() <= keys.max() < partitions.key_count == partitions.count


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(4), 15)
    assert_uniform(code(4, 2), 7)


@pytest.mark.parametrize("blocks", [None, 3])
def test_stored_cursors_keep_the_blocks(blocks):
    cursor = code(6, blocks).cursor("010212")
    for copy in (pickle.loads(pickle.dumps(cursor)), combgen.restore(cursor.checkpoint())):
        assert (copy.code, copy.current) == (code(6, blocks), cursor.current)


@pytest.mark.parametrize(
    ("n", "blocks"), [(0, None), (0, 0), (1, None), (2, None), (5, None), (4, 1), (6, 3), (12, 11)]
)
@pytest.mark.conformance
def test_conformance(n, blocks):
    assert_conforms(code(n, blocks))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("set_partitions -n 5")
    assert_command_line("set_partitions -n 6 --blocks 3")
