"""A cursor uses a tuple again, but never one that is still held."""

import gc
import itertools as it
import random
import sys
import weakref

import pytest

import combgen
from combgen import over

CODES = [
    combgen.get("permutations", n=5),
    combgen.get("mixed_radix", radices=(2, 20_000))[19_900:20_100],
    over("abcde", "arrangements", k=3),
    over(range(19), "middle_levels_pull"),
    over("abcdefg", "subsets", largest=4),
    over("abcde", "compositions", total=6, largest=3),
]


@pytest.mark.parametrize("code", CODES, ids=range(len(CODES)))
def test_a_held_tuple_never_changes(code):
    rng, held = random.Random(0), []
    for i, obj in enumerate(it.islice(code, 500)):
        held = [each for each in held if rng.random() < 0.7]
        if rng.random() < 0.4:
            held.append((obj, list(obj), hash(obj)))
        assert hash(obj) == hash((*obj,)), i
        assert all((list(x), hash(x)) == (entries, number) for x, entries, number in held)


@pytest.mark.parametrize("code", CODES[2:], ids=range(2, len(CODES)))
def test_an_object_is_right_after_any_moves(code):
    rng, items, indexes = random.Random(1), code.walk(), code.code.walk()
    for _ in range(300):
        k = rng.choice([-1, 0, 1, 1, 2, -7, 20, 300, -300])
        assert items.advance(k) == indexes.advance(k)
        assert items.current == code.from_indexes(indexes.current)


@pytest.mark.parametrize("n", [31, 32, 47, 48])
def test_each_flip_reaches_a_wide_tuple(n):
    code = combgen.get("middle_levels", n=n)
    bits = list(code.random(seed=0))
    cursor = code.cursor(bits)
    for _ in range(2000):
        bits[cursor.move_next()] ^= 1
        assert list(cursor.current) == bits


def test_no_item_is_leaked():
    items = [object() for _ in range(7)]
    before = list(map(sys.getrefcount, items))
    for name in ("permutations", "brgc", "set_partitions"):
        assert sum(1 for _ in over(items, name)) == len(list(over(items, name)))
    gc.collect()
    assert list(map(sys.getrefcount, items)) == before


def test_a_cycle_through_a_tuple_that_was_used_again_is_collected():
    class Node:
        pass

    node = Node()
    objects = iter(over([[1, 2, node]], "mixed_radix"))
    next(objects)
    gc.collect()  # the collector stops tracking (1,)
    next(objects)
    node.cycle, alive = next(objects), weakref.ref(node)
    del node, objects
    gc.collect()
    assert alive() is None
