import hashlib
import json
from itertools import pairwise, product
from pathlib import Path
from random import Random

import numpy as np
import pytest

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
