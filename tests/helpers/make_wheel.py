"""Leave one wheel in the given folder: on Linux, a manylinux one. Keep one that is up to date."""

import hashlib
import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from building import build_wheel, copy_checkout, run_module

NOT_IN_A_WHEEL = {"benchmarks", "docs", "examples", "tests", "tox.ini"}


def digest_of_sources():
    digest = hashlib.sha256(repr((sys.version, os.environ.get("CC"))).encode())
    with TemporaryDirectory() as scratch:
        checkout = copy_checkout(scratch)
        for path in sorted(filter(Path.is_file, checkout.rglob("*"))):
            name = path.relative_to(checkout)
            if name.parts[0] not in NOT_IN_A_WHEEL:
                digest.update(repr((name.parts, path.read_bytes())).encode())
    return digest.hexdigest()


def make_wheel(folder):
    with TemporaryDirectory() as scratch:
        wheel = build_wheel(scratch)
        if sys.platform == "linux":
            run_module("auditwheel", "repair", "--wheel-dir", folder, wheel)
        else:
            shutil.copy(wheel, folder)


def kept_wheel(folder, make):
    """Return the wheel in a folder. Unless it is up to date, first call `make(folder)`."""
    folder.mkdir(parents=True, exist_ok=True)
    stamp = folder / f"{digest_of_sources()}.sources"
    wheels = list(folder.glob("combgen-*.whl"))
    if not (wheels and stamp.exists()):
        for stale in [*wheels, *folder.glob("*.sources")]:
            stale.unlink()
        make(folder)
        stamp.touch()
    (wheel,) = folder.glob("combgen-*.whl")
    return wheel


if __name__ == "__main__":
    kept_wheel(Path(sys.argv[1]), make_wheel)
