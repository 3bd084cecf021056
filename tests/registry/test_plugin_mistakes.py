"""What a newcomer's faulty plugin is told, and what must go on working."""

import inspect
from itertools import islice

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen_brgc import Brgc
from support import Thermometer, invoke, reflected

LAP = reflected(3)
pytestmark = pytest.mark.filterwarnings("error")


@attrs.frozen
class Ring(combgen.BitCode):
    name, width, first, cyclic = "ring", 3, LAP[0], True

    def after(self, obj):
        return LAP[(LAP.index(obj) + 1) % 8]


def family(base=Ring, fields=None, **members):
    members = {"__annotations__": fields or {}, "__qualname__": "<locals>.Mine", **members}
    return attrs.frozen(type(base)("Mine", (base,), {**members, "__module__": __name__}))


def method(self):
    return True


def shown_by_plugins(cls):
    combgen._registry.families._registered["ring"] = cls
    result = invoke("plugins")
    assert result.exit_code == 0
    assert "spanning_trees" in result.stdout
    return result.stdout


@pytest.mark.parametrize(
    ("cls", "cause"),
    [
        *(
            (family(**{hook: method}), f"`{hook}` is a method.*@property")
            for hook in ("width", "alphabet", "count", "first", "weights", "change_shape")
        ),
        (family(combgen.DigitCode, name="d", first=(0,), bounds=method), "`bounds`.*@property"),
        (family(after=property(method)), "`after` is a property"),
        (family(fields={"steps": int}, steps=1), "parameter `steps` hides"),
        (family(fields={"first": int}, first=1), "parameter `first` hides.*Object, not int"),
        (family(fields={"alphabet": str}, alphabet="ab"), "parameter `alphabet` hides"),
        (family(fields={"count": int}, count=property(method)), "both a parameter and"),
    ],
)
def test_a_family_that_cannot_list_is_refused(cls, cause):
    for use in (cls, lambda: combgen.register(cls)):
        with pytest.raises(combgen.PluginError, match=cause):
            use()


def test_an_annotated_name():
    with pytest.raises(combgen.PluginError, match="with an annotation, it is a parameter"):
        combgen.register(family(fields={"name": str}, name="ring"))


@pytest.mark.parametrize(
    ("cls", "cause", "rule"),
    [
        (family(cyclic=method), "`cyclic` is a method", "cyclic"),
        (family(last=method), "`last` is a method", "cyclic"),
        (family(fields={"sample": int}, sample=1), "parameter `sample` hides", "random"),
        (family(fields={"params": int}, params=1), "parameter `params` hides", "value"),
        (family(fields={"status": int}, status=1), "parameter `status` hides", None),
        (family(fields={"walk": int}, walk=1), "parameter `walk` hides", None),
        (family(status=method), "make it a @classmethod", None),
    ],
)
def test_a_family_that_can_list_is_warned(cls, cause, rule):
    combgen.register(cls)
    with pytest.warns(UserWarning, match=cause):
        code = combgen.get("ring")
    assert list(code) == LAP
    assert cause in shown_by_plugins(cls)
    if rule:
        with pytest.raises(AssertionError, match=f"(?s)the {rule} check.*{cause}"):
            combgen.testing.check(code)
    else:
        combgen.testing.check(code)


def own_steps(self, start, backward):
    return Ring().steps(start, backward)


@pytest.mark.parametrize(
    "cls",
    [
        family(fields={"width": int, "cyclic": bool}, width=3, cyclic=True),
        family(fields={"first": tuple[int, ...]}, first=LAP[0]),
        family(fields={"weights": tuple}, weights=(0, 1, 2, 3), flaw=lambda self, obj: None),
        family(fields={"after": int, "before": int}, after=1, before=1, steps=own_steps),
        family(fields={"steps": int}, steps=1, walker=lambda self, *how: Ring().walker(*how)),
        *(family(fields={n: int}, **{n: 99}) for n in ("stepper", "change_kind", "count_at_least")),
    ],
)
def test_a_harmless_use_of_a_hooks_name(cls):
    assert list(combgen.register(cls)()) == LAP
    combgen.testing.check(cls())


def test_a_parameter_that_supplies_a_wrong_value_is_named():
    with pytest.raises(AssertionError, match="parameter `count` takes the place of the hook"):
        combgen.testing.check(family(fields={"count": int})(count=3))


def test_a_family_keeps_its_signature():
    assert list(inspect.signature(Thermometer).parameters) == ["n"]


def test_a_forgotten_cyclic():
    code = combgen.register(family(cyclic=False))()
    with pytest.warns(UserWarning, match="set `cyclic = True`"):
        assert list(islice(code, 99)) == LAP
    with pytest.warns(UserWarning, match="set `cyclic = True`"):
        assert list(islice(code.cursor().objects(), 99)) == LAP[1:] + LAP[:1]
    with pytest.warns(UserWarning, match="set `cyclic = True`"):
        assert len(invoke("list", "ring", "--limit", 99).stdout.split()) == 8
    assert "should `cyclic` be true?" in combgen.verify(code).problem
    with pytest.raises(AssertionError, match=r"cyclic check.*set `cyclic = True`"):
        combgen.testing.check(code)


def test_a_false_cyclic():
    cause = "`cyclic` is true, but no step leads"
    code = family(Thermometer, cyclic=True)(3)
    with pytest.warns(UserWarning, match=cause):
        assert code.cursor((1, 1, 1)).move_next() is None
    with pytest.raises(combgen.PluginError, match=cause):
        code.cursor().move_prev()
    ranked = family(Brgc, cyclic=True, count=3, stepper=None)(2)
    for each in (code, ranked):
        with pytest.raises(AssertionError, match=cause):
            combgen.testing.check(each)


@pytest.mark.parametrize("annotation", [tuple, tuple[tuple[int, ...], ...], "tuple[Row] | None"])
@pytest.mark.parametrize("value", [[[0, 1]], ([0, 1],), [range(2)], np.array([[0, 1]])])
def test_get_makes_tuples(annotation, value):
    combgen.register(family(fields={"rows": annotation}))
    code = combgen.get("ring", rows=value)
    assert code.rows == ((0, 1),)
    assert combgen.restore(code.cursor().checkpoint()).code == code


def test_check_names_a_list():
    with pytest.raises(AssertionError, match=r"parameter rows is \[1\].*give it a tuple"):
        combgen.testing.check(family(fields={"rows": tuple})(rows=[1]))
