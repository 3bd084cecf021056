"""Docstrings: their examples run, and `help` shows them."""

import doctest
import inspect
import pkgutil
import pydoc
import re
from importlib import import_module
from importlib.util import find_spec

import attrs
import pytest

import combgen
from packages import FOLDERS
from support import ROOT


@pytest.mark.parametrize("package", FOLDERS)
def test_the_examples(package):
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    inside = pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
    for name in [package, *(module.name for module in inside)]:
        if ".numba" in name and not find_spec("numba"):
            continue
        for test in doctest.DocTestFinder().find(import_module(name)):
            if test.examples:  # even an empty run checks every cached source file
                assert not runner.run(test).failed, test.name


BRGC = combgen.get("brgc", n=3)


def smallest(name):
    """Return the code that a family's docstring makes first."""
    cls = combgen._registry.families.load(name)
    return eval(re.search(rf"{cls.__name__}\(.*?\)$", cls.__doc__, re.M)[0], {cls.__name__: cls})


def documented_members(cls):
    """Return the public methods and properties, and the special methods that have a docstring."""
    own = {name: member for name, member in vars(cls).items() if name[0] != "_"}
    special = ["len", "bool", "contains", "iter", "reversed", "getitem", "array"]
    return own | {name: vars(cls)[name] for s in special if (name := f"__{s}__") in vars(cls)}


def shown(thing):
    return " ".join(pydoc.plain(pydoc.render_doc(thing)).replace("|", " ").split())


@pytest.mark.parametrize(
    ("thing", "source"),
    [
        (BRGC, combgen.Generator),
        (BRGC, combgen.Ranked),
        (BRGC.cursor(), combgen.Cursor),
        (BRGC.walk(), combgen.Cursor),
        (BRGC[1:], combgen.Segment),
    ],
)
def test_help_shows_each_call_with_its_signature_and_cost(thing, source):
    page = shown(thing)
    for name, member in documented_members(source).items():
        text = inspect.getdoc(member)
        assert "Cost: " in text, name
        if inspect.isfunction(member):
            method = getattr(thing, name)
            assert inspect.getdoc(method) == text
            assert text.splitlines()[0] in shown(method)
            wanted = list(inspect.signature(member).parameters)[1:]
            assert list(inspect.signature(method).parameters) == wanted
        if name not in ("name", "width", "change_shape"):  # here a constant, and two hooks
            assert text.splitlines()[0] in page, name


@pytest.mark.parametrize(
    "thing",
    [
        *(smallest(name) for name in combgen.available() if f"combgen_{name}" in FOLDERS),
        *(BRGC.cursor(), BRGC.cursor().changes(), iter(BRGC), BRGC.batches(1), BRGC[1:]),
    ],
    ids=lambda thing: type(thing).__name__,
)
def test_no_public_member_lacks_a_docstring(thing):
    cls = type(thing)
    assert inspect.getdoc(thing).splitlines()[0] in shown(thing)
    fields = attrs.fields_dict(cls) if attrs.has(cls) else {}  # a family's own text covers these
    members = {name: inspect.getattr_static(cls, name) for name in dir(cls) if name[0] != "_"}
    # What is no descriptor is a constant, which can have no docstring.
    names = [name for name, m in members.items() if hasattr(m, "__get__") and name not in fields]
    assert [name for name in names if not inspect.getdoc(getattr(cls, name))] == []


FAMILIES = [
    combgen._registry.families.load(name)
    for name in combgen.available()
    if f"combgen_{name}" in FOLDERS
]
MODULES = ["combgen", "combgen.stepper", "combgen.testing", *(cls.__module__ for cls in FAMILIES)]
PUBLIC = {
    f"{module}.{name}": getattr(import_module(module), name)
    for module in MODULES
    for name in import_module(module).__all__
}
# Python 3.10 takes an alias such as tuple[int, ...] for a class.
CLASSES = [name for name, thing in PUBLIC.items() if issubclass(type(thing), type)]
FUNCTIONS = [name for name, thing in PUBLIC.items() if inspect.isroutine(thing)]


@pytest.mark.parametrize("name", FUNCTIONS + [n for n in CLASSES if PUBLIC[n] in FAMILIES])
def test_each_function_and_family_gives_its_parameters_and_cost(name):
    thing = PUBLIC[name]
    text = inspect.getdoc(thing)
    assert "Cost: " in text
    parameters = inspect.signature(thing.__init__ if name in CLASSES else thing).parameters
    described = re.findall(r"^    \**(\w+): ", text, re.M) + re.findall(r"`(\w+)`", text)
    assert parameters.keys() - {"self", *described} == set()


@pytest.mark.parametrize("name", CLASSES)
def test_each_class_and_its_members_have_docstrings(name):
    cls = PUBLIC[name]
    assert cls.__doc__  # its own: this attribute is not inherited
    members = [key for key in vars(cls) if key[0] != "_"]
    calls = [key for key in members if inspect.isroutine(getattr(cls, key))]
    properties = [key for key in members if isinstance(vars(cls)[key], property)]
    assert [key for key in calls + properties if not inspect.getdoc(getattr(cls, key))] == []


def test_the_reference_lists_every_public_name():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    wanted = {*CLASSES, *FUNCTIONS, *(f"combgen.{name}" for name in combgen.__all__)}
    assert wanted - set(re.findall(r"^::: (.*)", page, re.M)) == set()
