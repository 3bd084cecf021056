import json
import math
import pickle
from itertools import combinations_with_replacement, product, repeat
from random import Random

import numpy as np
import pytest
from more_itertools import gray_product

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, digits, invoke
from walker_checks import assert_walks, assert_walks_by_rank


def code(total, parts, largest=None):
    return combgen.get("compositions", total=total, parts=parts, largest=largest)


def sieved(total, bounds):
    """The order by its definition, less the prefixes that are plainly too large or too small."""
    listing = [()]
    for i, bound in enumerate(bounds, 1):
        longer = ((*x, d) for x in listing for d in range(bound + 1)[:: (-1) ** sum(x)])
        listing = [x for x in longer if sum(x) <= total <= sum(x) + sum(bounds[i:])]
    return listing


def test_known_values():
    assert code(2, 4).count == 10
    assert list(code(2, 3)) == list(map(digits, ["002", "011", "020", "110", "101", "200"]))
    assert code(2, 3).cursor().take_changes(3).tolist() == [[2, 1], [2, 1], [1, 0]]
    assert code(27, 6, 9).count == 55_252  # the lucky tickets of six digits
    chosen = [tuple(np.repeat(range(5), x)) for x in code(3, 5)]
    assert sorted(chosen) == list(combinations_with_replacement(range(5), 3))


@pytest.mark.parametrize("bounds", [(2, 2, 2, 2), (1, 2, 3, 1), (3, 1, 4), (2, 1, 1, 2, 1)])
def test_it_is_the_reflected_code_without_the_other_sums(bounds):
    whole = [x[::-1] for x in gray_product(*(range(b + 1) for b in reversed(bounds)))]
    for total in range(sum(bounds) + 1):
        expected = [x for x in whole if sum(x) == total]
        assert list(code(total, len(bounds), bounds)) == expected == sieved(total, bounds)


def small_bounds():
    rng = Random(0)
    yield from (b for parts in range(4) for b in product((0, 1, 2), repeat=parts))
    yield from (tuple(rng.choices(range(4), k=5)) for _ in range(6))
    yield 5, 5, 5


@pytest.mark.plain
def test_the_order_and_ranks_of_small_codes():
    for bounds in small_bounds():
        for total in range(sum(bounds) + 1):
            expected, sums = sieved(total, bounds), code(total, len(bounds), bounds)
            assert [sums.unrank(i) for i in range(sums.count)] == expected
            assert list(map(sums.rank, expected)) == list(range(len(expected)))
            assert (sums.first, sums.last) == (expected[0], expected[-1])
            assert sums.cyclic == (np.abs(np.subtract(expected[0], expected[-1])).sum() == 2)
            assert sums.count_at_least == len(expected)
            assert sorted(sums.keys(np.array(expected, np.int8))) == list(range(len(expected)))
            assert_walks(sums, expected, blocks=(1, 3, 2, 20))


@pytest.mark.parametrize(
    ("total", "bounds"),
    [
        (8, (8,) * 8),
        (7, (1,) * 14),
        (2, (2,) * 50),
        (98, (2,) * 50),
        (43, (1,) * 45),
        (2, (1, 0, 3, 2, 1, 1, 0) * 9),
        (70, (1, 0, 3, 2, 1, 1, 0) * 9),
        (100, (100,) * 3),
        (40, (1, 2, 1, 40, 40, 3)),
        (12, (3, 0, 0, 5, 1, 0, 2, 7, 4, 0, 1, 0)),
        (150, (2, 3, 50, 0, 50, 70)),
    ],
)
def test_the_walker_in_long_blocks(total, bounds):
    listing, sums = sieved(total, bounds), code(total, len(bounds), bounds)
    assert_walks(sums, listing, range(0, len(listing), 997))
    assert list(map(sums.rank, listing[::97])) == list(range(0, len(listing), 97))
    assert combgen.verify(sums, exact=False).ok


@pytest.mark.parametrize(
    "shape",
    [
        (20, 12),
        (3, 500),
        (597, 200, 3),
        (5000, 3),
        (31, 40),
        (300, 300),
        (100, 40, 5),
        (1180, 12, 100),
    ],
)
def test_the_walker_on_large_codes(shape):
    for share in (37, 80):
        assert_walks_by_rank(code(*shape), code(*shape).count * share // 101, (5, 2001))


@pytest.mark.parametrize(("total", "parts", "largest"), [(500, 400, 3), (9000, 100, 100)])
def test_counts_against_inclusion_and_exclusion(total, parts, largest):
    expected = sum(
        (-1) ** k * math.comb(parts, k) * math.comb(rest + parts - 1, rest)
        for k, rest in enumerate(range(total, -1, -largest - 1))
    )
    assert 2**64 < code(total, parts, largest).count_at_least <= expected
    assert code(total, parts, largest).count == expected


@pytest.mark.parametrize(
    "shape",
    [
        (0, 0),
        (0, 3),
        (4, 1),
        (6, 3, 2),
        (1, 2),
        (1, 40),
        (130, 2),
        (5, 5),
        (6, 5, (2, 0, 4, 1, 3)),
    ],
)
@pytest.mark.conformance
def test_conformance(shape):
    assert_conforms(code(*shape))


@pytest.mark.plain
def test_the_keys_of_a_code_with_nearly_too_many():
    sums = code(32, 64, 1)
    ends = np.array([[0] * 32 + [1] * 32, [1] * 32 + [0] * 32], np.int8)
    assert sums.keys(ends).tolist() == [0, math.comb(64, 32) - 1]
    assert code(32, 64).key_count is None
    assert len(set(code(32, 64).keys(ends).tolist())) == 2


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(3, 3, 2), 7)


@pytest.mark.parametrize("shape", [(100_000, 10_000), (1000, 10_000, 1), (100_000, 100, 2000)])
def test_the_largest_sizes_walk_without_a_count(shape):
    sums = code(*shape)
    cursor = sums.cursor()
    assert cursor.advance(1000) == 1000
    back = sums.cursor(cursor.current)
    assert back.advance(-1000) == 1000
    assert back.current == next(iter(sums)) == sums.first


@pytest.mark.parametrize("largest", [None, 3, np.int64(3), [2, 3, 10**30], np.array([2, 3, 4])])
def test_each_form_of_largest_is_stored(largest):
    sums = code(4, 3, largest)
    assert pickle.loads(pickle.dumps(sums)) == sums
    cursor = combgen.restore(json.loads(json.dumps(sums.cursor("121").checkpoint())))
    assert (cursor.code, cursor.current) == (sums, (1, 2, 1))


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ((100_001, 2), "total must be at most 100"),
        ((2, 10_001), "parts must be at most 10"),
        ((1, 0), "total must be at most 0"),
        ((7, 3, 2), "total must be at most 6"),
        ((4, 2, (0, 3)), "total must be at most 3"),
        ((2, 3, (2, 2)), "one for each of the 3 parts, not a sequence of 2"),
        ((2, 3, repeat(2)), "at most 10,000 bounds"),
        ((2, 2, (3, -1)), "each of bounds in largest must be at least 0"),
        ((0, 2, -1), "largest must be at least 0"),
        ((2, 2, 1.5), "largest must be an integer"),
        ((2, 2, "22"), "largest must be an integer or a sequence"),
        ((2, 2, {1, 2}), "largest must be an integer or a sequence"),
        ((5000, 10_000, 1), "total times parts must be at most 10,000,000"),
    ],
)
def test_limits(shape, message):
    with pytest.raises(combgen.ParameterError, match=message):
        code(*shape)


@pytest.mark.parametrize(
    ("obj", "message"),
    [("111", "sums to 3, not 4"), ("220", "has 2 at position 1, where the most")],
)
@pytest.mark.plain
def test_membership(obj, message):
    with pytest.raises(combgen.ObjectError, match=message):
        code(4, 3, (3, 1, 2)).cursor(obj)


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("compositions --total 12 --parts 3")
    assert_command_line("compositions --total 5 --parts 4 --largest 2,0,3,4")
    words = ["count", "compositions", "--total", 3, "--parts", 3, "--largest"]
    assert invoke(*words, "2").stdout == invoke(*words, "[2, 2, 2]").stdout == "7\n"
    assert "largest must be like 3 or 2,3,4, not '2,x'" in invoke(*words, "2,x").stderr
