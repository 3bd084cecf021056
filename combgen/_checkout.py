"""Python started in a clone finds these plain sources before the installed, compiled package.

Compiled plugins cannot run on them, so they give way. An editable install has no other copy, and
keeps its own sources. This is the first thing that `import combgen` runs, so it uses no more of it.
"""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec


def gives_way() -> bool:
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
    if _is_clone(os.path.dirname(os.path.dirname(installed.origin))):  # it would give way in turn
        return False
    del sys.modules[__name__]
    sys.modules["combgen"] = module_from_spec(installed)
    installed.loader.exec_module(sys.modules["combgen"])
    return True


def _is_clone(folder: str) -> bool:
    return all(os.path.exists(os.path.join(folder, name)) for name in ("pyproject.toml", "plugins"))
