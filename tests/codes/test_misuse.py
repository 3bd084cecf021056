"""Arguments that could be misread, and calls that do not exist: each error names the remedy."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from support import Thermometer, reflected

BITS = combgen.get("brgc", n=3)


@pytest.mark.parametrize(
    ("items", "name", "params", "remedy"),
    [
        (Counter("aab"), "combinations", {"k": 2}, "elements"),
        (Counter("aab"), "permutations", {}, "elements"),
        (Counter(a=0, b=1), "brgc", {}, "elements"),
        (Counter(a=0.5, b=1), "compositions", {"total": 2}, "elements"),
        ([Counter("aab"), "xy"], "mixed_radix", {}, "elements"),
        ({"size": [1, 2], "hue": "rgb"}, "mixed_radix", {}, "gives its keys"),
        ({"a": 2, "b": 1}, "multiset_permutations", {}, r"Counter\(mapping\)"),
        (Counter(a=-1, b=1), "multiset_permutations", {}, "count of 'a' must be at least 0"),
        (Counter(a=1.5), "multiset_permutations", {}, "count of 'a' must be an integer"),
        ("abc", "permutations", {"k": 2}, "arrangements"),
        ("abc", "permutations", {"r": 2}, "arrangements"),
        ("abc", "brgc", {"k": 2}, "combinations"),
    ],
)
def test_items_that_would_be_misread(items, name, params, remedy):
    with pytest.raises(combgen.ParameterError, match=remedy):
        combgen.over(items, name, **params)


@pytest.mark.parametrize("items", [Counter("ab"), {"a": 31, "b": 25}])
def test_a_mapping_without_counts_gives_its_keys(items):
    assert set(combgen.over(items, "permutations")) == set(permutations("ab"))


@pytest.mark.parametrize("obj", [Counter("aab"), {"a": True, "b": False}, {"a": np.False_}])
def test_an_object_whose_values_would_be_lost(obj):
    with pytest.raises(combgen.ObjectError, match="values would be lost"):
        combgen.over("abc", "brgc").rank(obj)


@pytest.mark.parametrize("given", [{1: 4, 2: 4}, Counter([2, 2, 3]), {2, 3}])
@pytest.mark.parametrize(
    ("name", "key", "others"),
    [
        ("mixed_radix", "radices", {}),
        ("multiset_permutations", "counts", {}),
        ("compositions", "largest", {"total": 2, "parts": 2}),
    ],
)
def test_numbers_come_as_a_sequence(given, name, key, others):
    with pytest.raises(combgen.ParameterError, match="sequence of integers"):
        combgen.get(name, **{key: given}, **others)


@pytest.mark.parametrize("part", [BITS, BITS[2:5], combgen.over("abc", "brgc")], ids=repr)
def test_a_walk_says_what_to_iterate(part):
    with pytest.raises(TypeError, match=r"iterate the code or segment.*after the first"):
        list(part.walk())


def test_a_cursor_says_what_to_iterate():
    with pytest.raises(TypeError, match=r"cursor\.objects\(k\)"):
        iter(BITS.cursor())


@pytest.mark.parametrize("call", ["rank", "unrank"])
@pytest.mark.parametrize("code", [combgen.get("middle_levels", n=2), Thermometer(3)], ids=str)
def test_a_code_without_ranks_names_the_index(code, call):
    assert not isinstance(code, combgen.Ranked)
    with pytest.raises(AttributeError, match=r"RankIndex\.build"):
        getattr(code, call)


def test_a_fault_in_a_property_is_not_hidden():
    @attrs.frozen
    class Faulty(Thermometer):
        @property
        def first(self):
            return self.misspelt

    with pytest.raises(AttributeError, match="misspelt"):
        Faulty(2).cursor()


@pytest.mark.parametrize(
    "code",
    [BITS, combgen.get("middle_levels", n=2), combgen.get("spanning_trees", edges=[(0, 1)])],
    ids=str,
)
def test_sample_names_shuffled_and_random(code):
    for call in (lambda: code.sample(2), lambda: code.sample(k=2), code.sample):
        with pytest.raises(TypeError, match=r"combgen\.shuffled.*code\.random"):
            call()


def test_a_guarded_sample_may_call_super():
    @attrs.frozen
    class Drawn(Thermometer):
        def sample(self, rng):
            return super().sample(rng)

    assert Drawn(3).sample(Random(1)) in Drawn(3)


@pytest.mark.parametrize("read", [lambda code: code.batches(2), lambda code: reversed(code)])
def test_threads_share_an_iterator(read):
    """Each step waits briefly for another thread, which gets in only if nothing keeps it out."""
    listing = reflected(3)

    @attrs.frozen
    class Yielding(combgen.BitCode):
        name, width, first = "yielding", 3, listing[0]

        def after(self, obj):
            threading.Event().wait(0.002)
            return dict(zip(listing, [*listing[1:], None], strict=True))[obj]

    shared = read(Yielding())
    with ThreadPoolExecutor(4) as threads:
        got = [item for items in threads.map(list, [shared] * 4) for item in items]
    assert sorted(map(tuple, np.vstack(got).tolist())) == sorted(listing)
