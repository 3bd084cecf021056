"""Sets for objects, sources of randomness, and the types of batches."""

from collections import Counter
from importlib.metadata import version
from itertools import combinations
from random import Random

import numpy as np
import pytest

import combgen
from support import Thermometer, invoke, reflected

BITS, PAIRS = combgen.get("brgc", n=4), combgen.get("combinations", n=40, k=2)
TREES = combgen.get("spanning_trees", edges=list(combinations(range(4), 2)))
DIGITS = combgen.get("mixed_radix", radices=(3, 3))


@pytest.mark.parametrize("kind", [set, frozenset])
@pytest.mark.parametrize(
    ("code", "elements", "obj"),
    [
        (PAIRS, [32, 1], (1, 32)),
        (PAIRS, np.array([8, 7]), (7, 8)),
        (TREES, [4, 1, 2], (1, 2, 4)),
        (BITS, [], (0, 0, 0, 0)),
        (BITS, [3, 0], (1, 0, 0, 1)),
        (combgen.get("brgc", n=2), [0, 1], (1, 1)),
        (combgen.get("middle_levels", n=2), [0, 1], (1, 1, 0, 0, 0)),
        (combgen.get("subsets", n=3, largest=1), [2], (0, 0, 1)),
    ],
)
def test_a_set_is_a_subset(kind, code, elements, obj):
    given = kind(elements)
    assert given in code
    assert code.cursor(given).current == obj
    assert code.successor(given) == code.successor(obj)


@pytest.mark.parametrize(
    ("code", "given", "message"),
    [
        (combgen.get("permutations", n=2), {0, 1}, "order matters"),
        (DIGITS, {0, 1}, "order matters"),
        (BITS, {4}, "none of the 4 positions"),
        (BITS, {-1}, "none of the 4 positions"),
        (BITS, {"a", 1}, "integers"),
        (PAIRS, {1}, "has 1 element"),
        (TREES, {0, 1, 3}, "has a cycle"),
    ],
)
def test_a_set_that_is_no_object(code, given, message):
    assert given not in code
    with pytest.raises(combgen.ObjectError, match=message):
        code.cursor(given)


@pytest.mark.parametrize("source", [Random, np.random.default_rng])
@pytest.mark.parametrize(
    "code", [DIGITS, TREES, combgen.get("middle_levels", n=2), Thermometer(4)], ids=str
)
def test_draws_from_a_source_are_uniform(code, source):
    rng = source(1)
    draws = [code.random(rng) for _ in range(50 * code.count)]
    assert draws[0] == code.random(source(1))
    assert set(draws) == set(code)
    assert all(22 < times < 78 for times in Counter(draws).values())  # 4 standard deviations


def test_every_bit_of_a_huge_rank_is_drawn():
    code, rng = combgen.get("brgc", n=3000), np.random.default_rng(1)
    ones = np.sum([code.random(rng) for _ in range(40)], axis=0)
    assert 0 < ones.min() <= ones.max() < 40


def test_a_seed():
    assert BITS.random(7) == BITS.random(np.int8(7)) == reflected(4)[Random(7).randrange(16)]
    with pytest.raises(TypeError, match=r"integer, a random\.Random or a numpy"):
        BITS.random(0.5)


def batch_calls(code):
    """Return each call for the objects after the first, and each for the changes."""
    parts, n = (code, combgen.split(code, 1)[0]), code.count
    objects = [lambda p=p, **k: np.concatenate(list(p.batches(3, **k)))[1:] for p in parts]
    changes = [lambda p=p, **k: np.concatenate(list(p.change_batches(3, **k))) for p in parts]
    objects.append(lambda **k: code.walk().take(n + 5, **k))
    changes.append(lambda **k: code.walk().take_changes(n + 5, **k))
    return objects, changes


@pytest.mark.parametrize("dtype", [int, "int16", np.float32, ">i4", complex, object])
@pytest.mark.parametrize("code", [BITS, DIGITS, TREES, combgen.get("middle_levels", n=2)], ids=str)
def test_a_batch_has_the_type_asked_for(code, dtype):
    objects, changes = batch_calls(code)
    for calls, expected in (
        (objects, list(map(list, code))[1:]),
        (changes, np.array(list(code.walk().changes())).tolist()),
    ):
        for call in calls:
            assert call(dtype=dtype).dtype.type is np.dtype(dtype).type
            assert call(dtype=dtype).tolist() == expected


@pytest.mark.parametrize(
    ("code", "dtype", "for_objects", "for_changes"),
    [
        (BITS, bool, True, False),
        (DIGITS, np.uint64, True, False),  # an amount may be -1
        (combgen.get("subsets", n=3), np.uint8, True, False),  # -1 stands for no place
        (combgen.get("combinations", n=256, k=1), np.uint8, True, True),
        (combgen.get("combinations", n=257, k=1), np.uint8, False, False),
        (combgen.get("combinations", n=129, k=1), np.int8, False, False),
        (combgen.get("combinations", n=2050, k=1), np.float16, False, False),
        (BITS, str, False, False),
        (BITS, "no type", False, False),
    ],
)
def test_a_type_must_hold_the_values(code, dtype, for_objects, for_changes):
    for calls, fits in zip(batch_calls(code), (for_objects, for_changes), strict=True):
        for call in calls:
            if fits:
                assert call(dtype=dtype).tolist() == call().tolist()
            else:
                with pytest.raises(combgen.ParameterError, match="dtype"):
                    call(dtype=dtype)


def test_a_refused_type_moves_nothing():
    cursor = BITS.cursor()
    with pytest.raises(TypeError, match="cannot hold the changes of brgc"):
        cursor.take_changes(3, dtype=bool)
    with pytest.raises(combgen.ParameterError, match="out or dtype, not both"):
        cursor.take_changes(3, np.empty(3, int), dtype=int)
    assert cursor.steps == 0


def test_the_version():
    assert combgen.__version__ == version("combgen")
    assert invoke("--version").stdout.split()[-1] == combgen.__version__
