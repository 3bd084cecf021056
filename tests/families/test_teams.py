import hashlib
import json
import math
from collections import Counter
from itertools import combinations, count, islice, product, repeat
from pathlib import Path

import numpy as np
import pytest
from more_itertools import distinct_permutations
from sympy.utilities.iterables import multiset_partitions

import combgen
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, invoke
from walker_checks import assert_walks, assert_walks_by_rank, room

SMALL = [
    sizes
    for teams in range(5)
    for sizes in product(range(1, 5), repeat=teams)
    if sum(sizes) <= 7 and sum(n > 1 for n in Counter(sizes).values()) < 2
]
VECTORS = json.loads((Path(__file__).parents[1] / "data/orders.json").read_text())["listings"]


def code(sizes):
    return combgen.get("teams", sizes=sizes)


def brute_force(sizes):
    alike = [(s, t) for s, t in combinations(range(len(sizes)), 2) if sizes[s] == sizes[t]]
    words = distinct_permutations(Counter(dict(enumerate(sizes))).elements())
    return [x for x in words if all(x.index(s) < x.index(t) for s, t in alike)]


def by_definition(sizes):
    """The sweeps are those of `multiset_permutations` with two symbols."""
    listing = [()]
    for team in sorted(range(len(sizes)), key=lambda t: sizes.count(sizes[t]) > 1)[::-1]:
        anchor = (1,) * (sizes.count(sizes[team]) > 1)
        counts = len(listing[0]), sizes[team] - len(anchor)
        sweep = [anchor + x for x in combgen.get("multiset_permutations", counts=counts)]
        slower, listing = listing, []
        for rank, obj in enumerate(slower):
            for pattern in sweep[:: -1 if rank % 2 else 1]:
                entries = iter(obj)
                listing.append(tuple(team if bit else next(entries) for bit in pattern))
    return listing


def test_every_small_code_is_as_defined():
    for sizes in SMALL:
        teams, listing = code(sizes), by_definition(sizes)
        assert sorted(listing) == brute_force(sizes)
        assert list(teams) == [teams.unrank(i) for i in range(teams.count)] == listing
        assert list(map(teams.rank, listing)) == list(range(len(listing)))
        assert teams.cyclic == (np.not_equal(listing[0], listing[-1]).sum() == 2)
        assert sorted(teams.keys(np.array(listing, np.int8))) == list(range(len(listing)))


@pytest.mark.parametrize("vector", [each for each in VECTORS if each["name"] == "teams"])
def test_the_order_is_frozen(vector):
    text = "".join(" ".join(map(str, x)) + "\n" for x in code(vector["params"]["sizes"]))
    assert hashlib.sha256(text.encode()).hexdigest() == vector["sha256"]


def test_known_counts():
    assert code((4,) * 4).count == 2_627_625
    assert code((2,) * 50).count == math.prod(range(1, 100, 2))


def test_the_members_are_those_of_brute_force():
    teams = code((2, 1, 2))
    assert [x for x in product(range(3), repeat=5) if x in teams] == brute_force((2, 1, 2))


@pytest.mark.plain
def test_the_walker_from_every_start():
    for sizes in [(), (3,), (1, 1, 1), (1, 5), (5, 1), (3, 4), (2, 2, 2), (1, 2, 1), (2, 1, 3)]:
        assert_walks(code(sizes), by_definition(sizes), blocks=(1, 3, 29, 2, 500))


@pytest.mark.parametrize(
    "sizes",
    [(7, 7), (2,) * 6, (3, 1, 3, 3), (1, 2, 3, 4), (2, 70), (70, 2), (1, 5, 6), (1, 9, 1, 2, 1)],
    ids=str,
)
def test_the_walker_in_long_blocks(sizes):
    listing = by_definition(sizes)
    assert_walks(code(sizes), listing, range(0, len(listing), len(listing) // 7))


@pytest.mark.parametrize(
    "sizes",
    [(4,) * 4, (2,) * 20, (300, 3), (4, 200), (1, 20, 20), (500, 500), (2,) * 500, range(1, 45)],
    ids=range(8),
)
def test_the_walker_on_large_codes(sizes):
    teams = code(sizes)
    rank = teams.count // 3
    assert teams.rank(teams.unrank(rank)) == rank
    assert_walks_by_rank(teams, rank, (5, 3001))


def test_a_walker_from_a_non_member_stays_in_range():
    teams = code((2, 1, 2))
    for start in product(range(3), repeat=5):
        walker, out = teams.walker(start, False), room(teams, 20)
        assert set(out[: walker.fill(out)].flat) <= set(range(5))
        assert walker.current() in teams


@pytest.mark.parametrize(
    "sizes",
    [3, "23", [0], [-1], [2.5], [1000, 1], [10**30], Counter([1, 2]), {1, 2}, count(1), repeat(1)],
    ids=range(11),
)
def test_limits(sizes):
    with pytest.raises(combgen.ParameterError, match="must be"):
        code(sizes)


@pytest.mark.parametrize(
    ("obj", "cause"), [("00012", "team 0 of size 3, not 2"), ("11002", "teams of 2 by first")]
)
def test_a_wrong_object_is_explained(obj, cause):
    with pytest.raises(combgen.ObjectError, match=cause):
        code((2, 2, 1)).cursor(obj)


@pytest.mark.plain
def test_keys_near_the_limit_of_their_type():
    rows = np.array([[0] * 32 + [1] * 33, [1] * 33 + [0] * 32], np.int8)
    assert code((32, 33)).keys(rows).tolist() == [0, math.comb(65, 32) - 1]
    wide = code((40, 40))
    assert wide.key_count is None
    assert len(set(wide.keys(np.array(list(islice(wide, 99)))).tolist())) == 99


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code((2, 1, 2)), 15)


def test_items():
    teams = combgen.over("abcde", "teams", sizes=(2, 1, 2))
    assert sorted(teams) == sorted(
        tuple(tuple(item for item, t in zip("abcde", x, strict=True) if t == i) for i in range(3))
        for x in brute_force((2, 1, 2))
    )
    assert teams.cursor(["ec", "a", {"d", "b"}]).current == (("b", "d"), ("a",), ("c", "e"))
    pairs = combgen.over("abcd", "teams", sizes=(2, 2))
    assert list(pairs.walk().changes()) == [("c", "d"), ("b", "c")]
    with pytest.raises(combgen.ParameterError, match="add up to the number of items, 3, not 4"):
        combgen.over("abc", "teams", sizes=(2, 2))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (["ab", "bc"], "just one team"),
        (["ab", "cd", ""], "empty"),
        (["abc", "d"], "of size 3, not 2"),
        ([1, 2], "no sequence of teams"),
    ],
)
def test_wrong_items_are_explained(value, cause):
    with pytest.raises(combgen.ObjectError, match=cause):
        combgen.over("abcd", "teams", sizes=(2, 2)).cursor(value)


@pytest.mark.parametrize("sizes", [(), (4,), (1, 1), (1, 9), (2, 2, 2), (2, 3, 1, 2)], ids=str)
@pytest.mark.conformance
def test_conformance(sizes):
    assert_conforms(code(sizes))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("teams --sizes 2,1,2")
    listing = invoke("list", "teams", "--items", "a,b,c,d", "--sizes", "2,2").stdout
    assert listing.splitlines() == ["((a d) (b c))", "((a c) (b d))", "((a b) (c d))"]


@pytest.mark.extras
def test_a_picture_marks_both_places_of_each_swap():
    pytest.importorskip("matplotlib")
    _, dots = combgen.plot(code((3, 3))).axes[0].collections
    assert len(dots.get_offsets()) == 2 * 9


@pytest.mark.extras
@pytest.mark.native
def test_the_view_follows_under_numba():
    numba = pytest.importorskip("numba")

    @numba.njit
    def together(walk):
        x = walk.view
        total = int(x[0] == x[7])
        for _ in walk.changes():
            total += x[0] == x[7]
        return total

    assert together(code((2,) * 6).walk()) == 9 * 7 * 5 * 3  # the matchings of the other ten


@pytest.mark.parametrize("sizes", [(1, 1, 2, 2), (2, 3, 1, 2, 1), (3, 3, 2, 2), (1, 2, 3, 1, 2)])
def test_several_sizes_that_repeat(sizes):
    code = combgen.over(range(sum(sizes)), "teams", sizes=sizes)
    listing = list(code)
    partitions = multiset_partitions(list(range(sum(sizes))), len(sizes))
    expected = [p for p in partitions if sorted(map(len, p)) == sorted(sizes)]
    assert sorted(sorted(map(list, teams)) for teams in listing) == sorted(expected)
    assert all(tuple(map(len, teams)) == sizes for teams in listing)
    assert set((np.diff(np.array(code.code), axis=0) != 0).sum(axis=1).tolist()) <= {2, 3}
    assert combgen.verify(code.code, exact=False).ok


@pytest.mark.sampled(2)
@pytest.mark.conformance
@pytest.mark.parametrize("sizes", [(2, 1, 2, 1), (3, 2, 1, 2, 1)])
def test_conformance_with_several_sizes_that_repeat(sizes):
    assert_conforms(combgen.get("teams", sizes=sizes))


@pytest.mark.parametrize(
    ("sizes", "alike"), [((5, 5, 4, 4), 4), ((2, 2, 3, 3, 4, 4), 8), ((7, 7, 7, 2, 2), 12)]
)
def test_large_codes_with_several_sizes_that_repeat(sizes, alike):
    code = combgen.get("teams", sizes=sizes)
    assert code.count * alike * math.prod(map(math.factorial, sizes)) == math.factorial(sum(sizes))
    start = code._groups.patterns.count * 12_345 - 200
    assert code.rank(code.cursor(code[start]).take(400)).tolist() == [
        *range(start + 1, start + 401)
    ]
