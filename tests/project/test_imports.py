"""What plugins may import. The layers within combgen are in pyproject.toml."""

import re

import grimp
import pytest

from packages import FOLDERS, PLUGINS

PUBLIC = {"combgen", "combgen.closed_stepper", "combgen.item_forms", "combgen.stepper"}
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


def test_the_framework_knows_no_plugin(graph):
    assert imported_by("combgen", graph) == set()
