"""`prune` under Numba."""

import numpy as np
import pytest

import combgen
from pruning import CODES, pruned

numba = pytest.importorskip("numba")
pytestmark = [pytest.mark.extras, pytest.mark.native]


@numba.njit(nogil=True)
def is_safe(x, i):
    for j in range(i):  # noqa: SIM110 (Numba has no generator expressions)
        if abs(x[i] - x[j]) == i - j:
            return False
    return True


@numba.njit(nogil=True)
def queens(walk):
    x, found, i = walk.view, 0, 0
    while True:
        while i < len(x) and is_safe(x, i):
            i += 1
        found += i == len(x)
        changed = walk.prune(min(i, len(x) - 1))
        if changed is None:
            return found
        i = changed


@numba.njit(nogil=True)
def script(walk, positions, moves):
    """Prune and then step, over and over. Return a row for each time: result, steps, object."""
    x = walk.view
    rows = np.empty((len(positions), len(x) + 2), np.int64)
    for j in range(len(positions)):
        changed = walk.prune(position=positions[j])
        rows[j, 0] = -1 if changed is None else changed
        if moves[j] == -1:
            walk.move_prev()
        elif moves[j] == 1:
            walk.move_next()
        else:
            for _ in walk.changes(moves[j]):
                pass
        rows[j, 1], rows[j, 2:] = walk.steps, x
    return rows


def test_queens():
    code = combgen.get("arrangements", n=8, k=8, fastest="last")
    assert queens(code.walk()) == queens.py_func(code.walk()) == queens(code.cursor()) == 92
    assert sum(queens(part.walk()) for part in combgen.split(code, 37)) == 92


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "name", ["brgc", "arrangements", "constrained_subsets", "by ranks", "by a walker"]
)
def test_prunes_and_steps_in_turn(name):
    code, rng = CODES[name], np.random.default_rng(0)
    for part in code, *combgen.split(code, 3):
        depths = code.width - 1 - rng.integers(3, size=60)
        positions = depths if code.slow_end == "first" else code.width - 1 - depths
        moves = rng.choice([-1, 0, 1, 3], 60)
        moves[20] = 600  # more than the ring holds
        listing, at, steps, expected = list(part), 0, 0, []
        for position, move in zip(positions, moves, strict=True):
            changed, start = pruned(listing, at, position, code.slow_end)
            at = min(max(start + move, 0), len(listing) - 1)
            steps = at - start + (steps if changed is None else 0)
            expected.append([-1 if changed is None else changed, steps, *listing[at]])
        assert script(part.walk(), positions, moves).tolist() == expected


def test_errors_come_out():
    walk = combgen.get("brgc", n=4).walk()
    with pytest.raises(combgen.ParameterError, match="no position 4"):
        script(walk, np.array([3, 4]), np.array([0, 0]))
    assert walk.current == (0, 0, 0, 1)
    with pytest.raises(combgen.ParameterError, match="cannot be pruned"):
        queens(combgen.get("arrangements", n=4, k=4).walk())
