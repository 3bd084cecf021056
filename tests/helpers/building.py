"""What the ways of installing share."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]


def copy_checkout(folder):
    """Builds write beside the sources, so each gets its own copy, with nothing built."""
    built = shutil.ignore_patterns(
        ".*", "__pycache__", "build", "combgen-*", "dist", "*.egg-info", "*.so"
    )
    return shutil.copytree(ROOT, Path(folder, "checkout"), ignore=built)


def run_module(*words):
    subprocess.run([sys.executable, "-m", *words], check=True)


def build_wheel(folder, *options):
    """Build an sdist, and from that a wheel: nothing that a user would not get can help a test."""
    with TemporaryDirectory() as scratch:
        run_module("build", "--quiet", "--outdir", folder, *options, copy_checkout(scratch))
    (wheel,) = Path(folder).glob("*.whl")
    return wheel
