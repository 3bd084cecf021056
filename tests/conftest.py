import json
import os
import signal
import sys
import textwrap
from collections import defaultdict
from itertools import count

import pytest
from hypothesis import HealthCheck, settings

from combgen._registry import families
from support import DATA, ROOT

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and the programs that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

case_numbers = defaultdict(count)


def pytest_itemcollected(item):
    """Mark each test with the name of its folder, and the cases outside a sample as slow."""
    item.add_marker(item.path.resolve().relative_to(ROOT / "tests").parts[0])
    sampled = item.get_closest_marker("sampled")
    if sampled and next(case_numbers[item.function]) % sampled.args[0]:
        item.add_marker("slow")
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        item.add_marker(pytest.mark.skip(reason="needs POSIX"))


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    """Run in an empty folder, and forget what a test registers."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(families, "_registered", {})


@pytest.fixture(scope="session")
def vectors():
    return json.loads((DATA / "middle_levels.json").read_text(encoding="utf-8"))


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a one-module distribution with an entry point on the path of subprocesses."""
    site = tmp_path / "site"
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)

    def install(module, name, source):
        info = site / f"{module}-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[combgen.generators]\n{name} = {module}:Family\n")
        (site / f"{module}.py").write_text(textwrap.dedent(source))

    return install
