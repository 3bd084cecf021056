"""The standard streams, any of which may be closed, full, or a pipe that nobody reads."""

from __future__ import annotations

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any, NoReturn, TextIO

from combgen._support.files import Outlet


def prepare() -> None:
    """Make a failure of stdin or stdout name the stream, and one of stderr do no harm."""
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if stream is None:  # fill the gap, or the next file to be opened would get its number
            os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BufferedReader(_ClosedInput()))
    if sys.stdout is None or not sys.stdout.isatty():
        sys.stdout = _text(Outlet(1, "standard output"), like=sys.stdout)
    if sys.stderr is None or not sys.stderr.isatty():
        sys.stderr = _text(_Remarks(2, "standard error"), like=sys.stderr)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a report may name any item
        sys.stdout.reconfigure(errors="backslashreplace")


def _text(raw: Outlet, like: TextIO | None) -> TextIO:
    encoding, errors = (like.encoding, like.errors) if like else ("utf-8", "backslashreplace")
    return io.TextIOWrapper(io.BufferedWriter(raw), encoding, errors, line_buffering=True)


class _Remarks(Outlet):
    def write(self, data: Any) -> int:
        with suppress(OSError):
            return super().write(data)
        return len(data)


class _ClosedInput(io.RawIOBase):
    name = "standard input"

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> NoReturn:
        raise OSError(errno.EBADF, os.strerror(errno.EBADF), self.name)
