import math
import pickle
from collections import Counter
from itertools import combinations, islice, permutations
from random import Random

import attrs
import numpy as np
import pytest

import combgen
from combgen import get
from combgen._tools.shuffled import shuffled


@attrs.frozen
class Ladder(combgen.DigitCode):
    """It has neither ranks nor a way to draw."""

    name = "ladder"
    n: int

    @property
    def bounds(self):
        return (self.n,)

    @property
    def first(self):
        return (0,)

    def after(self, obj):
        return (obj[0] + 1,) if obj[0] + 1 < self.n else None


@attrs.frozen
class Fickle(Ladder):
    def sample(self, rng):
        return (rng.randrange(self.n),) if rng.random() < 0.7 else None


@attrs.frozen
class Uncounted(Ladder):
    @property
    def count(self):
        raise AssertionError("it was counted")

    def sample(self, rng):
        return (rng.randrange(self.n),)


def index_of(code):
    return combgen.RankIndex.build(code)


SOURCES = {
    "ranked": lambda: get("permutations", n=5),
    "one empty object": lambda: get("brgc", n=0),
    "sampled": lambda: get("middle_levels", n=6),
    "one sampled object": lambda: get("binary_trees", n=1),
    "trees": lambda: get("spanning_trees", edges=list(combinations(range(5), 2))),
    "walked": lambda: Ladder(700),
    "sampled at times": lambda: Fickle(300),
    "slice": lambda: get("brgc", n=200)[2**150 : 2**150 + 90],
    "empty slice": lambda: get("brgc", n=3)[2:2],
    "segment": lambda: combgen.split(get("middle_levels", n=6), 3)[1],
    "index": lambda: index_of(get("binary_trees", n=7)),
    "slice of an index": lambda: index_of(get("binary_trees", n=7))[100:300],
    "empty slice of an index": lambda: index_of(get("binary_trees", n=3))[2:2],
    "items": lambda: combgen.over("abcde", "middle_levels"),
    "equal, unhashable items": lambda: combgen.over([[1], [1], [2], [3]], "combinations", k=2),
    "slice over items": lambda: combgen.over("abcde", "permutations")[7:50],
}


@pytest.mark.parametrize("name", SOURCES)
def test_each_object_comes_once_and_a_seed_fixes_the_order(name):
    source = SOURCES[name]()
    drawn = list(shuffled(source, 1))
    assert sorted(drawn) == sorted(source)
    assert list(shuffled(source, 1)) == drawn
    assert (list(shuffled(source, 2)) != drawn) == (len(drawn) > 1)


@pytest.mark.parametrize(
    "make",
    [
        lambda: get("brgc", n=2),
        lambda: get("brgc", n=4)[5:9],
        lambda: get("spanning_trees", edges=[(0, 1), (1, 2), (2, 3), (3, 0)]),
        lambda: Ladder(4),
        lambda: Fickle(4),
        lambda: index_of(Ladder(4)),
    ],
)
@pytest.mark.plain
def test_every_order_is_as_likely(make):
    source, rng, each = make(), Random(0), 50
    found = Counter(tuple(shuffled(source, rng)) for _ in range(each * math.factorial(4)))
    chi_squared = sum((found[order] - each) ** 2 / each for order in permutations(source))
    assert chi_squared < 49.7  # the 99.9% point for 23 degrees of freedom


@pytest.mark.parametrize(
    "code", [get("permutations", n=100), get("middle_levels", n=100), Uncounted(2**40)], ids=str
)
def test_a_huge_code_is_drawn_lazily(code):
    drawn = set(islice(shuffled(code), 100))
    assert len(drawn) == 100
    assert all(obj in code for obj in drawn)


def test_a_numpy_generator_is_drawn_from():
    code, rng = get("brgc", n=100), np.random.default_rng(0)
    first = next(shuffled(code, rng))
    assert first != next(shuffled(code, rng))
    assert first == next(shuffled(code, np.random.default_rng(0)))


@pytest.mark.parametrize("code", [[1, 2], "brgc", None, get("brgc", n=2).cursor(), Ladder])
def test_what_is_no_code_is_refused_at_the_call(code):
    with pytest.raises(TypeError, match="shuffled takes a code"):
        shuffled(code)


@pytest.mark.parametrize("name", ["ranked", "items", "empty slice"])
@pytest.mark.parametrize("seed", [1.5, "1", True])
def test_a_bad_seed_is_refused_at_the_call(name, seed):
    with pytest.raises(combgen.ParameterError, match="seed must be"):
        shuffled(SOURCES[name](), seed)


def test_pickling_names_the_seed():
    with pytest.raises(TypeError, match="an int seed"):
        pickle.dumps(shuffled(Ladder(3)))
