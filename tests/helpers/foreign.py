"""Setting up the Python of another platform, with combgen in it, for an emulator to run."""

import os
import shutil
import subprocess
import sys
from unittest.mock import patch
from zipfile import ZipFile

from building import build_wheel, run_module
from lowest import PROJECT, SETTINGS
from make_wheel import kept_wheel
from packages import FOLDERS

TARGETS = {"linux-aarch64": "aarch64-manylinux_2_28", "win-64": "x86_64-pc-windows-msvc"}


def need(programs, packages):
    if missing := [name for name in ("micromamba", *programs) if not shutil.which(name)]:
        sys.exit(f"{', '.join(missing)}: not found. It takes micromamba, and Debian's {packages}")


def run(*command, **options):
    """Run a command, and end this program if it fails."""
    if status := subprocess.run(list(map(str, command)), **options).returncode:
        sys.exit(status)


def create(prefix, platform, version, site, extras, more=()):
    """Install conda-forge's Python, and in its folder `site` the wheels that the tests need."""
    requirements = [*PROJECT["dependencies"], *SETTINGS["dependency-groups"]["test"], *more]
    requirements += [text for extra in extras for text in PROJECT["optional-dependencies"][extra]]
    stamp, wanted = prefix / "requirements.txt", "\n".join([f"# Python {version}", *requirements])
    if stamp.exists() and stamp.read_text() == wanted:
        return
    shutil.rmtree(prefix, ignore_errors=True)
    where = ["--prefix", prefix, "--platform", platform, "--override-channels", "-c", "conda-forge"]
    run("micromamba", "create", "--quiet", "--yes", *where, f"python={version}")
    # Not pip, which would choose each package's own requirements for the platform that it runs on.
    target = ["--target", site, "--python-version", version, "--python-platform", TARGETS[platform]]
    run_module("uv", "pip", "install", "--quiet", "--no-build", *target, *requirements)
    stamp.write_text(wanted)


def install_combgen(site, wheelhouse, variables):
    """Build a wheel with these variables set, and unpack it. Its tag is that of this platform."""
    with patch.dict(os.environ, variables):
        wheel = kept_wheel(wheelhouse, build_wheel)
    for old in [*site.glob("combgen-*.dist-info"), *(site / package for package in FOLDERS)]:
        shutil.rmtree(old, ignore_errors=True)
    with ZipFile(wheel) as archive:
        archive.extractall(site)
