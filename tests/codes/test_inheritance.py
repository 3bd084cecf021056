"""What a subclass keeps of each bundled family, hook by hook."""

from functools import cached_property
from itertools import combinations, islice, product

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen._contract import hooks
from combgen._cursor.stepping.kinds import KINDS
from combgen.stepper import Stepper
from support import ROOT, SMALL_CODES, invoke, reflected, revolving_door

CODES = [combgen.get(name, **params) for name, params in SMALL_CODES.items()]
each_code = pytest.mark.parametrize("code", CODES, ids=lambda code: code.name)
each_ranked = pytest.mark.parametrize(
    "code", [code for code in CODES if isinstance(code, combgen.Ranked)], ids=lambda code: code.name
)


def derived(code, **members):
    members = {"__qualname__": "<locals>.Mine", "__module__": __name__, **members}
    return attrs.frozen(type(type(code))("Mine", (type(code),), members))(**code.params)


def assert_lists(code, listing):
    assert list(islice(code, len(listing) + 1)) == listing
    assert list(islice(reversed(code), len(listing) + 1)) == listing[::-1]
    assert (code.first, code.last, code.count) == (listing[0], listing[-1], len(listing))
    assert sorted(x for part in combgen.split(code, 3) for x in part) == sorted(listing)
    assert combgen.verify(code).ok
    if isinstance(code, combgen.Ranked):
        assert code.rank(np.array(listing)).tolist() == list(range(len(listing)))


def test_each_hook_comes_after_those_that_it_depends_on():
    seen = {"__module__"}
    for name, hook in hooks.HOOKS.items():
        assert {*f"{hook.depends_on} {hook.if_ranked} {hook.if_unranked}".split()} <= seen, name
        seen.add(name)


def test_the_manual_lists_every_hook():
    page = (ROOT / "docs" / "plugin-hooks.md").read_text(encoding="utf-8")
    table = page.partition("## All hooks")[2].partition("\n## ")[0]
    names = "".join(row.split("|")[1] for row in table.splitlines() if row.startswith("|"))
    assert [name for name in hooks.HOOKS if name[0] != "_" and f"`{name}" not in names] == []


@pytest.mark.sampled(3)
@each_code
@pytest.mark.plain
@pytest.mark.filterwarnings("ignore:.*cannot be cut")
def test_with_any_hook_given_again_the_listing_is_right_or_the_error_names_it(code):
    listing = list(code)
    places = {obj: i for i, obj in enumerate(listing)}
    for name in hooks.HOOKS:
        if not hasattr(code, name) or name in code.params or name in hooks.fields_of(code):
            continue
        if name in ("after", "before"):
            way = 1 if name == "after" else -1
            ring = [*listing, listing[0] if code.cyclic else None]
            ring.append(listing[-1] if code.cyclic else None)
            own = lambda self, obj, way=way, ring=ring: ring[places[obj] + way]  # noqa: E731
        elif callable(value := getattr(code, name)) and not isinstance(value, type):
            own = lambda self, *arguments, hook=value: hook(*arguments)  # noqa: E731
        else:
            own = property(lambda self, value=value: value)
        if name == "status" or (name == "steps" and isinstance(code, combgen.Ranked)):
            own = hooks.member(type(code), name)
        try:
            assert_lists(derived(code, **{name: own}), listing)
        except combgen.PluginError as error:
            assert f"`{name}`" in str(error)  # noqa: PT017
            assert name in ("width", "alphabet", "bounds", "weights", "stepper")
        except AssertionError as error:
            raise AssertionError(f"with its own {name}") from error


@each_ranked
def test_reversed_ranks(code):
    mine = derived(
        code,
        rank_of=lambda self, obj: code.count - 1 - code.rank_of(obj),
        object_at=lambda self, rank: code.object_at(code.count - 1 - rank),
    )
    assert_lists(mine, list(code)[::-1])
    combgen.testing.check(mine)
    assert mine.slow_end is None


@each_ranked
def test_fewer_ranks(code):
    listing = list(code)[:5]
    assert_lists(derived(code, count=5, flaw=lambda _, x: None if x in listing else "no"), listing)


@pytest.mark.parametrize("name", ["binary_trees", "middle_levels", "middle_levels_pull"])
def test_another_after(name):
    code = combgen.get(name, **SMALL_CODES[name])
    listing = list(code)[::-1]
    ring = [*listing, listing[0] if code.cyclic else None]
    mine = derived(code, first=listing[0], after=lambda self, obj: ring[listing.index(obj) + 1])
    assert_lists(mine, listing)


@each_code
def test_a_walker_that_goes_the_wrong_way_lists_all_or_is_named(code):
    mine = derived(code, walker=lambda self, start, backward: code.walker(start, not backward))
    if code.cyclic:
        assert sorted(mine) == sorted(code)
    else:
        with pytest.raises(combgen.PluginError, match=r"ends before.*`walker`"):
            list(mine)


@each_code
def test_an_empty_subclass_loses_only_the_reuse_of_codes(code):
    mine = derived(code)
    lost = [
        n for n in hooks.HOOKS if hooks.member(type(mine), n) is not hooks.member(type(code), n)
    ]
    assert lost == ["reuse_small_codes"]
    assert type(mine.walker(code.first, False)) is type(code.walker(code.first, False))
    assert mine._ruleset.check_stepper(mine._ruleset.stepper) == (None, None)
    assert mine._ruleset.short_count == code._ruleset.short_count


@pytest.mark.parametrize("module", ["combgen_brgc", "elsewhere"])
def test_what_is_kept_does_not_depend_on_the_module(module):
    code = combgen.get("brgc", n=3)
    assert isinstance(derived(code, __module__=module).walker(code.first, False), Stepper)
    wider = derived(code, __module__=module, width=property(lambda self: self.n))
    assert not isinstance(wider.walker(code.first, False), Stepper)


def test_a_rule_cannot_be_run_on_sizes_that_it_does_not_fit():
    code = combgen.get("arrangements", n=4, k=2, fastest="last")
    wider = derived(code, width=3, walker=lambda self, *how: code.stepper(self, *how))
    with pytest.raises(combgen.PluginError, match="does not fit another `width`"):
        wider.cursor((0, 1, 2)).next()


def test_a_slow_end_is_as_prune_finds_it():
    assert combgen.get("set_partitions", n=4).slow_end is None
    assert combgen.get("subsets", n=4).slow_end == "first"


@pytest.mark.parametrize(
    "name", ["rank_rule", "remedies", "reuse_small_codes", "count_may_be_slow"]
)
@pytest.mark.parametrize("value", [True, "text"])
@pytest.mark.filterwarnings("error")
def test_a_parameter_may_have_the_name_of_a_newer_hook(name, value):
    code = combgen.get("brgc", n=3)
    mine = derived(code, name="mine", __annotations__={name: type(value)}, **{name: value})
    combgen.register(type(mine))
    assert getattr(mine, name) == value
    assert combgen.get("mine", n=3) is not combgen.get("mine", n=3)
    assert_lists(mine, reflected(3))


def test_an_outsiders_closed_code_is_screened_in_bulk():
    @attrs.frozen
    class Mine(combgen.ClosedCode):
        name, width, calls = "mine", 6, []

        def admits(self, chosen, element):
            return len(chosen) < 2

        def flaw(self, obj):
            return None if sum(obj) <= 2 else "is too heavy"

        def members_among(self, rows):
            self.calls.append(len(rows))
            return rows.sum(axis=1) <= 2

    assert combgen.verify(Mine(), parts=1).count == 22
    assert max(Mine.calls) > 10


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_gives_the_hooks_of_a_change(kind):
    name = {
        "flip": "brgc", "adjacent swap": "permutations", "add": "mixed_radix",
        "exchange": "combinations", "clear and set": "subsets", "transfer": "compositions",
        "swap": "teams", "replace": "arrangements", "flips": "necklaces",
        "adjacent swaps": "linear_extensions", "swaps": "teams",
    }[kind]  # fmt: skip
    model = combgen.get(name, **{"sizes": (2, 2, 1, 1)} if kind == "swaps" else SMALL_CODES[name])
    listing = list(model)

    @attrs.frozen
    class Mine(combgen.RankedCode):
        name, change_kind = "mine", kind
        width, alphabet, count = model.width, model.alphabet, model.count
        rank_of = staticmethod(listing.index)
        object_at = staticmethod(listing.__getitem__)

        def flaw(self, obj):
            return None if obj in listing else "is not listed"

    combgen.testing.check(Mine())
    assert list(Mine()) == listing


def test_without_a_kind_the_hooks_are_needed():
    class Mine(combgen.ArrangementCode):
        name, width, alphabet, first = "mine", 1, 1, (0,)

    with pytest.raises(
        combgen.PluginError, match="needs change_kind, or change_between and mutate"
    ):
        combgen.register(attrs.frozen(Mine))


def test_an_illegal_step_of_a_ranked_family_is_named():
    @combgen.register
    @attrs.frozen
    class Binary(combgen.RankedCode, combgen.BitCode):
        name, width = "binary", 3
        rank_of, object_at = combgen.BitCode.pack, combgen.BitCode.unpack

    cause = "goes from 001 to 010, which is not a legal step"
    assert cause in combgen.verify(Binary()).problem
    result = invoke("list", "binary")
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_subclass_that_has_lost_hooks_goes_to_a_worker():
    class Mine(type(combgen.get("combinations", n=1, k=1))):
        def object_at(self, rank):
            return super().object_at(rank)

    assert not isinstance(vars(Mine)["last"], cached_property)
    assert combgen.map_reduce(Mine(5, 2), list, max, jobs=2, parts=1) == revolving_door(5, 2)


# Cyclic and without ranks.
RINGS = {
    "middle_levels": {"n": 4},
    "middle_levels_pull": {"n": 4},
    "linear_extensions": {"n": 6, "before": [(0, 2)]},
    "spanning_trees": {"edges": list(combinations(range(4), 2))},
    "necklaces": {"n": 8},
}
each_ring = pytest.mark.parametrize(
    "code", [combgen.get(name, **params) for name, params in RINGS.items()], ids=list(RINGS)
)


@each_ring
def test_a_cycle_may_be_entered_elsewhere(code):
    listing = list(code)
    assert_lists(derived(code, first=listing[3]), listing[3:] + listing[:3])


@each_ring
@pytest.mark.filterwarnings("ignore:.*lead round")
def test_a_cycle_that_is_called_open_is_listed_once(code):
    listing = list(code)
    assert list(islice(derived(code, cyclic=False), len(listing) + 1)) == listing


def test_after_may_take_two_swaps_that_commute():
    code = combgen.get("linear_extensions", n=4, before=[(0, 2), (1, 2), (1, 3)])
    listing = [(0, 1, 2, 3), (1, 0, 3, 2), (1, 3, 0, 2), (1, 0, 2, 3), (0, 1, 3, 2)]
    ring = [*listing, listing[0]]
    mine = derived(code, after=lambda self, obj: ring[listing.index(obj) + 1])
    assert list(mine) == listing


@pytest.mark.parametrize(
    ("name", "params", "is_step"),
    [
        ("combinations", {"n": 6, "k": 3}, lambda a, b: len({*a} - {*b}) == 1),
        ("compositions", {"total": 3, "parts": 4}, lambda a, b: distance(a, b) == 2),
        ("brgc", {"n": 4}, lambda a, b: distance(a, b) == 1),
        ("permutations", {"n": 4}, lambda a, b: distance(np.argsort(a), np.argsort(b)) == 2),
    ],
)
def test_a_kind_finds_just_the_steps(name, params, is_step):
    code = combgen.get(name, **params)
    for a, b in product(code, repeat=2):
        change = code.change_between(a, b)
        assert (change is not None) == is_step(a, b)
        assert change is None or code.apply(a, change) == b


def distance(a, b):
    return sum(abs(x - y) for x, y in zip(a, b, strict=True))
