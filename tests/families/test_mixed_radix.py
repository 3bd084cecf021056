from itertools import count, product

import numpy as np
import pytest
from more_itertools import gray_product

import combgen
from family_checks import assert_command_line, assert_conforms
from support import invoke
from walker_checks import assert_walks, assert_walks_by_rank


def code(radices, fastest="last"):
    return combgen.get("mixed_radix", radices=radices, fastest=fastest)


@pytest.mark.parametrize(
    "radices", [*product((2, 3, 4), repeat=3), (7,), (130, 2, 5), (2,) * 10], ids=str
)
@pytest.mark.plain
def test_the_order_is_that_of_more_itertools(radices):
    expected = list(gray_product(*map(range, radices)))
    assert list(code(radices, "first")) == expected
    assert [x[::-1] for x in code(radices[::-1])] == expected
    assert [code(radices, "first").rank(x) for x in expected] == list(range(len(expected)))


@pytest.mark.parametrize("width", range(4))
def test_cyclic_tells_the_truth_and_a_radix_may_be_one(width):
    for radices in product((1, 2, 3, 4), repeat=width):
        listing = list(code(radices))
        assert sorted(listing) == list(product(*map(range, radices)))
        assert code(radices).cyclic == (sum(listing[-1]) == 1)


def test_the_largest_sizes():
    big = code(np.array([2**31, 2**31]))
    cursor = big.cursor((0, 2**31 - 2))
    assert cursor.take_changes(3).tolist() == [[1, 1], [0, 1], [1, -1]]
    assert big.rank(cursor.current) == 2**31 + 1
    assert code([3] * 10_000).successor((0,) + (2,) * 9999) == (1,) + (2,) * 9999


@pytest.mark.parametrize("radices", [3, "23", [0], [2.0], [2**31 + 1], count(2)], ids=range(6))
def test_limits(radices):
    with pytest.raises(combgen.ParameterError, match="must be"):
        code(radices)


def test_radices_as_an_option():
    assert invoke("list", "mixed_radix", "--radices", "2,12").stdout.splitlines()[11:13] == [
        "0 11",
        "1 11",
    ]
    assert "must be like 2,3,4" in invoke("count", "mixed_radix", "--radices", "2,x").stderr


@pytest.mark.parametrize("fastest", ["last", "first"])
@pytest.mark.plain
def test_the_walker_from_every_start(fastest):
    for radices in [(), (1,), (2,), (9,), *product((1, 2, 3, 6), repeat=3)]:
        wheels = radices if fastest == "first" else radices[::-1]
        listing = [()]
        for radix in wheels:
            listing = [(*x, d) for d in range(radix) for x in listing[:: -1 if d % 2 else 1]]
        listing = listing if fastest == "first" else [x[::-1] for x in listing]
        assert_walks(code(radices, fastest), listing, blocks=(1, 3, 29, 2, 500))


@pytest.mark.parametrize(
    "radices", [(2,) * 12, (3,) * 8, (2, 300, 7), (3, 4, 5, 6, 7, 2), (5, 3, 9, 40)], ids=str
)
def test_the_walker_in_long_blocks(radices):
    listing = list(gray_product(*map(range, radices)))
    assert_walks(code(radices, "first"), listing, range(0, len(listing), 211))


@pytest.mark.parametrize("radices", [(2**31, 2**31), (2**31, 2), (2**31, 1, 3, 2), (3,) * 200])
def test_the_walker_on_large_codes(radices):
    assert_walks_by_rank(code(radices), code(radices).count // 2 - 99, (5, 3001))


@pytest.mark.parametrize("radices", [(), (1,), (12,), (2, 1, 3), (3, 11, 4)])
@pytest.mark.conformance
def test_conformance(radices):
    assert_conforms(combgen.get("mixed_radix", radices=radices))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("mixed_radix --radices 3,11")
