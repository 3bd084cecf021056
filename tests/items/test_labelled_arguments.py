"""Arguments that have labels, no order or no end, and items that do not equal themselves."""

import itertools
import math

import numpy as np
import pytest

import combgen
from combgen import ParameterError, get, over


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


def light(items, weights):
    return sorted(over(items, "constrained_subsets", weights=weights, limit=1))


@pytest.mark.extras
def test_a_series_is_aligned_with_the_items(pd):
    weights, expected = pd.Series({"c": 9, "b": 1, "a": 1}), [(), ("a",), ("b",)]
    assert light("abc", weights) == light({"a", "b", "c"}, weights) == expected
    assert light("abc", [weights]) == light("abc", pd.Series([1, 1, 9])) == expected
    assert light([2, 0, 1], pd.Series({1: 9, 2: 9, 0: 1})) == [(), (0,)]
    bounds = pd.Series({"b": 0, "a": 2})
    assert list(over("ab", "compositions", total=2, largest=bounds)) == [("a", "a")]


@pytest.mark.extras
def test_two_columns_of_a_table_go_together(pd):
    table = pd.DataFrame({"name": list("cab"), "weight": [9, 1, 9]}).sort_values("name")
    assert light(table.name, table.weight) == [(), ("a",)]
    with pytest.raises(ParameterError, match="labels"):
        light(table.name, table.weight.sort_index())


@pytest.mark.extras
def test_what_is_in_doubt_is_refused(pd):
    for call, cause in [
        (lambda: light("abc", pd.Series({"c": 9, "b": 1, "x": 1})), "labels"),
        (lambda: light([2, 0, 1], pd.Series([9, 1, 1])), "labels"),
        (lambda: get("mixed_radix", radices=pd.Series({1: 2, 0: 3})), "sort_index"),
        (lambda: get("multiset_permutations", counts=pd.DataFrame([[2, 3]])), "column labels"),
        (lambda: get("teams", sizes=pd.DataFrame({1: [2], 2: [3]})), "column labels"),
        (lambda: over(pd.Series(list("aab")).value_counts(), "multiset_permutations"), "Counter"),
        (lambda: over(pd.Series([7, 7, 8]).value_counts(), "multiset_permutations"), "Counter"),
    ]:
        with pytest.raises(ParameterError, match=cause):
            call()
    assert over(pd.Series([2, 2, 5])[1:], "multiset_permutations").count == 2


@pytest.mark.parametrize("weights", [[9, 1, 1], [[9, 1, 1]], np.array([9, 1, 1]), iter([9, 1, 1])])
def test_a_set_of_items_takes_nothing_by_position(weights):
    with pytest.raises(ParameterError, match="set"):
        light({"a", "b", "c"}, weights)


def test_a_set_of_items_takes_what_needs_no_order():
    assert len(light({"a", "b", "c"}, [1, 1, 1])) == 4
    assert over({0, 1}, "constrained_subsets", conflicts=[(0, 1)]).count == 3
    assert over(set("abc"), "teams", sizes=(1, 2)).count == 3


@pytest.mark.parametrize("form", [list, np.array, lambda x: np.array(x, np.float32).tolist()])
def test_nan_is_one_item(form):
    orders = over(form([math.nan, math.nan, 1.0]), "multiset_permutations")
    assert orders.count == 3
    assert (float("nan"), 1.0, float("nan")) in orders
    assert over(form([(1, 2), (2, math.nan), (math.nan, 1)]), "spanning_trees").count == 3
    assert over(form([[math.nan], [math.nan]]), "multiset_permutations").count == 1


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("constrained_subsets", {"weights": itertools.repeat(1), "limit": 1}),
        ("constrained_subsets", {"weights": [itertools.repeat(1)], "limit": 1}),
        ("constrained_subsets", {"weights": [1] * 3, "limit": itertools.count()}),
        ("constrained_subsets", {"conflicts": itertools.repeat((0, 1))}),
        ("constrained_subsets", {"conflicts": [itertools.count()]}),
        ("linear_extensions", {"before": itertools.cycle([(0, 1), (1, 2)])}),
    ],
)
def test_an_endless_iterator_is_refused(name, params, monkeypatch):
    monkeypatch.setattr("combgen._pairs.indexes._MOST_REPEATS", 1000)
    with pytest.raises(ParameterError, match=r"at most|endless|pairs"):
        get(name, n=3, **params)


def test_an_array_of_a_code_over_items():
    pairs = over("abc", "combinations", k=2)
    assert np.array(pairs).tolist() == [["a", "b"], ["b", "c"], ["a", "c"]]
    assert np.array(pairs[1:]).shape == (2, 2)
    assert np.array(over("ab", "brgc"), object).tolist() == [(), ("b",), ("a", "b"), ("a",)]
    for huge in over(range(40), "brgc"), over(range(40), "brgc")[1:]:
        with pytest.raises(combgen.ParameterError, match="too large"):
            np.array(huge)
