"""What an outsider's plugin gets from its base class, and what it may have of its own."""

import itertools as it

import attrs
import pytest

import combgen
from combgen import over
from combgen.item_forms import Counts
from support import Thermometer, invoke, revolving_door

LISTING = [(), ("a",), ("a", "b"), ("a", "b", "c")]


class Listed:
    """An order that is given as a list."""

    @property
    def first(self):
        return self.listing[0]

    def after(self, obj):
        return dict(it.pairwise(self.listing)).get(obj)


@attrs.frozen
class Pairs(Listed, combgen.SubsetCode):
    name = "pairs"
    elements: int
    width = 2
    alphabet = property(lambda self: self.elements)
    listing = property(lambda self: revolving_door(self.elements, 2))


@attrs.frozen
class Dial(Listed, combgen.DigitCode):
    name = "dial"
    radices: tuple[int, ...]
    bounds = property(lambda self: self.radices)
    listing = property(lambda self: list(combgen.get("mixed_radix", radices=self.radices)))


@attrs.frozen
class Turns(Listed, combgen.ArrangementCode):
    """Its change is of a kind of its own."""

    name = "turns"
    n: int
    width = alphabet = count = property(lambda self: self.n)
    listing = property(lambda self: [(*range(i, self.n), *range(i)) for i in range(self.n)])

    def mutate(self, state, change):
        state[:] = state[change:] + state[:change]

    def change_between(self, a, b):
        return 1 if b == (*a[1:], a[0]) else None


@attrs.frozen
class Odd(Thermometer):
    name = "odd"
    width = property(lambda self: 2 * self.n + 1)
    first = property(lambda self: (0,) * self.width)


def listed(family, items, **params):
    code = over(items, combgen.register(family).name, **params)
    assert all(obj in code for obj in code)
    return list(code), list(code.walk().changes())


def test_each_base():
    assert listed(Thermometer, "abc") == (LISTING, ["a", "b", "c"])
    assert listed(Pairs, "abc") == ([("a", "b"), ("b", "c"), ("a", "c")], [("a", "c"), ("b", "a")])
    assert listed(Dial, ["a", "xy"]) == ([("a", "x"), ("a", "y")], [(1, 1)])
    assert listed(Turns, "abc") == ([tuple("abc"), tuple("bca"), tuple("cab")], [1, 1])


def test_a_size_that_is_not_the_number_of_items():
    assert over("abcde", combgen.register(Odd).name).code == Odd(2)
    with pytest.raises(combgen.ParameterError, match="does not fit the 4 items"):
        over("abcd", "odd")


def test_a_form_of_its_own():
    class Joined(Counts):
        def write(self, obj):
            return "".join(super().write(obj))

    @attrs.frozen
    class Words(Thermometer):
        item_form = Joined

    assert listed(Words, "abc") == (["", "a", "ab", "abc"], ["a", "b", "c"])


def test_a_family_without_a_form():
    @attrs.frozen
    class Bare(Listed, combgen.Code):
        name, width, alphabet, count, listing = "bare", 1, 1, 1, ((0,),)
        flaw = mutate = change_between = lambda *_: None

    with pytest.raises(combgen.ParameterError, match="bare takes no items"):
        listed(Bare, "a")


def test_a_family_may_have_its_own_use_for_the_names():
    @attrs.frozen
    class Parameter(Thermometer):
        name = "parameter"
        item_form: str = "mine"

    @attrs.frozen
    class Method(Thermometer):
        name = "method"
        items: int = 0

        def item_form(self):
            return "mine"

    assert listed(Parameter, "abc", item_form="yours")[0] == listed(Method, "abc")[0] == LISTING
    assert invoke("list", "method", "-n", 1, "--items", 7).stdout == "0\n1\n"
