"""The files that a command reads, which it must not write."""

from __future__ import annotations

import os
import stat
import sys
from contextlib import suppress

import click


def protect(inputs: list[tuple[str, str]], output: str | None) -> None:
    """Refuse an output that is, by any name, one of the inputs: pairs of an option and a path."""
    piped = [flag for flag, path in inputs if path == "-"]
    if len(piped) > 1:
        raise click.UsageError(f"{piped[0]} and {piped[1]} cannot both read stdin")
    if output is None or output == "-":
        return
    for flag, path in inputs:
        with suppress(OSError, ValueError):  # it is no file, or not yet
            read = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path)
            written = os.stat(output if os.path.exists(output) else os.path.realpath(output))
            if stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
                raise click.UsageError(
                    f"{output} is the file that {flag} reads, and would be overwritten: "
                    "give the output another name"
                )
