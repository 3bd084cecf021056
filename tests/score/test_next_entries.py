"""An outsider's family gets the fast engine through one hook."""

import attrs
import pytest

import combgen.testing
from combgen import PluginError, Score
from support import Thermometer


@attrs.frozen
class Sparse(combgen.ClosedCode):
    """No two ones are neighbours."""

    name = "sparse"
    n: int

    @property
    def width(self):
        return self.n

    def admits(self, chosen, element):
        return element - 1 not in chosen


class Described(Sparse):
    def next_entries(self, place, state):
        return [(0, 0)] if state else [(0, 0), (1, 1)]


def test_a_code_far_too_large_to_walk():
    a, b = 1, 2
    for _ in range(100):
        a, b = b, a + b
    score = Score(Described(n=100), [1] * 100)
    assert (score.count(), score.count(50), score.highest()) == (a, 51, [(50, (0, 1) * 50)])


def test_with_the_hook_and_without():
    weights = range(-9, 11)
    scores = [Score(family(n=20), weights) for family in (Sparse, Described)]
    expected = sorted(
        (sum(w * bit for w, bit in zip(weights, x, strict=True)), x) for x in Sparse(n=20)
    )
    assert scores[0].lowest(50) == scores[1].lowest(50) == expected[:50]
    combgen.testing.check(Described(n=6))


@pytest.mark.plain
def test_a_subclass_with_its_own_set_does_not_inherit_the_hook():
    assert Score(Thermometer(n=5000), [1] * 5000).count(high=2) == 3


@pytest.mark.parametrize(
    ("entries", "detail"),
    [
        (lambda place, state: [(0, 0), (1, 0)], "number of objects"),
        (lambda place, state: [(1, 0)] if state else [(1, 0), (0, 1)], "leaves out"),
        (lambda place, state: [(2, 0)], "alphabet"),
    ],
)
def test_the_conformance_suite_finds_a_wrong_description(entries, detail):
    wrong = type(
        "Wrong", (Sparse,), {"next_entries": staticmethod(entries), "__qualname__": "<locals>"}
    )
    with pytest.raises(combgen.testing.ConformanceError, match=f"next_entries.*{detail}"):
        combgen.testing.check(wrong(n=5))


def test_a_description_that_leads_nowhere():
    class Nowhere(Sparse):
        def next_entries(self, place, state):
            return [(0, 0)] * (place < 3)

    with pytest.raises(PluginError, match="next_entries"):
        Score(Nowhere(n=30), [1] * 30).lowest()
