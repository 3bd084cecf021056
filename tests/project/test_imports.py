"""What plugins may import. The layers within combgen are in pyproject.toml."""

import ast
import re
from importlib import import_module

import grimp
import pytest

import combgen
from packages import FOLDERS, PLUGINS

PUBLIC = {
    "combgen",
    "combgen.closed_stepper",
    "combgen.item_forms",
    "combgen.rank_rule",
    "combgen.stepper",
}
# grimp reads only .py files.
CYTHON_IMPORT = re.compile(r"^\s*(?:from|c?import)\s+(combgen[\w.]*)", re.MULTILINE)


@pytest.fixture(scope="module")
def graph():
    return grimp.build_graph(*FOLDERS, cache_dir=None)


def imported_by(package, graph):
    """Return the modules of the project's other packages that this one imports."""
    names = set()
    for module in {package, *graph.find_descendants(package)}:
        names |= graph.find_modules_directly_imported_by(module)
    for source in FOLDERS[package].rglob("*.p[xy][dx]"):
        names.update(CYTHON_IMPORT.findall(source.read_text(encoding="utf-8")))
    return {name for name in names if name.partition(".")[0] != package}


@pytest.mark.parametrize("plugin", PLUGINS)
def test_a_plugin_knows_only_the_public_names_and_no_other_plugin(plugin, graph):
    imported = imported_by(plugin, graph)
    assert "combgen" in imported
    assert imported <= PUBLIC


def private_names(names):
    return {name for name in names if re.match("_[^_]", name or "")}


def names_in(node):
    """Return the attributes that some code uses, and the members that it defines."""
    return {getattr(each, key, None) for each in ast.walk(node) for key in ("attr", "name", "id")}


@pytest.mark.parametrize("plugin", PLUGINS)
def test_a_plugin_uses_and_sets_nothing_private(plugin):
    bases = [cls for cls in vars(combgen).values() if isinstance(cls, type(combgen.Code))]
    of_codes = private_names(name for cls in bases for name in dir(cls))
    declared = "".join(path.read_text("utf-8") for path in FOLDERS["combgen"].glob("*stepper.pxd"))
    of_steppers = private_names(re.findall(r"\w+", declared))
    assert {"_ruleset", "_bits"} <= of_codes
    assert "_out" in of_steppers
    for source in FOLDERS[plugin].rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in PUBLIC:
                assert {each.name for each in node.names} <= {*import_module(node.module).__all__}
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value).endswith("code"):
                assert node.attr not in of_codes
            elif isinstance(node, ast.ClassDef) and node.bases:
                is_stepper = ast.unparse(node.bases[0]).endswith("Stepper")
                assert names_in(node) & (of_steppers if is_stepper else of_codes) == set()


def test_the_framework_knows_no_plugin(graph):
    assert imported_by("combgen", graph) == set()
