import runpy
import threading

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen import stepper
from combgen_brgc import Brgc
from combgen_combinations import Combinations
from combgen_mixed_radix import MixedRadix
from combgen_permutations import Permutations
from support import PATIENCE, ROOT, python, read_only, reflected, revolving_door
from walker_checks import assert_walks, room

CODES = [Brgc(9), MixedRadix((5, 4, 9)), Combinations(11, 4), Permutations(6)]
COMPILED = not stepper.__file__.endswith(".py")
PlainStepper = runpy.run_path(str(ROOT / "combgen" / "stepper.py"))["Stepper"]


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("dtype", ["int8", "int16", "int32", "int64"])
def test_any_wide_enough_type_is_filled_and_nothing_beside_it(code, dtype):
    listing = [code.unrank(i) for i in range(151)]
    out = np.full_like(room(code, 152, dtype), 99)
    assert code.walker(code.first, False).fill(out[1:-1]) == 150
    assert np.array_equal(out[1:-1], list(map(code.change_between, listing, listing[1:])))
    assert (out[[0, -1]] == 99).all()


@pytest.mark.parametrize(
    ("out", "message"),
    [
        (None, "must be an array"),
        ([[0, 0]], "must be an array"),
        (np.zeros((4, 2), "datetime64[s]"), "must be an array"),
        (np.zeros((), np.int16), "has shape"),
        (np.zeros(4, np.int16), "has shape"),
        (np.zeros((4, 1), np.int16), "has shape"),
        (np.zeros((4, 2, 1), np.int16), "has shape"),
        (np.zeros((8, 2), np.int16)[::2], "C-contiguous"),
        (np.zeros((4, 2), np.int16)[::-1], "C-contiguous"),
        (read_only(np.zeros((4, 2), np.int16)), "writable"),
        *[
            (np.zeros((4, 2), dtype), "must hold int16")
            for dtype in ("int8", "uint16", "float64", "object", np.dtype("i2").newbyteorder())
        ],
    ],
)
def test_a_bad_array_is_refused_and_the_walker_stays(out, message):
    walker = Combinations(200, 2).walker((3, 9), False)
    with pytest.raises(combgen.CombgenError, match=message):
        walker.fill(out)
    assert walker.current() == (3, 9)


@pytest.mark.parametrize("start", [(0, 1), (0, 1, 2, 3), (0, 1, 3), (0, -1, 2), (0, 1, 2**40)])
def test_a_start_that_does_not_fit_is_refused(start):
    with pytest.raises(combgen.ObjectError, match="is not in permutations"):
        Permutations(3).walker(start, False)


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("way", [1, -1])
def test_skip(code, way):
    for k in (0, 1, 40, 170, 10**30):
        walker = code.walker(code.unrank(77), way < 0)
        made = k if code.cyclic else min(k, 77 if way < 0 else code.count - 78)
        assert walker.skip(k) == made
        rank = (77 + way * made) % code.count
        assert walker.current() == code.unrank(rank)
        rank += way * walker.fill(room(code, 9))
        assert walker.current() == code.unrank(rank % code.count)


def test_a_second_thread_is_refused():
    entered, refused = threading.Event(), threading.Event()

    class Slow(Brgc):
        @property
        def cyclic(self):  # a fill asks this when it comes to the end
            entered.set()
            return refused.wait(PATIENCE)

    walker, out = Slow(2).walker((0, 0), False), np.empty(6, np.int8)
    thread = threading.Thread(target=walker.fill, args=[out])
    thread.start()
    try:
        entered.wait(PATIENCE)
        for call in (walker.current, lambda: walker.fill(out), lambda: walker.skip(999)):
            with pytest.raises(RuntimeError, match="another thread"):
                call()
    finally:
        refused.set()
        thread.join()
    assert out.tolist() == [1, 0] * 3


@pytest.mark.parametrize("code", CODES, ids=str)
def test_changes_at_takes_a_strided_array(code):
    listing = [code.unrank(i) for i in range(30, 131)]
    out = room(code, 200)[::2]
    code.changes_at(30, out)
    assert np.array_equal(out, list(map(code.change_between, listing, listing[1:])))


class Backwards:
    def rank_of(self, obj):
        return self.count - 1 - super().rank_of(obj)

    def object_at(self, rank):
        return super().object_at(self.count - 1 - rank)


def test_overridden_ranks_give_the_order():
    @attrs.frozen
    class Reversed(Backwards, Combinations):
        pass

    assert_walks(Reversed(6, 3), revolving_door(6, 3)[::-1], blocks=(1, 7, 50))


def test_an_override_of_changes_at_can_build_on_the_inherited_order():
    @attrs.frozen
    class Reversed(Backwards, Combinations):
        def changes_at(self, rank, out):
            super().changes_at(self.count - 1 - rank - len(out), out)
            out[:] = out[::-1, ::-1]

    assert_walks(Reversed(6, 3), revolving_door(6, 3)[::-1], blocks=(1, 7, 50))


def test_a_subclass_that_overrides_no_rank_keeps_the_stepper():
    class Named(Brgc):
        name = "named"

    assert isinstance(Named(3).walker((0, 0, 0), False), stepper.Stepper)
    assert list(Named(3)) == reflected(3)


def test_a_family_may_have_its_own_use_for_the_name_stepper():
    class Own(Brgc):
        stepper = "something else"

    assert list(Own(3)) == reflected(3)


class Triples:
    """As much of a code as a stepper asks for."""

    width, alphabet, change_shape, change_dtype, cyclic = 0, 1, (3,), "int8", False


class Singles(Triples):
    change_shape = ()


class Ring(Singles):
    cyclic = True


def walker_of(rule, code):
    return type("Rule", (PlainStepper,), {"step": rule})(code, (), False)


def walk(rule, k, code=Triples, dtype=None):
    out = room(code, k, dtype)
    return out[: walker_of(rule, code).fill(out)].tolist()


def test_single_changes_runs_and_repeats():
    def rule(self):
        self.emit(7, 8, 9)
        self.emit_run(2, 0, 1, 5, -2, -1, 0)
        self.repeat(2, 5)
        return True

    assert walk(rule, 8) == [[7, 8, 9], *[[0, 5, -1], [1, 3, -1]] * 3, [0, 5, -1]]


@pytest.mark.parametrize(
    ("amount", "modulus", "expected"),
    [(-5, 0, [-5, 121]), (1, 127, [1, 0]), (-1, 127, [126, 125]), (300, 127, [46, 45])],
)
def test_a_shift_alters_the_last_changes(amount, modulus, expected):
    def rule(self):
        self.emit_slice([9, 0, 126], 0, 3)
        self.shift(2, amount, modulus)
        return True

    assert walk(rule, 3, Singles) == [9, *expected]


@pytest.mark.parametrize("code", [Singles, Triples])
@pytest.mark.parametrize("dtype", ["int8", "int16", "int32", "int64"])
def test_slices_go_either_way(code, dtype):
    ints = list(range(-9, 9))

    def rule(self):
        for start, stop in [(1, 4), (2, 2), (5, 2), (1, 0)]:
            self.emit_slice(ints, start, stop)
        return True

    changes = np.reshape(ints, (-1, *code.change_shape))
    assert walk(rule, 7, code, dtype) == changes[[1, 2, 3, 4, 3, 2, 0]].tolist()


@pytest.mark.parametrize("code", [Singles, Ring])
@pytest.mark.parametrize("k", [3, 4, 3000])
def test_a_halt_ends_the_walk_for_good(code, k):
    def rule(self):
        if self.made == 2:
            self.halt()
        self.emit(self.made)
        return True

    walker, out = walker_of(rule, code), room(code, k)
    assert out[: walker.fill(out)].tolist() == [0, 1, 2]
    assert walker.fill(out) == 0


@pytest.mark.parametrize(
    "rule",
    [
        lambda self: [self.emit(1) for _ in range(4)],
        lambda self: [self.emit_run(4, 0, 1)],
        lambda self: [self.emit_run(-1, 0, 1)],
        lambda self: [self.emit_slice([0] * 12, 0, 4)],
        lambda self: [self.emit_slice([0] * 12, 4, 0)],
        lambda self: [self.emit(1), self.repeat(2, 1)],
        lambda self: [self.emit(1), self.repeat(0, 1)],
        lambda self: [self.emit(1), self.repeat(1, 3)],
        lambda self: [self.emit(1), self.shift(2, 1)],
    ],
)
def test_a_rule_cannot_leave_its_block(rule):
    with pytest.raises(combgen.PluginError, match="outside its block"):
        walk(rule, 3)


@pytest.mark.parametrize("k", [1, 3000])
def test_a_step_must_make_a_change(k):
    with pytest.raises(combgen.PluginError, match="returned True without a change"):
        walk(lambda self: True, k)


def test_check_names_a_step_without_a_change():
    idle = type("Idle", (PlainStepper,), {"step": lambda self: True})

    class Stuck(Brgc):
        def walker(self, start, backward):
            return idle(self, start, backward)

    with pytest.raises(AssertionError, match=r"step check.*returned True without a change"):
        combgen.testing.check(Stuck(3))


@pytest.mark.skipif(not COMPILED, reason="combgen is not compiled")
def test_a_plain_rule_on_the_compiled_base_is_refused():
    class Rule(stepper.Stepper):
        def step(self):
            return False

    with pytest.raises(combgen.PluginError, match="Rule must be compiled"):
        Rule(Triples, (), False)


def test_the_rules_run_with_no_compiler_and_no_cython():
    assert "plain" in python(f"""
        import sys
        from importlib.machinery import FileFinder, SourceFileLoader
        from pathlib import Path

        import numpy.random

        def sources_only(path):
            if "combgen" not in Path(path).name and Path(path).name != "_ranks":
                raise ImportError
            return FileFinder(path, (SourceFileLoader, [".py"]))

        sys.path_hooks.insert(0, sources_only)
        sys.path.append({str(ROOT / "tests" / "helpers")!r})
        sys.modules["cython"] = None

        import combgen.stepper
        from walker_checks import assert_walks

        for name, params in [
            ("brgc", dict(n=7)),
            ("mixed_radix", dict(radices=(2, 9, 3, 2))),
            ("combinations", dict(n=10, k=5)),
            ("permutations", dict(n=5)),
        ]:
            code = combgen.get(name, **params)
            listing = [code.unrank(i) for i in range(code.count)]
            assert_walks(code, listing, range(0, code.count, 7), (1, 0, 29, 2100))
        print("plain" * combgen.stepper.__file__.endswith(".py"))
    """)
