"""The modules that this process has loaded, and where they come from."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec

_PYTHON = os.path.dirname(os.__file__) + os.sep


def specs() -> dict[str, ModuleSpec]:
    """Return the spec of each module that has a file. Reloading one gives it a new spec."""
    found = {}
    for name, module in sys.modules.copy().items():
        with suppress(AttributeError):
            spec = object.__getattribute__(module, "__spec__")  # a lazy module stays so
            if isinstance(spec, ModuleSpec) and spec.name == name and spec.has_location:
                found[name] = spec
    return found


def homes() -> dict[str, str]:
    """Return the folder in which each top-level module was found."""
    found = {}
    for name, spec in specs().items():
        if "." not in name:
            home = os.path.dirname(spec.origin or "")
            found[name] = os.path.dirname(home) if spec.submodule_search_locations else home
    return found


def is_library(name: str) -> bool:
    """Tell whether a module is Python's or an installed one, and so not the user's own."""
    spec = getattr(sys.modules.get(name), "__spec__", None)
    if spec is None or name == "__main__":
        return False
    origin = spec.origin or ""
    return (
        origin in ("built-in", "frozen")
        or origin.startswith(_PYTHON)
        or name.replace("_", ".").partition(".")[0] == "combgen"  # a plugin too, even in a clone
        or not {"site-packages", "dist-packages"}.isdisjoint(origin.split(os.sep))
    )


def stamp(path: str) -> tuple[int, ...]:
    """Return what changes with a file, the time of its last change first."""
    try:
        status = os.stat(path)
    except NotADirectoryError:  # it is in an archive
        return stamp(os.path.dirname(path))
    except OSError:
        return (0,)
    return status.st_ctime_ns, status.st_mtime_ns, status.st_size, status.st_ino
