"""Writing a file all or nothing, and writing to what cannot be replaced."""

from __future__ import annotations

import errno
import io
import os
import re
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from typing import Any, BinaryIO, TypeAlias

PathLike: TypeAlias = "str | os.PathLike[str]"

_DESCRIPTOR = re.compile(r"(?:/dev|(?P<process>/proc/\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40
_ENDINGS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK")]


class ReaderGone(BrokenPipeError):
    """The reader of an `Outlet` has closed the pipe. Any other broken pipe is a failure."""


class Outlet(io.FileIO):
    """A stream whose errors name it. It fails only once, so that it can be flushed and closed."""

    def __init__(self, file: str | int, name: str, mode: str = "w") -> None:
        super().__init__(file, mode, closefd=isinstance(file, str))
        self.name, self._failed = name, False

    def seekable(self) -> bool:
        return False  # it may be appending

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            return super().write(data)
        except OSError as error:
            self._failed = True
            on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
            kind = ReaderGone if on_windows or isinstance(error, BrokenPipeError) else OSError
            raise kind(error.errno, error.strerror, self.name) from None


def replacing(path: PathLike) -> AbstractContextManager[BinaryIO]:
    """Return a file that takes the place of `path` once its `with` block has ended well.

    A link is followed and permissions are kept. A device, a pipe, or an open descriptor such
    as /dev/stdout cannot be replaced, and is written to directly.
    """
    name = os.fspath(path)
    try:  # `realpath` would take "file/" for "file", and "missing/.." for "."
        os.stat(os.path.join(os.path.dirname(name) or os.curdir, ""))
    except OSError as error:
        raise type(error)(error.errno, error.strerror, name) from None
    mode = os.stat(name).st_mode if os.path.exists(name) else None
    if mode is not None and (found := _descriptor(name)):
        if found["process"] in (None, os.path.realpath("/proc/self")):
            return io.BufferedWriter(Outlet(int(found["number"]), name))  # on from where it stands
        return io.BufferedWriter(Outlet(name, name, "a"))
    if mode is not None and not (stat.S_ISREG(mode) and os.access(name, os.W_OK)):
        return io.BufferedWriter(Outlet(name, name))
    return _drafting(name, mode)


def _descriptor(path: str) -> re.Match[str] | None:
    """Follow links one at a time: `realpath` would go on past a descriptor, to its file."""
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(path))
        path = os.path.join(folder, os.path.basename(path))
        if (found := _DESCRIPTOR.fullmatch(path)) or not os.path.islink(path):
            return found
        path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def _drafting(path: str, mode: int | None) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".combgen-{os.urandom(6).hex()}.tmp")
    try:
        with _removed_at_the_end(draft):
            with open(draft, "xb") as file:
                if mode is not None:
                    os.chmod(draft, stat.S_IMODE(mode))
                yield file
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, target)
    except OSError as error:
        if error.errno and error.filename in (None, draft):
            raise type(error)(error.errno, error.strerror, path) from None
        raise


@contextmanager
def _removed_at_the_end(path: str) -> Iterator[None]:
    """Remove a file after the block, or before a signal ends the process.

    A signal that the program handles or ignores, as under nohup, is left to it.
    """

    def remove() -> None:
        with suppress(OSError):
            os.unlink(path)

    def end(number: int, _: object) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        os._exit(128 + number)  # a container's first process survives its own signal

    with ExitStack() as stack:
        for number in _ENDINGS:
            if signal.getsignal(number) is signal.SIG_DFL:
                with suppress(ValueError):  # only the main thread may set a handler
                    stack.callback(signal.signal, number, signal.signal(number, end))
        stack.callback(remove)
        yield
