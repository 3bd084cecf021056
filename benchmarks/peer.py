"""The authors' C++ program, which is timed only if it was built without assertions."""

from __future__ import annotations

import argparse
import shutil
from dataclasses import dataclass
from pathlib import Path

from timing import Work, command

# What `assert` calls in glibc and musl, on macOS and on Windows.
HANDLERS = (b"__assert_fail", b"__assert_rtn", b"_wassert")
# A static build holds its C library's handler, and so this message, whether it asserts or not.
HANDLER_MESSAGE = b"Assertion `%s' failed"
# There, only the text of the program's own assertions tells.
ASSERTED = b"is_first_vertex()"


@dataclass(frozen=True)
class Peer:
    """Builds of the program: without its visit callback, and with it."""

    silent: str | None
    listing: str | None

    def walk(self, n: int, steps: int = 200_000_000) -> Work | None:
        return command(steps, self.silent, f"-n{n}", "-s0", f"-l{steps}") if self.silent else None


def has_assertions(binary: bytes) -> bool:
    if ASSERTED in binary:
        return True
    return HANDLER_MESSAGE not in binary and any(name in binary for name in HANDLERS)


def release_build(name: str) -> str:
    """Return the path of the program that an argument names, or refuse it."""
    path = shutil.which(name)
    if path is None:
        raise argparse.ArgumentTypeError(f"{name} is not a program that can be run")
    binary = Path(path).read_bytes()
    if binary.startswith(b"#!"):
        raise argparse.ArgumentTypeError(
            f"{name} is a script, which may run a build with assertions: "
            "name the program itself, built with -DNDEBUG"
        )
    if has_assertions(binary):
        raise argparse.ArgumentTypeError(
            f"{name} was built with assertions, which slow it: build it again with -DNDEBUG"
        )
    return path
