"""The benchmark times a peer only if it was built without assertions."""

import shutil
import subprocess
import sys

import pytest

from support import ROOT

PROGRAM = """
#include <assert.h>
int main(int argc, char **argv) { assert(%s); return 0; }
"""
# The authors' program asserts a call of this name.
NAMED = "#define is_first_vertex() (argc > 0)" + PROGRAM % "is_first_vertex()"


def build(folder, source, *flags):
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    (folder / "peer.c").write_text(source)
    built = subprocess.run(["cc", "-O1", *flags, "peer.c", "-o", "peer"], cwd=folder)
    if built.returncode and "-static" in flags:
        pytest.skip("no static C library")
    built.check_returncode()
    return folder / "peer"


def benchmark(option, program):
    words = [sys.executable, ROOT / "benchmarks" / "run.py", option, program, "--only"]
    return subprocess.run(words, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("option", "source", "flags"),
    [
        ("--peer", PROGRAM % "argc > 0", []),
        ("--listing-peer", PROGRAM % "argc > 0", ["-s"]),
        ("--peer", NAMED, ["-static"]),
    ],
    ids=["plain", "stripped", "static"],
)
def test_assertions_are_refused(tmp_path, option, source, flags):
    refused = benchmark(option, build(tmp_path, source, *flags))
    assert refused.returncode == 2
    assert "built with assertions" in refused.stderr
    assert "-DNDEBUG" in refused.stderr.splitlines()[-1]
    assert benchmark(option, build(tmp_path, source, *flags, "-DNDEBUG")).returncode == 0


def test_a_missing_program_is_refused(tmp_path):
    assert "is not a program" in benchmark("--peer", tmp_path / "missing").stderr


@pytest.mark.posix
def test_a_script_is_refused(tmp_path):
    script = tmp_path / "peer"
    script.write_text("#!/bin/sh\n")
    script.chmod(0o755)
    assert "is a script" in benchmark("--peer", script).stderr
