"""Fail unless the installed packages were built as the argument says."""

import sys
from importlib.util import find_spec
from pathlib import Path

from packages import FOLDERS


def module(package, folder, path):
    return ".".join([package, *path.parent.relative_to(folder).parts, path.name.partition(".")[0]])


def to_compile():
    """Return the modules that setup.py compiles."""
    return {"combgen._support.cython_shared"} | {
        module(package, folder, source)
        for package, folder in FOLDERS.items()
        for source in [*folder.rglob("*.py"), *folder.rglob("*.pyx")]
        if source.suffix == ".pyx" or source.with_suffix(".pxd").exists()
    }


def libraries():
    installed = {package: Path(find_spec(package).origin).parent for package in FOLDERS}
    return {
        module(package, folder, library): library
        for package, folder in installed.items()
        for library in folder.rglob("*.pyd" if sys.platform == "win32" else "*.so")
    }


def compiled():
    for name in sorted(to_compile() - libraries().keys()):
        yield f"{name} is not compiled"


def sanitized():
    yield from compiled()
    for name, library in libraries().items():
        for symbol in ("__asan_report", "__ubsan_handle"):
            if symbol.encode() not in library.read_bytes():
                yield f"{name} never calls {symbol}"


def uncompiled():
    for name in libraries():
        yield f"{name} is compiled"
    if find_spec("cython"):
        yield "Cython is installed, so combgen's stand-in for it would not run"


if __name__ == "__main__":
    faults = {"compiled": compiled, "sanitized": sanitized, "uncompiled": uncompiled}[sys.argv[1]]
    sys.exit("\n".join(faults()) or 0)
