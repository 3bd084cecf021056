import importlib
import itertools
import os

import attrs
import pytest

import combgen
from combgen._registry import small_codes
from combgen_combinations import Combinations


@pytest.mark.parametrize("two", [2.0, True, "2", (2,)])
def test_a_kept_code_is_not_served_for_a_value_of_another_type(two):
    combgen.get("combinations", n=4, k=1), combgen.get("combinations", n=4, k=2)
    with pytest.raises(combgen.ParameterError, match="k must be an integer"):
        combgen.get("combinations", n=4, k=two)


def test_labels_that_are_equal_keep_their_types():
    for label in (1, True, 1.0, 1):
        ((_, found),) = combgen.get("spanning_trees", edges=[(0, label)]).edges
        assert type(found) is type(label)


def test_a_list_may_change_between_calls():
    radices = [2, 3]
    before = combgen.get("mixed_radix", radices=radices)
    radices.append(4)
    assert (before.count, combgen.get("mixed_radix", radices=radices).count) == (6, 24)


def test_codes_over_other_items_share_nothing_that_shows():
    for items in ("abcd", "wxyz", [1, 2, 3, 4]):
        found = sorted(combgen.over(items, "combinations", k=2))
        assert found == list(itertools.combinations(items, 2))


def test_few_codes_are_kept_and_no_large_one():
    for n, k in itertools.combinations(range(40, 0, -1), 2):
        combgen.get("combinations", n=n, k=k)
    assert 0 < len(small_codes._kept) <= 256
    large = combgen.get("combinations", n=1000, k=2)
    assert large not in small_codes._kept.values()


def test_a_subclass_may_depend_on_more_than_its_parameters(monkeypatch):
    monkeypatch.setattr("combgen._registry.families._registered", {})
    made = []

    @combgen.register
    @attrs.frozen
    class Watched(Combinations):
        name = "watched"

        def __attrs_post_init__(self):
            made.append(self.n)

    combgen.get("watched", n=4, k=2), combgen.get("watched", n=4, k=2)
    assert made == [4, 4]


def test_a_reloaded_plugin_is_not_served_stale(monkeypatch):
    module = importlib.import_module("combgen_brgc")
    old = type(combgen.get("brgc", n=3))
    monkeypatch.setattr(module, "Brgc", old)  # to have it put back
    importlib.reload(module)
    assert type(combgen.get("brgc", n=3)) is module.Brgc is not old


@pytest.mark.posix
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_draws_other_objects():
    code = combgen.get("brgc", n=200)
    read, write = os.pipe()
    if not (child := os.fork()):
        os.write(write, bytes(code.random()))
        os._exit(0)
    os.waitpid(child, 0)
    theirs = tuple(os.read(read, 200))
    os.close(read), os.close(write)
    assert len(theirs) == 200
    assert theirs != code.random()
