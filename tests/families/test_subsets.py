import json
import math
import pickle
from itertools import combinations, islice

import numpy as np
import pytest
from more_itertools import powerset

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, digits, invoke, reflected
from walker_checks import assert_walks, assert_walks_by_rank


def code(n, smallest=0, largest=None):
    return combgen.get("subsets", n=n, smallest=smallest, largest=largest)


def sieved(n, smallest, largest):
    """The order, by its definition."""
    return [x for x in reflected(n) if smallest <= sum(x) <= largest]


def sorted_by_place(n, smallest, largest):
    """The same where n is too large to sieve: each string at its place in the reflected code."""
    sets = (s for k in range(smallest, largest + 1) for s in combinations(range(n), k))
    rows = np.array([np.bincount(np.array(s, int), minlength=n) for s in sets], np.int8)
    return list(map(tuple, rows[np.lexsort(np.bitwise_xor.accumulate(rows, 1).T[::-1])].tolist()))


SMALL = [(n, a, b) for n in range(7) for b in range(n + 1) for a in range(b + 1)]


def test_known_values():
    listing = "0001 0011 0010 0110 0111 0101 0100 1100 1101 1110 1010 1011 1001 1000"
    assert list(code(4, 1, 3)) == list(map(digits, listing.split()))
    changes = code(4, 1, 2).cursor().take_changes(4).tolist()
    assert changes == [[-1, 2], [3, -1], [-1, 1], [2, 3]]
    assert code(5, largest=2).count == 16
    assert list(code(6)) == list(combgen.get("brgc", n=6))
    assert {tuple(np.flatnonzero(x)) for x in code(6)} == set(powerset(range(6)))


@pytest.mark.plain
def test_the_order_and_ranks_of_every_small_code():
    for shape in SMALL:
        expected, subsets = sieved(*shape), code(*shape)
        assert [subsets.unrank(i) for i in range(subsets.count)] == expected
        assert list(map(subsets.rank, expected)) == list(range(len(expected)))
        assert (subsets.first, subsets.last) == (expected[0], expected[-1])
        assert subsets.cyclic == (len(expected) > 1)
        assert subsets.count_at_least == len(expected)
        assert sorted(subsets.keys(np.array(expected, np.int8))) == list(range(len(expected)))
        assert_walks(subsets, expected, blocks=(1, 3, 2, 70))


@pytest.mark.parametrize("shape", [(13, 0, 13), (13, 4, 9), (14, 7, 7), (13, 0, 5), (13, 7, 12)])
def test_the_walker_in_long_blocks(shape):
    listing = sieved(*shape)
    assert_walks(code(*shape), listing, range(0, len(listing), 1499))


@pytest.mark.parametrize("shape", [(70, 0, 2), (70, 68, 70), (30, 3, 3), (200, 1, 1), (25, 22, 24)])
@pytest.mark.plain
def test_lopsided_codes(shape):
    listing = sorted_by_place(*shape)
    assert_walks(code(*shape), listing, range(0, len(listing), 1499))
    assert list(map(code(*shape).rank, listing[::97])) == list(range(0, len(listing), 97))


@pytest.mark.parametrize("shape", [(28, 10, 18), (80, 0, 80), (61, 30, 30), (300, 290, 295)])
def test_the_walker_on_large_codes(shape):
    n, smallest, largest = shape
    assert code(*shape).count == sum(math.comb(n, k) for k in range(smallest, largest + 1))
    for rank in (50, code(*shape).count * 37 // 101):
        assert_walks_by_rank(code(*shape), rank, (5, 3001))


@pytest.mark.parametrize(
    "shape", [(0,), (4, 0, 0), (4, 4), (1,), (2, 1, 1), (8, 2, 5), (65, 0, 1), (20, 19)]
)
@pytest.mark.conformance
def test_conformance(shape):
    assert_conforms(code(*shape))


@pytest.mark.parametrize("shape", [(130, 0, 2), (100, 98, 99)])
def test_wide_codes_have_a_fingerprint(shape):
    assert combgen.verify(code(*shape), exact=False).ok


@pytest.mark.plain
def test_the_keys_of_a_code_with_nearly_too_many():
    subsets = code(63, 31, 32)
    ends = np.array([[0] * 32 + [1] * 31, [1] * 32 + [0] * 31], np.int8)
    assert subsets.keys(ends).tolist() == [0, 2 * math.comb(63, 31) - 1]
    assert code(63).key_count is None
    assert len(set(code(63).keys(ends).tolist())) == 2


@pytest.mark.parametrize("shape", [(5, 1, 3), (64, 0, 2), (64, 62)])
def test_packed_objects(shape):
    expected = [int("".join(map(str, x)), 2) for x in islice(code(*shape), 1, 21)]
    assert code(*shape).cursor().take_packed(20).tolist() == expected


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(5, largest=2), 16)


def test_the_largest_size_walks_without_a_count():
    subsets = code(100_000, 40_000, 60_000)
    cursor = subsets.cursor()
    cursor.advance(-1000)
    assert cursor.current in subsets
    assert cursor.advance(1000) == 1000
    assert cursor.current == next(iter(subsets)) == (0,) * 60_000 + (1,) * 40_000


def test_the_default_largest_is_n():
    subsets = combgen.get("subsets", n=5)
    assert subsets == code(5, 0, 5) == code(5, 0, 9) == pickle.loads(pickle.dumps(subsets))
    stored = json.loads(json.dumps(subsets.cursor("01100").checkpoint()))
    assert combgen.restore(stored).current == digits("01100")


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ((100_001,), "n must be at most"),
        ((3, 4), "smallest must be at most 3"),
        ((3, 4, 5), "smallest must be at most 3"),
        ((3, -1), "smallest must be at least 0"),
        ((5, 3, 2), "largest must be at least 3"),
        ((5, 0, 2.5), "largest must be an integer"),
    ],
)
def test_limits(shape, message):
    with pytest.raises(combgen.ParameterError, match=message):
        code(*shape)


@pytest.mark.parametrize("change", [(-1, -1), (0, 2), (1, 1), (-2, 2), (-1, 4), (-1, 1), (1, -1)])
def test_an_illegal_change_is_refused(change):
    with pytest.raises(combgen.ObjectError, match="is not a step"):
        code(4, 1, 2).apply("0100", change)


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("subsets -n 7 --smallest 2 --largest 4")
    assert invoke("count", "subsets", "-n", 5).stdout == "32\n"
