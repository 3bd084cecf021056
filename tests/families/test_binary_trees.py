from collections import Counter
from itertools import pairwise, product

import pytest

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, rotation_order
from walker_checks import assert_walks


def code(n):
    return combgen.get("binary_trees", n=n)


def all_trees(low, high):
    if low == high:
        return [None]
    return [
        (left, root, right)
        for root in range(low, high)
        for left, right in product(all_trees(low, root), all_trees(root + 1, high))
    ]


def rotations(tree):
    """Yield each neighbour of a tree, with the node that is named and whether it rises."""
    if tree is None:
        return
    left, node, right = tree
    if left:
        yield (left[0], left[1], (left[2], node, right)), node, False
    if right:
        yield ((left, node, right[0]), right[1], right[2]), right[1], True
    yield from (((other, node, right), *how) for other, *how in rotations(left))
    yield from (((left, node, other), *how) for other, *how in rotations(right))


@pytest.mark.parametrize("n", range(9))
def test_every_tree_once_and_one_rotation_a_step(n):
    trees = [code(n).tree(x) for x in code(n)]
    assert Counter(trees) == Counter(all_trees(0, n))
    for (a, b), (node, amount) in zip(
        pairwise(trees), code(n).cursor().changes(len(trees) - 1), strict=True
    ):
        assert (b, node, amount > 0) in rotations(a)
    assert code(n).cyclic == any(tree == trees[0] for tree, *_ in rotations(trees[-1]))


def test_members_and_steps_are_just_trees_and_rotations():
    five = code(5)
    members = [x for x in product(range(5), repeat=5) if x in five]
    assert Counter(map(five.tree, members)) == Counter(all_trees(0, 5))
    for a, b in product(members, repeat=2):
        is_rotation = any(tree == five.tree(b) for tree, *_ in rotations(five.tree(a)))
        assert (five.change_between(a, b) is not None) == is_rotation


def test_a_seek_to_every_tree():
    nine = code(9)
    for a, b in pairwise(rotation_order(9)):
        assert (nine.successor(a), nine.predecessor(b)) == (b, a)


@pytest.mark.parametrize("n", [17, 33, 70])
def test_a_seek_agrees_with_a_walk_in_large_trees(n):
    large = code(n)
    for seed in range(5):
        for a, b in pairwise(large.cursor(large.random(seed)).objects(150)):
            assert large.successor(a) == b


@pytest.mark.parametrize("n", [2, 3, 4, 8])
def test_the_walker_follows_the_definition(n):
    listing = rotation_order(n)
    assert_walks(code(n), listing, range(0, len(listing), 1 + len(listing) // 9))


def test_the_walker_takes_only_trees():
    for sizes in set(product(range(4), repeat=4)) - set(rotation_order(4)):
        with pytest.raises(combgen.ObjectError):
            code(4).walker(sizes, False)


def test_a_subclass_keeps_its_own_steps():
    class Reversed(type(code(5))):
        first = code(5).last

        def steps(self, start, backward):
            return super().steps(start, not backward)

    assert list(Reversed(5)) == rotation_order(5)[::-1]


@pytest.mark.slow
@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(4), 14)


def test_nothing_recurses_at_the_largest_size():
    large = code(10_000)
    assert large.successor(large.first) == (0,) * 9999 + (1,)
    assert large.successor(large.last) is None
    assert large.tree(range(10_000))[1] == 9999
    with pytest.raises(combgen.ParameterError, match="at most 10000"):
        code(10_001)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 7])
@pytest.mark.conformance
def test_conformance(n):
    assert_conforms(combgen.get("binary_trees", n=n))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("binary_trees -n 4")
