"""Every call against brute force in fractions, on every family and by every route."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import combgen
from combgen._score import bounded, boxes, halves
from combgen._score import score as score_module
from support import SMALL_CODES

SHAPES = [
    *SMALL_CODES.items(),
    ("brgc", {"n": 8}),
    ("brgc", {"n": 1}),
    ("brgc", {"n": 0}),
    ("combinations", {"n": 12, "k": 2}),
    ("combinations", {"n": 3, "k": 0}),
    ("compositions", {"total": 6, "parts": 4, "largest": (3, 0, 5, 2)}),
    ("mixed_radix", {"radices": (1, 40)}),
    ("permutations", {"n": 5}),
    ("set_partitions", {"n": 6, "blocks": 3}),
    ("subsets", {"n": 8, "smallest": 2, "largest": 4}),
    ("teams", {"sizes": (2, 2, 1, 2)}),
]
CODES = [combgen.get(name, **params) for name, params in SHAPES]
CODES += [CODES[-2][5:70], combgen.split(combgen.get("middle_levels", n=3), 2)[1]]
DRAWS = {
    "ties": lambda rng, size: rng.integers(-1, 2, size).astype(object),
    "whole": lambda rng, size: rng.integers(-(10**4), 10**4, size).astype(object),
    "large": lambda rng, size: rng.integers(-1, 2, size).astype(object) * (2**52 + 1),
    "decimals": lambda rng, size: rng.integers(-3, 4, size).astype(object) * Fraction(1, 10),
    "huge and tiny": lambda rng, size: rng.choice(
        [10**7, Fraction(1, 100), Fraction(3, 100)], size
    ),
}


@pytest.fixture(params=["stream", "small leaves", "large leaves"])
def route(request, monkeypatch):
    """Make even a small code take the ways of a large one."""
    if request.param != "stream":
        monkeypatch.setattr(score_module, "FEW", 1)
        monkeypatch.setattr(boxes, "SMALLEST_BOX", 0)
    if request.param == "small leaves":
        monkeypatch.setattr(bounded, "LEAF", 4)
        monkeypatch.setattr(bounded, "LONGEST", 5)
        monkeypatch.setattr(boxes, "SIDE", 3)
        monkeypatch.setattr(halves, "COST", 0)
        monkeypatch.setattr(halves, "MOST_SUMS", 12)
        monkeypatch.setattr(halves, "CHUNK", 3)


@cache
def problem(number, draw, form):
    """Return the arguments, and each object with its score and its values, best first."""
    code, rng = CODES[number], np.random.default_rng(number)
    whole = getattr(code, "code", code)
    is_subset = isinstance(whole, combgen.SubsetCode)
    w, a = (whole.alphabet, 2) if is_subset else (whole.width, whole.alphabet)
    numbers, small = DRAWS[draw], DRAWS["decimals" if draw == "decimals" else "ties"]
    given = {
        "linear": numbers(rng, (w, a) if form == "pairs" else w),
        "constant": numbers(rng, 1)[0],
    }
    if form != "linear":
        given["quadratic"] = numbers(rng, (w, w))
        given["values"] = small(rng, a)
    if form == "pairs":
        given["pairs"] = small(rng, (a, a))
    values, found = given.get("values", range(a)), []
    for obj in code:
        x = [int(i in obj) for i in range(w)] if is_subset else obj
        v, score = [values[s] for s in x], given["constant"]
        for i in range(w):
            score += given["linear"][i, x[i]] if form == "pairs" else given["linear"][i] * v[i]
            for j in range(w if form != "linear" else 0):
                factor = given["pairs"][x[i], x[j]] if form == "pairs" else v[i] * v[j]
                score += given["quadratic"][i, j] * factor
        found.append((score, obj, v))
    return given, sorted(found)


def as_given(number):
    return int(number) if number == int(number) else float(number)


@pytest.mark.sampled(7)
@pytest.mark.parametrize("number", range(len(CODES)), ids=lambda i: str(CODES[i]))
@pytest.mark.parametrize("form", ["linear", "quadratic", "pairs"])
def test_every_call(number, form, route):
    for draw in DRAWS:
        given, found = problem(number, draw, form)
        score = combgen.Score(CODES[number], **given)
        assert_objects(score, found)
        assert_counts(score, [value for value, _, _ in found])
        if draw in ("ties", "decimals", "large"):
            assert_weights(score, found)


def assert_objects(score, found):
    exact = {obj: value for value, obj, _ in found}
    own = dict(zip(exact, score(np.array(list(exact), int)).tolist(), strict=True))
    assert all(abs(Fraction(own[obj]) - exact[obj]) <= score.tolerance for obj in exact)
    assert score(found[0][1]) == own[found[0][1]]
    for k in (1, 7, 10**4):
        assert score.lowest(k) == sorted((value, obj) for obj, value in own.items())[:k]
        assert score.highest(k) == [
            (-v, obj) for v, obj in sorted((-v, o) for o, v in own.items())[:k]
        ]
    low, high = found[len(found) // 4][0], found[len(found) // 2][0]
    wanted = [(own[obj], obj) for value, obj, _ in found if low <= value <= high]
    assert sorted(score.between(as_given(low), as_given(high))) == sorted(wanted)


def assert_counts(score, values):
    levels = sorted(set(values))
    cuts = levels[:: len(levels) // 4 + 1]
    for cut in cuts:
        assert score.count(high=as_given(cut)) == sum(value <= cut for value in values)
        assert score.count(as_given(cut)) == sum(value >= cut for value in values)
        assert score.count(as_given(cut), as_given(cut)) == values.count(cut)
    edges = [-math.inf, *cuts, cuts[-1]]
    wanted = [sum(a <= value < b for value in values) for a, b in zip(edges, cuts, strict=False)]
    given = [-math.inf, *map(as_given, edges[1:])]
    assert score.histogram(given).tolist() == [*wanted, values.count(cuts[-1])]
    if not score.tolerance:
        assert list(zip(*(each.tolist() for each in score.levels()), strict=True)) == sorted(
            Counter(values).items()
        )


def assert_weights(score, found):
    betas = [0, 0.7, -2, 1e5]
    logs = score.log_partition(betas)
    for beta, log in zip(betas, logs, strict=True):
        best = found[0 if beta >= 0 else -1][0]
        weights = np.array([math.exp(-beta * float(value - best)) for value, _, _ in found])
        assert log == pytest.approx(math.log(weights.sum()) - beta * float(best), 1e-9, 1e-6)
        v, weights = np.array([v for _, _, v in found], float), weights / weights.sum()
        first, second = score.moments(beta)
        np.testing.assert_allclose(first, weights @ v, atol=1e-6)
        np.testing.assert_allclose(second, v.T * weights @ v, atol=1e-5)
