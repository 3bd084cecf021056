import json
import operator
import pickle
import shutil
from hashlib import sha256
from itertools import islice, pairwise, permutations, product

import attrs
import numpy as np
import pytest
from more_itertools import gray_product

import combgen
from combgen_arrangements import Arrangements
from family_checks import assert_command_line, assert_conforms
from support import DATA, assert_uniform
from walker_checks import assert_walks, assert_walks_by_rank, room

SMALL = [(n, k) for n in range(7) for k in range(n + 1)]
each_order = pytest.mark.parametrize("fastest", ["first", "last"])


def code(n, k, fastest="first"):
    return combgen.get("arrangements", n=n, k=k, fastest=fastest)


def by_definition(n, k, fastest="first"):
    lehmer_codes, way = [()], 1 if fastest == "first" else -1
    for radix in range(n, n - k, -1)[::way]:
        lehmer_codes = [(*x, d) for d in range(radix) for x in lehmer_codes[:: -1 if d % 2 else 1]]
    return [decode(n, digits[::way]) for digits in lehmer_codes]


def decode(n, digits):
    return tuple(map(list(range(n)).pop, digits))


@pytest.mark.parametrize(("n", "k"), SMALL)
@pytest.mark.plain
@each_order
def test_the_order_is_as_defined(n, k, fastest):
    orders, listing = code(n, k, fastest), by_definition(n, k, fastest)
    assert sorted(listing) == list(permutations(range(n), k))
    assert list(orders) == [orders.unrank(i) for i in range(orders.count)] == listing
    assert list(map(orders.rank, listing)) == list(range(len(listing)))
    assert orders.last == listing[-1]
    closes = k in (1, n) or (n - k) % 2 == 1 if fastest == "first" else k == 1 or n <= 3
    assert orders.cyclic == (len(listing) > 1 and closes)
    assert orders.keys(np.array(sorted(listing), np.int8)).tolist() == list(range(len(listing)))


@pytest.mark.plain
def test_the_lehmer_codes_are_in_the_order_of_more_itertools():
    digits = islice(gray_product(*map(range, range(14, 6, -1))), 10_000)
    assert list(islice(code(14, 8), 10_000)) == [decode(14, x) for x in digits]


def test_the_stored_listings():
    listings = json.loads((DATA / "orders.json").read_text())["listings"]
    listings = [each for each in listings if each["name"] == "arrangements"]
    assert listings
    for each in listings:
        text = "".join(" ".join(map(str, x)) + "\n" for x in code(**each["params"]))
        assert sha256(text.encode()).hexdigest() == each["sha256"]


def test_examples():
    assert code(4, 2).count == 12
    assert code(4, 2).apply("01", (0, 0, 1)) == (1, 0)
    assert code(4, 2).apply("10", (0, 1, 2)) == (2, 0)
    for change in [(1, 1, 0), (0, 2, 3), (0, 0, 0), (2, 0, 3), (0, 0, 4)]:
        with pytest.raises(combgen.ObjectError, match="not a step"):
            code(4, 2).apply("01", change)


def test_a_change_names_the_first_place_that_differs_in_both_directions():
    orders = code(5, 3)
    cursor = orders.cursor()
    for a, b in pairwise(orders):
        i = np.flatnonzero(np.not_equal(a, b))[0]
        assert cursor.move_next() == orders.change_between(a, b) == (i, a[i], b[i])
        assert orders.cursor(b).move_prev() == orders.change_between(b, a) == (i, b[i], a[i])
        assert abs(a[i] - b[i]) == 1


def test_a_step_is_one_replacement_or_one_swap():
    orders = code(4, 3)
    for a, b in product(orders, repeat=2):
        differ = np.not_equal(a, b).sum()
        legal = differ == 1 or (differ == 2 and set(a) == set(b))
        assert (orders.change_between(a, b) is not None) == legal
        assert orders.screen(np.array([a, b])).tolist() == [True, legal]


@pytest.mark.parametrize(("n", "k"), [*SMALL, (7, 5), (8, 4), (7, 7), (130, 2), (200, 1)])
@each_order
def test_the_walker(n, k, fastest):
    listing = by_definition(n, k, fastest)
    starts = range(0, len(listing), len(listing) // 12 + 1) if n > 4 else None
    assert_walks(code(n, k, fastest), listing, starts)


@pytest.mark.parametrize(("n", "k"), [(14, 8), (13, 13), (41, 40), (1000, 2), (200, 199)])
@each_order
def test_the_walker_on_large_codes(n, k, fastest):
    assert_walks_by_rank(code(n, k, fastest), code(n, k).count // 2 - 99, (5, 5001))


@each_order
def test_a_walker_from_a_non_member_stays_in_range(fastest):
    orders = code(4, 4, fastest)
    for start in product(range(4), repeat=4):
        out = room(orders, 60)
        made = orders.walker(start, False).fill(out)
        assert set(out[:made].ravel()) <= {0, 1, 2, 3}


def test_the_largest_size():
    orders = code(10_000, 10_000)
    assert orders.predecessor(orders.first) == (*range(9998), 9999, 9998)
    cursor = orders.cursor(orders.random(1))
    rank = orders.rank(cursor.current)
    cursor.take_changes(50)
    assert cursor.current == orders.unrank(rank + 50)


@pytest.mark.parametrize(("n", "k"), [(3, 4), (0, 1), (3, -1), (10_001, 2), (10**12, 10**6)])
def test_limits(n, k):
    with pytest.raises(combgen.ParameterError, match="must be at"):
        code(n, k)


@pytest.mark.plain
def test_random_is_uniform():
    assert_uniform(code(4, 2), 12)


@pytest.mark.parametrize(("n", "k"), [(0, 0), (3, 0), (1, 1), (2, 1), (4, 4), (5, 3), (12, 3)])
@pytest.mark.conformance
@each_order
def test_conformance(n, k, fastest):
    assert_conforms(code(n, k, fastest))


@pytest.mark.cli
@each_order
def test_the_command_line(fastest):
    assert_command_line(f"arrangements -n 5 -k 3 --fastest {fastest}")


def test_only_the_other_order_is_named():
    assert str(code(4, 2)) == "arrangements(n=4, k=2)"
    assert repr(code(4, 2)) == "Arrangements(n=4, k=2)"
    other = code(4, 2, "last")
    assert str(other) == "arrangements(n=4, k=2, fastest='last')"
    assert repr(other) == "Arrangements(n=4, k=2, fastest='last')"
    assert pickle.loads(pickle.dumps(other)) == other != code(4, 2)
    assert combgen.restore(other.cursor().checkpoint()).code == other
    with pytest.raises(combgen.ParameterError, match="'first' or 'last'"):
        code(4, 2, "middle")


def test_a_subclass_may_add_a_parameter_without_a_default():
    @attrs.frozen
    class Labelled(Arrangements):
        label: str

    assert list(Labelled(4, 2, "a")) == by_definition(4, 2)
    assert repr(Labelled(4, 2, "a")).endswith("Labelled(n=4, k=2, label='a')")


def test_what_a_release_without_fastest_stored():
    """The pickle holds the code and a checkpoint at rank 7, and the journal three listings."""
    stored, orders, listing = DATA / "stored", code(5, 3), by_definition(5, 3)
    checkpoint = orders.cursor(listing[7]).checkpoint()
    pickled = (stored / "pickle-1-arrangements.pickle").read_bytes()
    assert pickle.loads(pickled) == (orders, checkpoint)
    assert b"fastest" not in pickle.dumps(orders.cursor())
    index = combgen.RankIndex.load(stored / "rank-index-1-arrangements.bin")
    assert list(map(index.rank, listing)) == list(range(60))
    shutil.copyfile(stored / "journal-1-arrangements.sqlite", "log")
    assert combgen.map_reduce(orders, lambda _: [], operator.add, parts=3, journal="log") == listing
    with pytest.raises(combgen.FormatError, match=r"another run.*fastest"):
        combgen.map_reduce(code(5, 3, "last"), list, operator.add, parts=3, journal="log")
