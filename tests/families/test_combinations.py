from math import comb
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from family_checks import assert_command_line, assert_conforms
from support import digits, revolving_door
from walker_checks import assert_walks, assert_walks_by_rank


def code(n, k):
    return combgen.get("combinations", n=n, k=k)


def test_the_examples_in_the_manual_of_sage():
    assert list(code(5, 3)) == [
        digits(x) for x in ["012", "023", "123", "013", "034", "134", "234", "024", "124", "014"]
    ]
    assert list(code(4, 2)) == [digits(x) for x in ["01", "12", "02", "23", "13", "03"]]
    cursor = code(100, 4).cursor()
    cursor.take_changes(1010)
    assert cursor.current == (0, 4, 13, 14)


SMALL = [(n, k) for n in range(8) for k in range(n + 1)]


@pytest.mark.parametrize(("n", "k"), [*SMALL, (19, 9), (300, 2), (64, 3), (75, 73), (40, 36)])
@pytest.mark.slow
@pytest.mark.plain
def test_the_order(n, k):
    expected, door = revolving_door(n, k), code(n, k)
    assert list(door) == expected
    assert list(map(tuple, np.concatenate(list(door.batches(997))).tolist())) == expected
    assert [door.rank(x) for x in expected[::97]] == list(range(0, len(expected), 97))


@pytest.mark.parametrize("k", [1, 2, 5000, 9999])
def test_the_largest_size(k):
    door = code(10_000, k)
    rank = door.count // 3
    cursor = door.cursor(door.unrank(rank))
    assert door.rank(cursor.take(20)[-1]) == rank + 20
    assert door.predecessor(door.first) == (*range(k - 1), 9999)


def rank_by_formula(obj):
    """Kreher and Stinson, Combinatorial Algorithms, section 2.3.3."""
    return sum((-1) ** (len(obj) - j) * (comb(top + 1, j) - 1) for j, top in enumerate(obj, 1))


@pytest.mark.parametrize(
    ("n", "k"), [(10**6, 1), (10**6, 2), (10**6, 7), (300_000, 300), (20_000, 400), (400, 200)]
)
@pytest.mark.plain
def test_ranks_among_many_elements(n, k):
    door, rng = code(n, k), Random(0)
    edges = [comb(rng.randrange(k + 1, n), k) + d for _ in range(3) for d in (-1, 0, 1)]
    for rank in (0, 1, 1000, door.count - 2, door.count - 1, *edges):
        obj = door.unrank(rank)
        assert rank_by_formula(obj) == door.rank(obj) == rank
    assert rank_by_formula(door.random(5)) == Random(5).randrange(comb(n, k))


def test_half_of_a_million_steps_without_a_count(monkeypatch):
    monkeypatch.setattr("math.comb", None)
    n, k = 10**6, 500_000
    cursor = code(n, k).cursor()
    assert cursor.move_next() == (k - 2, k)
    assert code(n, k).predecessor(range(k)) == (*range(k - 1), n - 1) == code(n, k).last


def test_a_subclass_in_another_order_has_its_own_ends():
    @attrs.frozen
    class Backwards(type(code(5, 2))):
        def rank_of(self, obj):
            return self.count - 1 - super().rank_of(obj)

        def object_at(self, rank):
            return super().object_at(self.count - 1 - rank)

    assert (Backwards(5, 2).first, Backwards(5, 2).last) == ((0, 4), (0, 1))


@pytest.mark.parametrize(("n", "k"), [(3, 4), (3, -1), (1_000_001, 1)])
def test_limits(n, k):
    with pytest.raises(combgen.ParameterError, match="must be at"):
        code(n, k)


@pytest.mark.plain
def test_membership():
    assert [x in code(12, 2) for x in ("3 11", "11 3", "3 3", "3 12", "3")] == [True] + [False] * 4


@pytest.mark.parametrize(("n", "k"), [*SMALL, (9, 4), (12, 10), (300, 1), (140, 139)])
@pytest.mark.plain
def test_the_walker_from_every_start(n, k):
    assert_walks(code(n, k), revolving_door(n, k), blocks=(1, 3, 29, 2, 700))


@pytest.mark.parametrize(("n", "k"), [(16, 8), (17, 5), (40, 3), (135, 2), (30, 27), (135, 133)])
def test_the_walker_in_long_blocks(n, k):
    listing = revolving_door(n, k)
    assert_walks(code(n, k), listing, range(0, len(listing), 499))


@pytest.mark.parametrize(("n", "k"), [(80, 40), (200, 190), (200, 197), (1500, 2), (600, 300)])
def test_the_walker_on_large_codes(n, k):
    for rank in (50, code(n, k).count * 37 // 101):
        assert_walks_by_rank(code(n, k), rank, (5, 3001))


@pytest.mark.parametrize(("n", "k"), [(0, 0), (4, 0), (4, 4), (2, 1), (11, 4), (200, 1)])
@pytest.mark.conformance
def test_conformance(n, k):
    assert_conforms(combgen.get("combinations", n=n, k=k))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("combinations -n 12 -k 2")
