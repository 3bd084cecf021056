"""Python started in a clone finds these plain sources before the installed, compiled package.

Compiled plugins cannot run on them, so the installed package is loaded instead. An editable
install has no other copy. This is the first thing that `import combgen` runs, so it uses no more.
"""

import os
import sys
from importlib.machinery import PathFinder
from typing import Any


def load_installed() -> bool:
    """In a clone, import the installed package in this one's place. Tell whether there is one."""
    root = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    if not _is_clone(root):
        return False
    elsewhere = [folder for folder in sys.path if os.path.realpath(folder) != root]
    installed = PathFinder.find_spec("combgen", elsewhere)
    if not (installed and installed.loader and installed.origin):
        return False
    if not installed.submodule_search_locations:  # a script of that name
        return False
    if _is_clone(os.path.dirname(os.path.dirname(installed.origin))):  # it would look in turn
        return False
    del sys.modules[__name__]
    # Other threads may be waiting for this very module, and go by a mark on this very spec.
    package = sys.modules["combgen"]
    spec: Any = package.__spec__
    package.__path__ = spec.submodule_search_locations = installed.submodule_search_locations
    package.__file__ = spec.origin = installed.origin
    package.__loader__ = spec.loader = installed.loader
    spec.cached = installed.cached
    installed.loader.exec_module(package)
    return True


def _is_clone(folder: str) -> bool:
    return all(os.path.exists(os.path.join(folder, name)) for name in ("pyproject.toml", "plugins"))
