import hashlib
import json
from itertools import islice, pairwise, product
from math import gcd
from pathlib import Path

import numpy as np
import pytest

import combgen
from closed_checks import assert_prunes
from family_checks import assert_command_line, assert_conforms
from support import assert_uniform, invoke
from walker_checks import assert_walks

VECTORS = json.loads((Path(__file__).parents[1] / "data/orders.json").read_text())["listings"]

both_kinds = pytest.mark.parametrize("aperiodic", [False, True])


def get(n, aperiodic=False):
    return combgen.get("necklaces", n=n, aperiodic=aperiodic)


def is_member(x, aperiodic=False):
    turned = (x[i:] + x[:i] for i in range(1, len(x)))
    return all(x < y if aperiodic else x <= y for y in turned)


def brute_force(n, aperiodic=False):
    reflected = (tuple((r ^ r >> 1) >> i & 1 for i in range(n)) for r in range(1 << n))
    return [x for x in reflected if is_member(x, aperiodic)]


@both_kinds
@pytest.mark.parametrize("n", range(15))
def test_the_order_is_the_reflected_one_without_the_other_strings(n, aperiodic):
    code, expected = get(n, aperiodic), brute_force(n, aperiodic)
    assert list(code) == expected
    assert list(reversed(code)) == expected[::-1]
    assert code.count == len(code) == len(expected)
    assert all(sum(map(int.__xor__, a, b)) <= 2 for a, b in pairwise(expected + expected[:1]))


@pytest.mark.parametrize("vector", [each for each in VECTORS if each["name"] == "necklaces"])
def test_the_order_is_frozen(vector):
    text = "".join(" ".join(map(str, x)) + "\n" for x in get(**vector["params"]))
    assert hashlib.sha256(text.encode()).hexdigest() == vector["sha256"]


@pytest.mark.parametrize("n", range(1, 11))
def test_the_necklaces_are_those_of_sympy(n):
    iterables = pytest.importorskip("sympy.utilities.iterables")
    assert set(get(n)) == set(iterables.necklaces(n, 2))


@both_kinds
@pytest.mark.parametrize("n", [0, 1, 2, 3, 6, 9])
def test_conformance_and_walks(n, aperiodic):
    code, expected = get(n, aperiodic), brute_force(n, aperiodic)
    assert_conforms(code)
    assert_walks(code, expected, starts=range(0, len(expected), 5))


@both_kinds
@pytest.mark.parametrize("n", [1, 2, 3, 4, 6, 9, 12])
def test_prune(n, aperiodic):
    assert_prunes(get(n, aperiodic), brute_force(n, aperiodic), slow_end="last")


@both_kinds
def test_membership(aperiodic):
    for n in range(1, 11):
        code, words = get(n, aperiodic), list(product((0, 1), repeat=n))
        expected = [is_member(x, aperiodic) for x in words]
        assert [x in code for x in words] == expected
        assert code.members_among(np.array(words, np.int8)).tolist() == expected


@both_kinds
@pytest.mark.parametrize("n", [60, 63, 64, 66])
def test_long_words_step_as_the_plain_test_has_them(n, aperiodic):
    class Plain(type(get(0))):
        def admits(self, chosen, element):
            bits = tuple(int(e == element or e in chosen) for e in reversed(range(n)))
            return is_member(bits, aperiodic)

    code, plain = get(n, aperiodic), Plain(n, aperiodic)
    periodic = [(0,) * (n % len(w)) + w * (n // len(w)) for w in [(0, 1), (0, 0, 1, 0, 1, 1)]]
    for start in [code.random(1), code.first, *(x for x in periodic if x in code)]:
        for backward in (False, True):
            assert [*islice(code.steps(start, backward), 12)] == [
                *islice(plain.steps(start, backward), 12)
            ]
        words = [start, start[1:] + start[:1], *periodic]
        found = code.members_among(np.array(words, np.int8))
        assert found.tolist() == [is_member(x, aperiodic) for x in words]


def test_verify_tests_rows_in_bulk(monkeypatch):
    code = get(10)
    rows = np.array(list(code), np.int8)
    monkeypatch.setattr(type(code), "flaw", lambda *_: pytest.fail("a row was tested alone"))
    assert code.screen(rows).all()


def test_known_counts():
    assert (get(30).count, get(30, True).count) == (35_792_568, 35_790_267)  # A000031, A001037
    assert get(360).count == sum(2 ** gcd(i, 360) for i in range(360)) // 360  # Burnside
    assert get(9973, True).count == (2**9973 - 2) // 9973  # a prime


@both_kinds
@pytest.mark.parametrize("n", [0, 1, 2, 4, 6])
def test_random_is_uniform(n, aperiodic):
    assert_uniform(get(n, aperiodic), len(brute_force(n, aperiodic)))


@both_kinds
def test_a_huge_code_draws_and_splits(aperiodic):
    code = get(500, aperiodic)
    assert is_member(code.random(0), aperiodic)
    parts = combgen.split(code, 4)
    assert len({part.first for part in parts}) == 4
    assert all(is_member(part.first, aperiodic) for part in parts)


def test_items_are_the_chosen_places_of_a_ring():
    assert list(combgen.over("abcd", "necklaces", aperiodic=True)) == [
        ("c", "d"),
        ("b", "c", "d"),
        ("d",),
    ]


def test_refusals_name_their_cause():
    with pytest.raises(combgen.ObjectError, match="least of its rotations: that starts at 2"):
        get(4).cursor((0, 1, 0, 0))
    with pytest.raises(combgen.ObjectError, match="has period 2"):
        get(4, True).cursor((0, 1, 0, 1))
    with pytest.raises(combgen.ParameterError, match="aperiodic must be True or False"):
        get(4, "no")


def test_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_command_line("necklaces -n 7")
    assert_command_line("necklaces --aperiodic -n 7")
    assert invoke("count", "necklaces", "-n", "6").stdout == "14\n"
    assert invoke("count", "necklaces", "-n", "6", "--aperiodic").stdout == "9\n"


@pytest.mark.extras
@pytest.mark.native
def test_the_view_and_prune_under_numba():
    numba = pytest.importorskip("numba")

    @numba.njit
    def search(walk, other):
        x, found, ones = other.view, 1, 0
        while walk.prune(6) is not None:
            found += 1
        for _ in other.changes():
            ones += x.sum()
        return found, ones

    expected = brute_force(12, True)
    found = search(get(12, True).walk(), get(12, True).walk())
    assert found == (len({x[6:] for x in expected}), sum(map(sum, expected[1:])))
