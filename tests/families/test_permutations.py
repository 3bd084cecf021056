from itertools import islice

import pytest
from sympy.utilities.iterables import generate_bell

import combgen


@pytest.mark.parametrize("n", [*range(1, 9), 12, 150])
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
