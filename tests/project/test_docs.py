"""Every example in the README and the docs. A page's blocks share one namespace.

`sh` blocks install, test or benchmark the project, which tox does in its own way.
"""

import doctest
import os
import re
import subprocess
import sys
import types
from pathlib import Path

import pytest

from support import ROOT

pytestmark = pytest.mark.extras

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMPILED_PLUGIN = [
    (ROOT / "examples" / "compiled_plugin" / name).read_text()
    for name in (
        "combgen_quick/__init__.py",
        "combgen_quick/rule.py",
        "combgen_quick/rule.pxd",
        "setup.py",
        "pyproject.toml",
    )
]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def run_console(text):
    if sys.platform == "win32":
        pytest.skip("the rest of the page needs a POSIX shell")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.M):
        result = subprocess.run(
            command, shell=True, capture_output=True, text=True, env={**os.environ, "PATH": path}
        )
        assert result.returncode == expected.startswith("FAILED"), result.stderr
        assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), (
            result.stdout
        )


@each_page
def test_examples(page, monkeypatch):
    module = types.ModuleType("__main__")  # as in a script, whose functions workers get by value
    monkeypatch.setitem(sys.modules, "__main__", module)
    for language, text in blocks(page):
        if text in COMPILED_PLUGIN:  # test_compiled_plugin.py builds and runs these
            continue
        if language == "python":
            exec(text, vars(module))
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
            test.globs = vars(module)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
        elif language == "console":
            run_console(text)
        else:
            assert language in ("sh", "toml", "text")


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(
                r"^#+ (.*)", (page.parent / (target or page.name)).read_text("utf-8"), re.M
            )
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_plugin_page_quotes_the_examples():
    source, entry_point, *others = (text for _, text in blocks(ROOT / "docs" / "plugins.md"))
    assert set(COMPILED_PLUGIN) <= set(others)
    assert source == (ROOT / "examples/plugin/combgen_reflected.py").read_text()
    assert entry_point in (ROOT / "examples/plugin/pyproject.toml").read_text()
