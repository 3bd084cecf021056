"""The manual's compiled plugin, built by pip against the combgen that is being tested."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from support import ROOT, reflected

pytestmark = pytest.mark.native

INSTALL = ("-m", "pip", "install", "--no-compile", "--target", "site")


def run(*words):
    environment = {**os.environ, "CFLAGS": "-O0 -g0", "PYTHONPATH": os.path.abspath("site")}
    return subprocess.run([sys.executable, *words], capture_output=True, text=True, env=environment)


def succeed(*words):
    result = run(*words)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def plugin(tmp_path):
    # Cython is no test requirement, since an uncompiled combgen must be tested without it.
    if not find_spec("Cython"):
        succeed(*INSTALL, "setuptools>=77.0.1", "Cython>=3.1")
    built = shutil.ignore_patterns("build", "*.egg-info", "*.so")
    return shutil.copytree(ROOT / "examples" / "compiled_plugin", tmp_path / "plugin", ignore=built)


def test_it_installs_and_conforms(plugin):
    succeed(*INSTALL, "--no-build-isolation", "--no-deps", plugin)
    listing = succeed("-m", "combgen", "list", "quick", "-n", "6").split()
    assert [tuple(map(int, line)) for line in listing] == reflected(6)
    # Away from the sources, so that they cannot stand in for what was installed.
    assert "3 passed" in succeed("-m", "pytest", shutil.copy(plugin / "test_quick.py", "."))


@pytest.mark.slow
def test_a_rule_compiled_without_its_pxd_is_told_so(plugin):
    (plugin / "combgen_quick" / "rule.pxd").unlink()
    with (plugin / "combgen_quick" / "rule.py").open("a") as rule:
        # The refusal must come before this misses `ints`, which is a C function.
        rule.write("\n    def __init__(self, *how):\n        self.work = self.ints(3)\n")
    succeed(*INSTALL, "--no-build-isolation", "--no-deps", plugin)
    result = run("-m", "combgen", "list", "quick", "-n", "3")
    assert result.returncode == 2
    assert "combgen_quick.rule was compiled without a .pxd that declares Rule" in result.stderr
    assert "put rule.pxd beside its source" in result.stderr
