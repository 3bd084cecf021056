"""`ClosedCode` with a plain `admits`, against `brgc` without the other strings."""

from itertools import compress
from random import Random

import attrs
import pytest

import combgen
import combgen.testing
from closed_checks import assert_prunes


@attrs.frozen
class NoNeighbours(combgen.ClosedCode):
    name = "no_neighbours"
    n: int = combgen.size("The number of bits.", maximum=1000)

    @property
    def width(self):
        return self.n

    def admits(self, chosen, element):
        return not chosen or element > chosen[-1] + 1


@attrs.frozen
class AnyTree(combgen.ClosedCode):
    """Its members are closed only under dropping the largest element."""

    name, width = "any_tree", 6
    seed: int
    mirrored: bool = False
    lists_empty: bool = True

    def admits(self, chosen, element):
        is_sure = not chosen and element == self.seed % 6
        return is_sure or Random(hash((self.seed, chosen, element))).random() < self.seed / 30


def brute_force(code):
    found = []
    for bits in combgen.get("brgc", n=code.width):
        chosen = tuple(compress(range(code.width), bits))
        if all(code.admits(chosen[:i], element) for i, element in enumerate(chosen)):
            found.append(bits[::-1] if code.mirrored else bits)
    return found if code.lists_empty else found[1:]


@pytest.mark.parametrize("lists_empty", [True, False])
@pytest.mark.parametrize("mirrored", [False, True])
def test_any_tree(mirrored, lists_empty):
    for seed in range(30):
        code = AnyTree(seed, mirrored, lists_empty)
        expected = brute_force(code)
        assert list(code) == expected
        assert list(reversed(code)) == expected[::-1]
        assert [x for part in combgen.split(code, 4) for x in part] == expected
        if seed % 10 == 0:
            combgen.testing.check(code)


@pytest.mark.parametrize("n", [0, 1, 8])
def test_conformance(n):
    combgen.testing.check(NoNeighbours(n))
    assert combgen.verify(NoNeighbours(n)).ok


def test_a_split_is_about_even_without_a_count():
    code = NoNeighbours(22)
    lengths = [part.count for part in combgen.split(code, 8)]
    assert sum(lengths) == 46_368  # a Fibonacci number
    assert max(lengths) < 1.5 * 46_368 / 8
    assert len(combgen.split(NoNeighbours(300), 4)) == 4


def test_an_error_in_admits_is_raised_and_the_cursor_stays():
    broken = []

    class Fragile(NoNeighbours):
        def admits(self, chosen, element):
            if broken:
                raise KeyError("broken")
            return super().admits(chosen, element)

    cursor = Fragile(5).cursor()
    broken.append(True)
    with pytest.raises(KeyError, match="broken"):
        cursor.next()
    with pytest.raises(KeyError, match="broken"):
        cursor.prune(1)
    broken.clear()
    assert [cursor.current, *cursor.objects(12)] == brute_force(NoNeighbours(5))


def test_a_subclass_with_its_own_test_does_not_inherit_the_compiled_one():
    class Sparse(type(combgen.get("constrained_subsets", n=0))):
        admits = NoNeighbours.admits

    code = Sparse(n=6)
    assert list(code) == brute_force(NoNeighbours(6))
    assert code.count == 21
    assert "110000" not in code
    assert combgen.verify(code).ok
    assert all(code.random(seed) in code for seed in range(20))


@pytest.mark.parametrize("lists_empty", [True, False])
@pytest.mark.parametrize("mirrored", [False, True])
def test_prune(mirrored, lists_empty):
    for seed in range(0, 30, 4):
        code = AnyTree(seed, mirrored, lists_empty)
        assert_prunes(code, brute_force(code), "last" if mirrored else "first")


def test_a_size_needs_no_maximum():
    @attrs.frozen
    class NoNeighbours(combgen.ClosedCode):
        name = "no_neighbours"
        n: int = combgen.size("The number of bits.")

        @property
        def width(self):
            return self.n

        def admits(self, chosen, element):
            return not chosen or element > chosen[-1] + 1

    assert NoNeighbours(10).count == 144  # Fibonacci
    with pytest.raises(combgen.ParameterError, match="at least 0"):
        NoNeighbours(-1)
