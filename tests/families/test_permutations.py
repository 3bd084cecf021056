from itertools import islice

import pytest
from sympy.utilities.iterables import generate_bell

import combgen
from family_checks import assert_command_line, assert_conforms
from walker_checks import assert_walks, assert_walks_by_rank


@pytest.mark.parametrize("n", [*range(1, 9), 12, 150])
@pytest.mark.plain
def test_the_order_is_that_of_sympy(n):
    code, expected = (
        combgen.get("permutations", n=n),
        list(islice(generate_bell(n), 50_000 if n < 99 else 2000)),
    )
    assert list(islice(code, len(expected))) == expected
    assert list(map(tuple, next(code.batches(len(expected))).tolist())) == expected
    assert [code.rank(x) for x in expected[::101]] == list(range(0, len(expected), 101))


def test_examples():
    assert combgen.get("permutations", n=4).successor("3012") == (3, 0, 2, 1)
    assert list(combgen.get("permutations", n=0)) == [()]


def test_the_largest_size():
    code = combgen.get("permutations", n=10_000)
    assert code.predecessor(code.first) == (1, 0, *range(2, 10_000))
    assert code.cursor().take_changes(3).tolist() == [9998, 9997, 9996]
    with pytest.raises(combgen.ParameterError, match="at most 10000"):
        combgen.get("permutations", n=10_001)


@pytest.mark.parametrize("n", range(9))
def test_the_walker(n):
    listing = list(generate_bell(n)) if n else [()]
    starts = None if n < 6 else range(0, len(listing), len(listing) // 24 + 1)
    assert_walks(combgen.get("permutations", n=n), listing, starts)


@pytest.mark.parametrize("n", [12, 13, 40, 300])
def test_the_walker_on_large_codes(n):
    code = combgen.get("permutations", n=n)
    assert_walks_by_rank(code, code.count // 2 - 99, (5, 7001))


@pytest.mark.parametrize("n", [0, 1, 2, 6])
@pytest.mark.conformance
def test_conformance(n):
    assert_conforms(combgen.get("permutations", n=n))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("permutations -n 4")
