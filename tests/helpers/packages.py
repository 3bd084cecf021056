"""The project's packages, found by their folders, so that no list has to name a family."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLUGINS = {path.parent.name: path.parent for path in sorted(ROOT.glob("plugins/*/__init__.py"))}
FOLDERS = {"combgen": ROOT / "combgen", **PLUGINS}
