"""The compiled fingerprint of any bit code, against Python's integers."""

import math

import attrs
import numpy as np
import pytest

import combgen
from combgen_brgc import Brgc
from combgen_middle_levels_pull import MiddleLevelsPull

pytestmark = pytest.mark.cursor  # for the sanitizers

sum_of_flips = pytest.importorskip("combgen._codes.flip_sums").sum_of_flips

PRIME = 2**31 - 1
TABLES = np.ones((3, 4), np.uint32)


def flips(*positions):
    return np.array(positions, np.int8)


@pytest.mark.parametrize("code", [Brgc(1), Brgc(62), *map(MiddleLevelsPull, (1, 7, 19))], ids=str)
@pytest.mark.parametrize("least", [0, PRIME - 2])
def test_the_sum(code, least):
    bits = code.width // 3 + 1
    tables = np.random.default_rng(0).integers(least, PRIME, (3, 1 << bits), np.uint32)
    start = code.random(0)
    changes = code.cursor(start).take_changes(500)
    objects = list(map(tuple, code.replay(start, changes).tolist()))
    total = sum(
        math.prod(int(tables[i, (code.pack(obj) >> i * bits) % (1 << bits)]) for i in range(3))
        for obj in objects
    )
    assert code.fingerprint(start, changes, tables) == (total % PRIME, objects[-1])


@pytest.mark.parametrize("bad", [(5,), (-1,), (127,), (0,), (2, 3), (2, 0, 1, 0)], ids=str)
def test_an_illegal_step_gives_no_sum(bad):
    code = MiddleLevelsPull(2)
    assert code.fingerprint(code.first, flips(2, 0), TABLES) == (2, (0, 1, 1, 0, 0))
    assert code.fingerprint(code.first, flips(*bad), TABLES) is None


def test_a_family_with_a_rule_of_its_own_is_still_held_to_it():
    @attrs.frozen
    class Picky(MiddleLevelsPull):
        def flaw(self, obj):
            return "is unlucky" if obj == (0, 1, 0, 1, 0) else super().flaw(obj)

    assert "is unlucky" in combgen.verify(Picky(2), exact=False).problem


@pytest.mark.parametrize(
    ("start", "width", "tables"),
    [(0, 63, TABLES), (32, 5, TABLES), (-1, 5, TABLES), (0, 5, TABLES[:2]), (0, 5, TABLES[:, :0])],
)
def test_arguments_that_do_not_fit_are_refused(start, width, tables):
    with pytest.raises(ValueError, match=r"no key|three tables"):
        sum_of_flips(start, width, range(6), flips(0), tables.copy())
