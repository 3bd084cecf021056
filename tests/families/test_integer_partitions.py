import hashlib
import json
from collections import Counter
from itertools import pairwise, product
from pathlib import Path
from random import Random

import numpy as np
import pytest
from sympy.utilities.iterables import partitions as sympy_partitions

import combgen
from family_checks import assert_command_line, assert_conforms
from walker_checks import assert_walks

VECTORS = json.loads((Path(__file__).parents[1] / "data/orders.json").read_text())["listings"]


def code(n, largest=None):
    return combgen.get("integer_partitions", n=n, largest=largest)


def brute_force(n, largest):
    if n == 0:
        return [()]
    return [(x, *rest) for x in range(1, min(n, largest) + 1) for rest in brute_force(n - x, x)]


def padded(parts, n):
    return (*parts, *[0] * (n - len(parts)))


def by_rank(partitions):
    return [partitions.unrank(i) for i in range(partitions.count)]


@pytest.mark.parametrize("n", range(21))
def test_every_small_code_moves_one_unit_through_all_partitions(n):
    for largest in {*range(1, 9), n // 2 + 1, n + 1}:
        partitions = code(n, largest)
        listing = list(partitions)
        assert sorted(listing) == [padded(x, n) for x in brute_force(n, largest)]
        assert (np.abs(np.diff(listing, axis=0)).sum(axis=1) == 2).all()
        assert listing == by_rank(partitions)
        assert list(map(partitions.rank, listing)) == list(range(len(listing)))
        assert partitions.rank(np.array(listing, int)).tolist() == list(range(len(listing)))


@pytest.mark.parametrize("vector", [x for x in VECTORS if x["name"] == "integer_partitions"])
def test_the_order_is_frozen(vector):
    text = "".join(" ".join(map(str, x)) + "\n" for x in code(**vector["params"]))
    assert hashlib.sha256(text.encode()).hexdigest() == vector["sha256"]


@pytest.mark.parametrize(("n", "largest"), [(0, None), (1, None), (6, 4), (25, None), (40, 5)])
def test_the_partitions_are_those_of_sympy(n, largest):
    iterables = pytest.importorskip("sympy.utilities.iterables")
    theirs = [
        padded(sorted((x for x in counts for _ in range(counts[x])), reverse=True), n)
        for counts in iterables.partitions(n, k=largest)
    ]
    assert sorted(code(n, largest)) == sorted(theirs)


def test_known_counts():
    assert code(100).count == 190_569_292
    assert code(1000).count == 24_061_467_864_032_622_473_692_149_727_991
    assert code(1000, 3).count == round(1003**2 / 12)


def test_the_members_are_those_of_brute_force():
    members = [x for x in product(range(5), repeat=5) if x in code(5, 3)]
    assert members == [padded(x, 5) for x in brute_force(5, 3)]


@pytest.mark.plain
@pytest.mark.parametrize(
    ("n", "largest"), [(0, 0), (1, 1), (2, 2), (5, 1), (6, 4), (14, 4), (11, 9)]
)
def test_the_walker_from_every_start(n, largest):
    assert_walks(code(n, largest), by_rank(code(n, largest)), blocks=(1, 3, 29, 2, 500))


@pytest.mark.parametrize(("n", "largest"), [(30, None), (50, 5), (200, 3), (1000, 2)])
def test_the_walker_in_long_blocks(n, largest):
    listing = by_rank(code(n, largest))
    assert_walks(code(n, largest), listing, range(0, len(listing), len(listing) // 4))


@pytest.mark.parametrize(("n", "largest"), [(95, None), (400, None), (1000, None), (1000, 7)])
def test_steps_and_ranks_agree_in_large_codes(n, largest):
    partitions, rng = code(n, largest), Random(n)
    for _ in range(2):
        rank = rng.randrange(partitions.count - 5000)
        cursor = partitions.cursor(partitions.unrank(rank))
        cursor.take_changes(5000)
        assert partitions.rank(cursor.current) == rank + 5000
        rows = [partitions.unrank(rank + i) for i in range(20)]
        assert all(np.abs(np.subtract(a, b)).sum() == 2 for a, b in pairwise(rows))
        assert partitions.rank(np.array(rows)).tolist() == list(range(rank, rank + 20))


@pytest.mark.plain
@pytest.mark.parametrize(
    ("n", "largest"), [(0, None), (1, 5), (2, None), (6, 4), (12, None), (15, 5)]
)
def test_conformance(n, largest):
    assert_conforms(code(n, largest))


def test_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_command_line("integer_partitions -n 7")
    assert_command_line("integer_partitions -n 12 --largest 10")


@pytest.mark.parametrize(
    ("n", "largest", "cause"),
    [(-1, None, "n"), (1001, 2, "n"), (3, 0, "largest"), (3, -1, "largest"), (3, 1.5, "largest")],
)
def test_bad_parameters(n, largest, cause):
    with pytest.raises(combgen.ParameterError, match=f"{cause} must"):
        code(n, largest)


@pytest.mark.parametrize(("obj", "cause"), [((1, 2, 0), "descending"), ((2, 2, 0), "sums to 4")])
def test_bad_objects(obj, cause):
    with pytest.raises(combgen.ObjectError, match=cause):
        code(3).rank(obj)
    with pytest.raises(combgen.ObjectError, match=f"row 1.*{cause}"):
        code(3).rank(np.array([(3, 0, 0), obj]))


@pytest.mark.parametrize("n", [*range(13), 20, 31])
def test_a_number_of_parts_against_sympy(n):
    every = [sorted(Counter(p).elements(), reverse=True) for p in sympy_partitions(n)]
    for m in range(min(n, 1), min(n, 8) + 3):
        expected = sorted((*x, *[0] * (m - len(x))) for x in every if len(x) <= m)
        for key, wanted in ("most_parts", expected), ("parts", [x for x in expected if all(x)]):
            if wanted:
                code = combgen.get("integer_partitions", n=n, **{key: m})
                listing = list(code)
                assert sorted(listing) == wanted
                assert list(map(tuple, code[np.arange(code.count)].tolist())) == listing
                assert code.rank(np.array(listing).reshape(code.count, m)).tolist() == list(
                    range(code.count)
                )
                assert combgen.verify(code).ok


@pytest.mark.conformance
@pytest.mark.parametrize(
    "params", [{"n": 6, "most_parts": 4}, {"n": 19, "parts": 5}, {"n": 3, "most_parts": 5}]
)
def test_conformance_with_a_number_of_parts(params):
    assert_conforms(combgen.get("integer_partitions", **params))


def test_a_few_parts_of_a_large_number():
    code = combgen.get("integer_partitions", n=10_000, parts=3)
    assert (code.count, code.first) == (round(10_000**2 / 12), (9998, 1, 1))
    cursor = code.cursor(code[5_000_000])
    assert code.rank(cursor.take(100)).tolist() == list(range(5_000_001, 5_000_101))


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"n": 5, "parts": 2, "largest": 3}, "only one"),
        ({"n": 5, "parts": 6}, "parts must be at most 5"),
        ({"n": 5, "most_parts": 0}, "at least 1"),
        ({"n": 10_000, "parts": 500}, "n times"),
        ({"n": 1001}, "at most 1000"),
    ],
)
def test_bad_numbers_of_parts(params, cause):
    with pytest.raises(combgen.ParameterError, match=cause):
        combgen.get("integer_partitions", **params)


def test_a_checkpoint_names_no_parameter_that_is_not_given():
    checkpoint = combgen.get("integer_partitions", n=4).cursor().checkpoint()
    assert checkpoint["params"] == {"n": 4, "largest": None}
