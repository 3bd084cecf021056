"""The general path works in blocks of eight brackets: try each way that a word can end."""

import numpy as np
import pytest

import combgen

pytestmark = pytest.mark.plain


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("n", [32, 33, 34, 35, 65])
def test_rounds_are_the_papers(n, backward, isa):
    native, paper = (combgen.get("middle_levels", n=n, engine=e) for e in ("native", "paper"))
    for start in (native.random(n), (1,) * n + (0,) * (n + 1), (1, 0) * n + (0,)):
        got, expected = np.empty((2, 3 * (4 * n + 2)), native.change_dtype)
        native.walker(start, backward).fill(got)
        paper.walker(start, backward).fill(expected)
        assert np.array_equal(got, expected)


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("n", [16_351, 16_352, 16_384])
def test_rounds_where_cells_and_flips_widen(n, backward):
    native, python = (combgen.get("middle_levels", n=n, engine=e) for e in ("native", "python"))
    start = native.random(n)
    got, expected = np.empty((2, 2 * (4 * n + 2)), native.change_dtype)
    ours, theirs = native.walker(start, backward), python.walker(start, backward)
    ours.fill(got)
    theirs.fill(expected)
    assert np.array_equal(got, expected)
    assert ours.current() == theirs.current()
