from collections import Counter
from itertools import count, islice, pairwise, product, repeat

import numpy as np
import pytest
from more_itertools import distinct_permutations
from sympy.utilities.iterables import generate_bell

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, invoke
from walker_checks import assert_walks, assert_walks_by_rank, room

SMALL = [c for size in range(5) for c in product(range(4), repeat=size) if sum(c) <= 6]


def code(counts):
    return combgen.get("multiset_permutations", counts=counts)


def word(counts):
    return tuple(Counter(dict(enumerate(counts))).elements())


def eades_mckay(n, k):
    """E(n, k): the strings of n bits with k zeros."""
    if k in (0, n):
        return [word((k, n - k))]
    return [
        *[(*x, 1) for x in eades_mckay(n - 1, k)],
        *[(*x, 1, 0) for x in reversed(eades_mckay(n - 2, k - 1))],
        *[(*x, 0, 0) for x in (eades_mckay(n - 2, k - 2) if k > 1 else [])],
    ]


def by_definition(counts):
    if not counts:
        return [()]
    smaller, largest, listing = sum(counts[:-1]), len(counts) - 1, []
    sweep = eades_mckay(sum(counts), smaller)
    for rank, order in enumerate(by_definition(counts[:-1])):
        for pattern in sweep[:: -1 if rank % 2 else 1]:
            entries = iter(order)
            listing.append(tuple(largest if bit else next(entries) for bit in pattern))
    return listing


def test_every_small_code_is_as_defined():
    for counts in SMALL:
        orders, listing = code(counts), by_definition(counts)
        assert sorted(listing) == list(distinct_permutations(word(counts)))
        assert list(orders) == [orders.unrank(i) for i in range(orders.count)] == listing
        assert list(map(orders.rank, listing)) == list(range(len(listing)))
        assert orders.last == listing[-1]
        assert orders.cyclic == (np.not_equal(listing[0], listing[-1]).sum() == 2)
        assert sorted(orders.keys(np.array(listing, np.int8))) == list(range(len(listing)))


def test_single_copies_are_in_plain_changes():
    assert list(code((1,) * 6)) == list(generate_bell(6))


def test_banana():
    assert len({"".join("abn"[s] for s in x) for x in code((3, 1, 2))}) == 60


def test_a_swap_is_written_in_one_way():
    orders = code((2, 3, 2))
    cursor = orders.cursor()
    for a, b in pairwise(orders):
        places = tuple(np.flatnonzero(np.not_equal(a, b)))
        assert orders.change_between(a, b) == orders.change_between(b, a) == places
        assert cursor.move_next() == orders.cursor(b).move_prev() == places
    with pytest.raises(combgen.ObjectError, match="not a step"):
        orders.apply(orders.first, (2, 1))


@pytest.mark.plain
def test_the_walker_from_every_start():
    for counts in [
        (),
        (0,),
        (3,),
        (1, 5),
        (5, 1),
        (3, 4),
        (0, 2, 0, 2, 1, 0),
        (1, 2, 3),
        (3, 1, 2),
    ]:
        assert_walks(code(counts), by_definition(counts), blocks=(1, 3, 29, 2, 500))


@pytest.mark.parametrize(
    "counts",
    [(6, 7), (3, 3, 3), (2, 1, 2, 2), (4, 3, 1, 1), (2, 70), (70, 2), (3, 20), (2, 14, 1)],
    ids=str,
)
def test_the_walker_in_long_blocks(counts):
    listing = by_definition(counts)
    starts = range(0, len(listing), len(listing) // 7)
    assert_walks(code(counts), listing, starts)
    assert [code(counts).unrank(i) for i in starts] == [listing[i] for i in starts]


@pytest.mark.parametrize(
    "counts", [(3,) * 5, (20, 20), (300, 3), (4, 200), (2, 300, 1), (1,) * 30, (7, 0, 90, 5, 2)]
)
def test_the_walker_on_large_codes(counts):
    orders = code(counts)
    rank = orders.count // 3
    assert orders.rank(orders.unrank(rank)) == rank
    assert_walks_by_rank(orders, rank, (5, 3001))


def test_a_walker_from_a_non_member_walks_its_own_multiset():
    walker = code((2, 2, 1)).walker((0, 0, 2, 2, 2), False)
    walker.fill(room(code((2, 2, 1)), 9))
    assert walker.current() == (2, 2, 2, 0, 0)


@pytest.mark.parametrize("counts", [(5000, 5000), (1,) * 10_000, (1, 9999)], ids=range(3))
def test_the_largest_sizes(counts):
    orders = code(counts)
    cursor = orders.cursor(orders.random(1))
    rank = orders.rank(cursor.current)
    cursor.take_changes(50)
    assert cursor.current == orders.unrank((rank + 50) % orders.count)
    assert orders.last == orders.unrank(orders.count - 1)


@pytest.mark.parametrize(
    "counts",
    [3, "23", [-1], [2.0], [10_000, 1], [10**30], Counter([1, 1, 2]), {1, 2}, count(), repeat(0)],
    ids=range(10),
)
def test_limits(counts):
    with pytest.raises(combgen.ParameterError, match="must be"):
        code(counts)


def test_a_wrong_object_is_explained():
    with pytest.raises(combgen.ObjectError, match="has 2 of the symbol 1, not 1"):
        code((2, 1, 1)).cursor("0011")


@pytest.mark.plain
def test_keys_near_the_limit_of_their_type():
    orders = code((32, 32))
    rows = np.array([orders.first, orders.first[::-1]], np.int8)
    assert orders.keys(rows).tolist() == [1_832_624_140_942_590_533, 0]
    wide = code((40, 40))
    assert wide.key_count is None
    assert len(set(wide.keys(np.array(list(islice(wide, 99)))).tolist())) == 99


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code((2, 0, 1, 1)), 12)


@pytest.mark.parametrize("counts", [(), (0, 0), (4,), (1, 1), (1, 9), (3, 1, 2), (0, 2, 0, 3, 2)])
@pytest.mark.conformance
def test_conformance(counts):
    assert_conforms(code(counts))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("multiset_permutations --counts 2,0,1,2")
    assert invoke("count", "multiset_permutations", "--counts", "3,1,2").stdout == "60\n"
