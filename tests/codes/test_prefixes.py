"""Ranks from the counts of completions."""

import math

import attrs
import pytest
from more_itertools import gray_product

import combgen.testing


@attrs.frozen
class Digits(combgen.PrefixCode, combgen.DigitCode):
    """The reflected code. A prefix is its length, its parity and its number of completions."""

    name = "digits"
    radices: tuple[int, ...]

    @property
    def bounds(self):
        return self.radices

    def empty_prefix(self):
        return 0, 0, math.prod(self.radices)

    def choices(self, prefix):
        length, odd, _ = prefix
        return range(self.radices[length])[:: -1 if odd else 1]

    def extend(self, prefix, entry):
        length, odd, objects = prefix
        assert length + 1 < self.width
        return length + 1, (odd + entry) % 2, objects // self.radices[length]

    def completions(self, prefix, k):
        length, _, objects = prefix
        assert 1 <= k <= self.radices[length]
        return k * objects // self.radices[length]


@pytest.mark.parametrize("radices", [(2, 2), (3, 4, 5), (37, 2), (2, 64)])
def test_the_order_and_its_ranks(radices):
    code = Digits(radices)
    expected = [x[::-1] for x in gray_product(*map(range, radices[::-1]))]
    assert [code.unrank(i) for i in range(code.count)] == expected
    assert list(map(code.rank, expected)) == list(range(len(expected)))


@pytest.mark.parametrize("radices", [(), (1,), (1, 3, 1), (2, 3, 2)])
def test_conformance(radices):
    combgen.testing.check(Digits(radices))


@pytest.mark.parametrize("distance", [0, 1, 5, 1000, 10**6, 2**30 - 1])
def test_the_search_is_logarithmic_in_the_distance_from_an_end(distance):
    asked = []

    class Watched(Digits):
        def completions(self, prefix, k):
            asked.append(k)
            return k

    for entry in (distance, 2**31 - 1 - distance):
        asked.clear()
        assert Watched((2**31,)).object_at(entry) == (entry,)
        assert len(asked) <= 3 * distance.bit_length() + 3
