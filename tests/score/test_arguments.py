"""What a score takes, and what it refuses."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest

import combgen
from combgen import ObjectError, ParameterError, Score

BITS = combgen.get("brgc", n=3)


def test_the_numbers_are_copied():
    linear, quadratic = np.array([1, 2, 4]), np.eye(3)
    score = Score(BITS, linear, quadratic)
    linear[:] = quadratic[:] = 0
    assert score.highest() == pickle.loads(pickle.dumps(score)).highest() == [(10, (1, 1, 1))]


@pytest.mark.parametrize("kind", [float, np.float32, np.uint8, Fraction, Decimal])
def test_whole_numbers_of_any_type_give_ints(kind):
    score = Score(BITS, [kind(200), kind(200), kind(1)], constant=kind(1))
    [(value, _)] = score.highest()
    assert (value, type(value), score.tolerance) == (402, int, 0)


def test_whole_numbers_are_exact_beside_floats():
    assert Score(BITS, [2**60 + 1, 1.0, 0]).highest() == [(2**60 + 2, (1, 1, 0))]


@pytest.mark.parametrize("kind", [float, np.float32])
def test_decimals_meet_a_bound(kind):
    score = Score(BITS, np.array([0.1, 0.2, 0.3], kind))
    assert (score.count(0.3, 0.3), len(list(score.between(0.3, 0.3)))) == (2, 2)
    assert score.histogram([0, 0.3, 0.6]).tolist() == [3, 5]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"linear": [1, 2]}, r"shape \(3,\) or \(3, 2\), not \(2,\)"),
        ({"quadratic": [1, 2, 3]}, r"shape \(3, 3\)"),
        ({"quadratic": [[1], [1, 2], []]}, "differ in length"),
        ({"linear": [1, math.nan, 3]}, r"nan at \(1,\)"),
        ({"constant": math.inf}, "finite"),
        ({"linear": np.ma.masked_equal([1, 2, 3], 2)}, "masked"),
        ({"pairs": np.eye(2)}, "goes with quadratic"),
        ({"linear": [2**61] * 3}, "overflow"),
        ({"linear": [1, 1, 10**400]}, "overflow"),
        ({"quadratic": np.full((3, 3), 1e300), "values": (0.5, 1e10)}, "overflow"),
    ],
)
def test_bad_numbers(given, cause):
    with pytest.raises(ParameterError, match=cause):
        Score(BITS, **given)


@pytest.mark.parametrize("linear", [["1", "2", "3"], [1j, 0, 0], [None, 1, 2], {0: 1}])
def test_what_is_no_real_number(linear):
    with pytest.raises(TypeError, match="real numbers"):
        Score(BITS, linear)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: s.levels(), "histogram"),
        (lambda s: s.lowest(-1), "k"),
        (lambda s: s.count(math.nan), "low"),
        (lambda s: s.between([1, 2]), "must be numbers"),
        (lambda s: s.histogram(10), "edges"),
        (lambda s: s.histogram([2, 1]), "ascending"),
        (lambda s: s.log_partition(math.inf), "finite"),
        (lambda s: s.moments([1, 2]), "shape"),
        (lambda s: s.lowest(jobs=0), "jobs"),
    ],
)
def test_bad_calls(call, cause):
    with pytest.raises(ParameterError, match=cause):
        call(Score(BITS, [0.5, 1, 2]))


def test_only_members_have_a_score():
    score = Score(combgen.get("permutations", n=3), [1, 2, 3])
    for stranger in (0, 0, 1), np.array([[0, 1, 2], [0, 0, 1]]):
        with pytest.raises(ObjectError):
            score(stranger)


@pytest.mark.plain
@pytest.mark.parametrize(
    ("code", "call"),
    [
        (combgen.get("brgc", n=200), Score.lowest),
        (combgen.get("brgc", n=200), Score.between),
        (combgen.get("brgc", n=70), lambda s: s.count(high=1225)),
        (combgen.get("brgc", n=70), Score.levels),
        (combgen.get("brgc", n=70), lambda s: s.log_partition(1)),
        (combgen.get("brgc", n=70)[1:], Score.highest),
        (combgen.get("permutations", n=40), Score.lowest),
        (combgen.get("binary_trees", n=50), Score.lowest),
    ],
)
def test_a_job_of_years_is_refused(code, call):
    width = len(code.first)
    with pytest.raises(ParameterError, match="years"):
        call(Score(code, quadratic=np.ones((width, width))))


def test_a_linear_score_of_a_huge_code():
    score = Score(combgen.get("combinations", n=200, k=100), [1] * 100 + [0] * 100)
    assert score.count(50, 50) == math.comb(100, 50) ** 2
    assert score.lowest() == [(0, tuple(range(100, 200)))]


@pytest.mark.parametrize(("n", "k"), [(3000, 1), (400, 2), (300, 5)])
def test_a_few_of_many(n, k):
    weights = np.random.default_rng(1).permutation(n) + 1
    heaviest = tuple(sorted(np.argsort(weights)[-k:]))
    code, total = combgen.get("combinations", n=n, k=k), sum(range(n - k + 1, n + 1))
    assert Score(code, weights).highest() == [(total, heaviest)]
    if k < 5:
        assert Score(code, None, np.outer(weights, weights)).highest() == [(total**2, heaviest)]


def test_over_items():
    weights = dict(zip("abcde", [5, -1, 3, -1, 2], strict=True))
    code = combgen.over("abcde", "combinations", k=2)
    score = Score(code, list(weights.values()))
    expected = sorted((weights[a] + weights[b], (a, b)) for a, b in combinations("abcde", 2))
    assert score.lowest(10) == sorted(score.between()) == expected
    assert score(("a", "c")) == 8
    assert score(np.array([["a", "c"], ["b", "d"]])).tolist() == [8, -2]
    part = code[2:5]
    assert Score(part, list(weights.values())).lowest(9) == [x for x in expected if x[1] in part]


def test_an_empty_slice():
    score = Score(BITS[2:2], [1, 2, 3])
    assert (score.lowest(), score.count(), list(score.between())) == ([], 0, [])
    assert [len(each) for each in score.levels()] == [0, 0]
    with pytest.raises(ParameterError, match="no objects"):
        score.log_partition(1)


@pytest.mark.extras
def test_sparse_matrices():
    sparse = pytest.importorskip("scipy.sparse")
    matrix = sparse.coo_matrix(([-1, -2], ([0, 0], [2, 2])), shape=(3, 3))
    assert Score(BITS, quadratic=matrix).lowest() == [(-3, (1, 0, 1))]


@pytest.mark.extras
def test_pandas_is_aligned_with_the_items_or_refused():
    pd = pytest.importorskip("pandas")
    weights = pd.Series({"c": 1, "a": 4, "b": 2})
    assert Score(combgen.over("abc", "combinations", k=1), weights).lowest() == [(1, ("c",))]
    assert Score(BITS, pd.Series([4, 2, 1])).highest() == [(7, (1, 1, 1))]
    roads = pd.DataFrame(np.arange(9).reshape(3, 3) ** 2, index=list("cab"), columns=list("bca"))
    paths = Score(combgen.over("abc", "permutations"), None, np.eye(3, k=1), pairs=roads)
    expected = ((roads.at[a, b] + roads.at[b, c], (a, b, c)) for a, b, c in permutations("abc"))
    assert paths.lowest(6) == sorted(expected)
    for code in BITS, combgen.over("abd", "brgc"), combgen.over("abc", "permutations"):
        with pytest.raises(ParameterError, match="labels"):
            Score(code, weights)
