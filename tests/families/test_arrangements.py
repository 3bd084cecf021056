from itertools import islice, pairwise, permutations, product

import numpy as np
import pytest
from more_itertools import gray_product

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform
from walker_checks import assert_walks, assert_walks_by_rank, room

SMALL = [(n, k) for n in range(7) for k in range(n + 1)]


def code(n, k):
    return combgen.get("arrangements", n=n, k=k)


def by_definition(n, k):
    lehmer_codes = [()]
    for radix in range(n, n - k, -1):
        lehmer_codes = [(*x, d) for d in range(radix) for x in lehmer_codes[:: -1 if d % 2 else 1]]
    return [decode(n, digits) for digits in lehmer_codes]


def decode(n, digits):
    return tuple(map(list(range(n)).pop, digits))


@pytest.mark.parametrize(("n", "k"), SMALL)
@pytest.mark.plain
def test_the_order_is_as_defined(n, k):
    orders, listing = code(n, k), by_definition(n, k)
    assert sorted(listing) == list(permutations(range(n), k))
    assert list(orders) == [orders.unrank(i) for i in range(orders.count)] == listing
    assert list(map(orders.rank, listing)) == list(range(len(listing)))
    assert orders.last == listing[-1]
    assert orders.cyclic == (len(listing) > 1 and (k in (1, n) or (n - k) % 2 == 1))
    assert orders.keys(np.array(sorted(listing), np.int8)).tolist() == list(range(len(listing)))


@pytest.mark.plain
def test_the_lehmer_codes_are_in_the_order_of_more_itertools():
    digits = islice(gray_product(*map(range, range(14, 6, -1))), 10_000)
    assert list(islice(code(14, 8), 10_000)) == [decode(14, x) for x in digits]


def test_examples():
    assert code(4, 2).count == 12
    assert code(4, 2).apply("01", (0, 0, 1)) == (1, 0)
    assert code(4, 2).apply("10", (0, 1, 2)) == (2, 0)
    for change in [(1, 1, 0), (0, 2, 3), (0, 0, 0), (2, 0, 3), (0, 0, 4)]:
        with pytest.raises(combgen.ObjectError, match="not a step"):
            code(4, 2).apply("01", change)


def test_a_change_names_the_first_place_that_differs_in_both_directions():
    orders = code(5, 3)
    cursor = orders.cursor()
    for a, b in pairwise(orders):
        i = np.flatnonzero(np.not_equal(a, b))[0]
        assert cursor.move_next() == orders.change_between(a, b) == (i, a[i], b[i])
        assert orders.cursor(b).move_prev() == orders.change_between(b, a) == (i, b[i], a[i])
        assert abs(a[i] - b[i]) == 1


def test_a_step_is_one_replacement_or_one_swap():
    orders = code(4, 3)
    for a, b in product(orders, repeat=2):
        differ = np.not_equal(a, b).sum()
        legal = differ == 1 or (differ == 2 and set(a) == set(b))
        assert (orders.change_between(a, b) is not None) == legal
        assert orders.screen(np.array([a, b])).tolist() == [True, legal]


@pytest.mark.parametrize(("n", "k"), [*SMALL, (7, 5), (8, 4), (7, 7), (130, 2), (200, 1)])
def test_the_walker(n, k):
    listing = by_definition(n, k)
    starts = range(0, len(listing), len(listing) // 12 + 1) if n > 4 else None
    assert_walks(code(n, k), listing, starts)


@pytest.mark.parametrize(("n", "k"), [(14, 8), (13, 13), (41, 40), (1000, 2), (200, 199)])
def test_the_walker_on_large_codes(n, k):
    assert_walks_by_rank(code(n, k), code(n, k).count // 2 - 99, (5, 5001))


def test_a_walker_from_a_non_member_stays_in_range():
    orders = code(4, 4)
    for start in product(range(4), repeat=4):
        out = room(orders, 60)
        made = orders.walker(start, False).fill(out)
        assert set(out[:made].ravel()) <= {0, 1, 2, 3}


def test_the_largest_size():
    orders = code(10_000, 10_000)
    assert orders.predecessor(orders.first) == (*range(9998), 9999, 9998)
    cursor = orders.cursor(orders.random(1))
    rank = orders.rank(cursor.current)
    cursor.take_changes(50)
    assert cursor.current == orders.unrank(rank + 50)


@pytest.mark.parametrize(("n", "k"), [(3, 4), (0, 1), (3, -1), (10_001, 2), (10**12, 10**6)])
def test_limits(n, k):
    with pytest.raises(combgen.ParameterError, match="must be at"):
        code(n, k)


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(4, 2), 12)


@pytest.mark.parametrize(("n", "k"), [(0, 0), (3, 0), (1, 1), (2, 1), (4, 4), (5, 3), (12, 3)])
@pytest.mark.conformance
def test_conformance(n, k):
    assert_conforms(code(n, k))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("arrangements -n 5 -k 3")
