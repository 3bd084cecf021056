"""Each engine against the vectors, and the native one against the paper's."""

import hashlib
from itertools import pairwise
from math import comb
from random import Random

import numpy as np
import pytest

import combgen
from combgen_middle_levels import paper
from support import COMBGEN, assert_uniform, invoke, python, run


def native(n):
    return combgen.get("middle_levels", n=n, engine="native")


def check_vectors(vectors, engine):
    for n, lap in vectors["laps"].items():
        code = combgen.get("middle_levels", n=int(n), engine=engine)
        assert [code.format(x) for x in code] == lap.split()
    for n, digest in vectors["lap_sha256"].items():
        listing = invoke("list", "middle_levels", "-n", n, "--engine", engine).stdout_bytes
        assert hashlib.sha256(listing).hexdigest() == digest
    for window in vectors["windows"]:
        changes = [int(p) for p in window["changes"].split()]
        cursor = combgen.get("middle_levels", n=window["n"], engine=engine).cursor(window["start"])
        assert cursor.take_changes(len(changes)).tolist() == changes
        assert [cursor.move_prev() for _ in changes] == changes[::-1]


@pytest.mark.slow
def test_the_papers_engine_matches_the_vectors(vectors):
    check_vectors(vectors, "paper")


def test_the_python_engine_matches_the_vectors(vectors):
    check_vectors(vectors, "python")


def test_the_native_engine_matches_the_vectors(vectors, isa):
    assert f"engine: native, instruction set: {isa}" in invoke("plugins").stdout
    check_vectors(vectors, "native")
    for window in vectors["windows"]:  # only a long run takes the widest vectors
        changes = native(window["n"]).cursor(window["start"]).take_changes(200_000)
        expected = window["changes"].split()
        assert list(map(str, changes[: len(expected)])) == expected


@pytest.mark.parametrize("n", range(1, 13))
@pytest.mark.slow
def test_a_lap_is_a_hamilton_cycle(n, isa):
    code, count = native(n), 2 * comb(2 * n + 1, n)
    flips = 1 << (2 * n - code.cursor().take_changes(count).astype(np.int64))
    lap = np.bitwise_xor.accumulate(flips) ^ int(code.format(code.first), 2)
    assert np.array_equal(code.cursor().take_packed(count), lap)
    weights = np.zeros(1, np.int8)
    for _ in range(2 * n + 1):
        weights = np.concatenate((weights, weights + 1))
    visited = np.zeros(len(weights), bool)
    visited[lap] = True
    assert np.array_equal(visited, (weights == n) | (weights == n + 1))
    assert (weights[lap ^ np.roll(lap, 1)] == 1).all()


@pytest.mark.parametrize("engine", ["native", "paper"])
@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.slow
def test_a_seek_to_every_vertex_goes_on_both_ways(n, engine):
    code = combgen.get("middle_levels", n=n, engine=engine)
    lap = list(paper.ham_cycle(n, code.first, code.count))
    for i, x in enumerate(lap):
        for k in (4 * n + 3, -4 * n - 3) if engine == "native" else ():
            cursor = code.cursor(x)
            cursor.advance(k)
            assert cursor.current == lap[(i + k) % len(lap)]
        assert (code.predecessor(x), code.successor(x)) == (lap[i - 1], lap[(i + 1) % len(lap)])


def walk(code, start, k, backward=False):
    walker, out = code.walker(start, backward), np.empty(k, code.change_dtype)
    walker.fill(out)
    return out.tolist(), walker.current()


def one_round_at_a_time(code, start, k):
    """Rounds that come singly take the general path."""
    walker, out = code.walker(start, False), np.empty(k, code.change_dtype)
    for at in range(0, k, 4 * code.n):
        walker.fill(out[at : at + 4 * code.n])
    return out.tolist(), walker.current()


def tau_2_flips(n, rng):
    """Yield words of rounds that a tau_2 flip changes: preimages and their images."""
    while True:
        # A stalk with the thin leaf, and a crown of twins that leaves no other leaf thin.
        stalk = rng.randrange(n // 2, n - 3)
        crown = "10" * (n - stalk)
        tree = tuple(map(int, crown + "1" * stalk + "0" * stalk))
        for _ in range(2 * n):
            if (image := paper.tau_2(tree)) and paper.is_flip_tree_2(tree):
                yield paper.h(tree)
                yield paper.h(image)
            tree = paper.rot(tree)


@pytest.mark.parametrize("n", [9, 30, 31, 32, 33, 63, 64, 65])
@pytest.mark.slow
def test_native_equals_paper_around_each_boundary(n):
    code, slow = native(n), combgen.get("middle_levels", n=n, engine="paper")
    flips = tau_2_flips(n, Random(n))
    starts = [code.random(seed) for seed in range(3)] + [(*next(flips), 0) for _ in range(2)]
    for start in starts:
        changes, end = walk(slow, start, 8 * n + 9)
        assert walk(code, start, len(changes)) == (changes, end)
        assert walk(code, end, len(changes), backward=True) == (changes[::-1], start)
        state = list(start)
        for position, following in pairwise(changes):
            state[position] ^= 1
            assert code.cursor(state).move_next() == following


@pytest.mark.parametrize("n", range(1, 34))
def test_the_word_path_equals_the_general_path(n, isa):
    code = native(n)
    for start in (code.first, code.random(n)):
        changes, end = one_round_at_a_time(code, start, 120_005)
        assert walk(code, start, len(changes)) == (changes, end)
        assert walk(code, end, len(changes), backward=True) == (changes[::-1], start)


@pytest.mark.parametrize("n", [32, 33, 63, 64, 65, 96, 127, 128, 129])
def test_the_matching_stays_right_from_round_to_round(n, isa):
    code, plain = native(n), combgen.get("middle_levels", n=n, engine="python")
    for start in (code.first, (1, 0) * n + (0,), code.random(n)):
        changes, end = walk(plain, start, 40 * (4 * n + 2) + 5)
        assert walk(code, start, len(changes)) == (changes, end)
        assert walk(code, end, len(changes), backward=True) == (changes[::-1], start)


@pytest.mark.parametrize("n", [12, 20, 31, 40])
@pytest.mark.native
def test_flips_of_nearly_symmetric_trees(n):
    """Here the comparisons of rootings run long, and most are skipped."""
    code, rng = native(n), Random(n)
    for _ in range(25):
        unit = rng.choice(["1100", "110010", "111000", "11100100", "1110010100", "11010010"])
        units = [unit] * (2 * n // len(unit))
        units.insert(rng.randrange(len(units) + 1), "10" * (n - len("".join(units)) // 2))
        tree = tuple(map(int, "".join(units)))
        for _ in range(2 * n):
            tree = paper.rot(tree)
            if paper.tau_1(tree):
                flipped = code.cursor((*paper.h(tree), 0)).move_next() == 2
                assert flipped == paper.is_flip_tree_1(tree)


@pytest.mark.parametrize("n", [16_383, 16_384, 100_000])
@pytest.mark.slow
def test_large_sizes(n):
    code = native(n)
    for start in (code.random(n), (1, 1, 0, 0) * (n // 2) + (1, 0) * (n % 2) + (0,)):
        cursor = code.cursor(start)
        changes = cursor.take_changes(9 * n).tolist()
        state, weight = list(start), sum(start)
        for position in changes:
            state[position] ^= 1
            weight += 2 * state[position] - 1
            assert n <= weight <= n + 1
        assert cursor.current == tuple(state)
        assert walk(code, tuple(state), 9 * n, backward=True) == (changes[::-1], start)
    # Paths is O(n), so the paper's engine can check single steps of a plain path.
    x = (1,) * n + (0,) * n
    for y in code.cursor().objects(3):
        assert y[:-1] == (x := paper.paths(n, n, x, "next"))


@pytest.mark.slow
def test_random_is_uniform():
    assert_uniform(native(2), 20)


def test_without_the_native_engine_auto_warns_once_and_takes_the_python_one():
    printed = python("""
        import sys, warnings
        sys.modules["combgen_middle_levels._native"] = None
        import combgen
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            combgen.get("middle_levels", n=1, engine="python")
            print(len(caught))
            print([len(list(combgen.get("middle_levels", n=n))) for n in (1, 2)], len(caught))
        code = combgen.get("middle_levels", n=1)
        print(type(code.walker(code.first, False)).__name__, code.status().partition(";")[0])
        try:
            combgen.get("middle_levels", n=1, engine="native")
        except combgen.ParameterError as error:
            print(error)
    """)
    assert printed.startswith(
        "0\n[6, 20] 1\nRoundWalker engine: python\nengine='native' cannot be used"
    )


@pytest.mark.native
def test_no_simd_means_portable(monkeypatch):
    monkeypatch.setenv("COMBGEN_NO_SIMD", "1")
    assert "instruction set: portable" in run(*COMBGEN, "plugins").stdout
