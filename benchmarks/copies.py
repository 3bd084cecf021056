"""Each bundled family against a copy of it in another package, and against an empty subclass."""

from __future__ import annotations

import importlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import combgen
from loops import SIZES
from peer import Peer
from timing import nanoseconds

ROOT = Path(__file__).parents[1]


def build_copies(folder: Path) -> None:
    """Build the plugins as outside_NAME, by the project's own setup.py."""
    for name in "setup.py", "combgen":
        (folder / name).symlink_to(ROOT / name)
    for plugin in ROOT.glob("plugins/combgen_*"):
        copy = folder / "plugins" / f"{plugin.name}_copy"
        shutil.copytree(plugin, copy, ignore=shutil.ignore_patterns("*.so", "*.pyd", "*.pyc"))
        for source in copy.rglob("*.p[xy]*"):
            source.write_text(source.read_text().replace(plugin.name, copy.name))
    command = [sys.executable, "setup.py", "-q", "build_ext", "--build-lib", "plugins"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def jobs(cls: Any, params: dict[str, Any]) -> Iterator[Callable[[], int]]:
    code = cls(**params)
    cursor, rows = code.cursor(), next(code.batches(4096))
    yield lambda: cursor.seek(code.first) or len(cursor.take_changes(1 << 18))
    yield lambda: len([cursor.seek(code.first) or cursor.next() for _ in range(100)])
    yield lambda: len(code.screen(rows))
    if isinstance(code, combgen.Ranked):
        yield lambda: len(code.rank(np.array(rows)))


def run(peer: Peer) -> None:
    with tempfile.TemporaryDirectory() as folder:
        build_copies(Path(folder))
        sys.path.append(str(Path(folder, "plugins")))
        for name, (params, *_) in SIZES.items():
            cls = type(combgen.get(name, **params))
            copy = getattr(importlib.import_module(f"{cls.__module__}_copy"), cls.__name__)
            classes = cls, copy, type(cls)("Empty", (cls,), {})
            times = [nanoseconds(*works) for works in zip(*(jobs(c, params) for c in classes))]  # noqa: B905
            for i, what in (1, "a copy"), (2, "an empty subclass"):
                ratios = ", ".join(f"{each[i] / each[0]:.2f}" for each in times)
                print(f"| {name}, {what}: steps, seeks, screen, ranks | {ratios} | | |", flush=True)
