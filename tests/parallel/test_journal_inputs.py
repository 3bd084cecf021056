from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import combgen
from combgen._parallel.journals.inputs_digest import digest

CODE = combgen.get("brgc", n=4)
TABLE = np.arange(6, dtype=np.int64).reshape(2, 3)


def total(weight, **options):
    return combgen.map_reduce(CODE, lambda s: weight * len(s), max, journal="log", **options)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [(1, 5, "other inputs"), (1, None, "other inputs"), (None, 1, "without inputs")],
)
def test_other_inputs_are_refused(first, second, message):
    assert total(1, inputs=first) == 16
    stored = Path("log").read_bytes()
    with pytest.raises(combgen.FormatError, match=message):
        total(5, inputs=second)
    assert Path("log").read_bytes() == stored
    assert total(0, inputs=first) == 16


def test_different_values_have_different_digests():
    long = np.zeros(10**4)
    values = [0, -1, -2, 10**5000, 0.0, 0.1, Fraction(1, 10), 1j, "", "0", b"0", "\ud800", [], {}]
    values += [[None], [[]], ["ab", "c"], ["a", "bc"], [1, 2], [2, 1], {1, 2}, {1: 2}, {2: 1}]
    values += [TABLE, TABLE.T, TABLE.ravel(), TABLE.view(float), np.ma.masked_equal(TABLE, 3)]
    values += [long, np.where(np.arange(10**4) == 5000, 1e-300, long), np.array([10**30, 1])]
    values += [np.array(["a"]), np.array(["2020"], "M8[Y]"), np.longdouble(1) / 3]
    assert all(digest(a) != digest(b) for a, b in combinations(values, 2))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ({"a": 1, "b": (2,)}, {"b": [2], "a": 1}),
        ([np.int8(3), np.float64(0.1), np.str_("x")], [3, 0.1, "x"]),
        (TABLE, np.asfortranarray(TABLE)),
        (TABLE, TABLE.astype(TABLE.dtype.newbyteorder())),
        (TABLE[:, ::2], TABLE[:, ::2].copy()),
        (np.array([10**30]), np.array([int("1" + "0" * 30)])),
    ],
)
def test_equal_values_have_one(a, b):
    assert digest(a) == digest(b)


def test_what_cannot_be_hashed_starts_no_journal():
    endless = []
    endless.append(endless)
    for inputs, message in ({"f": len}, "cannot hold"), (iter([1]), "cannot"), (endless, "itself"):
        with pytest.raises(TypeError, match=message):
            total(1, inputs=inputs)
    assert not Path("log").exists()
