"""The general path works in blocks of eight brackets: try each way that a word can end."""

from functools import cache

import numpy as np
import pytest

import combgen

pytestmark = [pytest.mark.plain, pytest.mark.native]


@pytest.mark.sampled(7)
@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("n", [32, 33, 34, 35, 65])
def test_rounds_are_the_papers(n, backward, isa):
    native, paper = (combgen.get("middle_levels", n=n, engine=e) for e in ("native", "paper"))
    for start in (native.random(n), (1,) * n + (0,) * (n + 1), (1, 0) * n + (0,)):
        got, expected = np.empty((2, 3 * (4 * n + 2)), native.change_dtype)
        native.walker(start, backward).fill(got)
        paper.walker(start, backward).fill(expected)
        assert np.array_equal(got, expected)


@cache
def stretches(n, rounds):
    """From a random tree, and from a path that is deeper than the stack of matchings."""
    code = combgen.get("middle_levels", n=n, engine="python")
    cursors = [code.cursor(start) for start in (code.random(n), code.first)]
    return [(c.current, c.take_changes(rounds * (4 * n + 2)), c.current) for c in cursors]


@pytest.mark.parametrize(("n", "rounds"), [(33, 400), (140, 400), (513, 60)])
def test_matchings_are_kept_from_earlier_rounds(n, rounds, isa):
    native = combgen.get("middle_levels", n=n, engine="native")
    for start, expected, end in stretches(n, rounds):
        got, walker = np.empty_like(expected), native.walker(start, False)
        for part in np.array_split(got, 7):
            walker.fill(part)
        assert np.array_equal(got, expected)
        assert walker.current() == end
        native.walker(end, True).fill(got)
        assert np.array_equal(got, expected[::-1])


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
