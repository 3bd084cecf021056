"""The lock that keeps a journal to one run.

SQLite's own will not do on POSIX: a process loses it on closing any descriptor of the file, as
when it copies the file or looks at its header. This one belongs to a single descriptor.
"""

from __future__ import annotations

import os
import struct
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO

SECONDS_TO_WAIT = 1.0  # for a run that is just ending
# SQLite must take no locks beside ours, which would shut it out. On Windows its own are sound.
SQLITE_VFS = "win32" if sys.platform == "win32" else "unix-none"

_held: set[FileIO] = set()


@contextmanager
def locked(path: str) -> Iterator[FileIO]:
    """Open or make a file, and lock it. Raise BlockingIOError if someone else has."""
    read_only = os.path.isfile(path) and not os.access(path, os.W_OK)
    with FileIO(path, "r" if read_only else "r+", opener=_creating) as file:
        _held.add(file)
        try:
            deadline = time.monotonic() + SECONDS_TO_WAIT
            while not _try_lock(file):
                if time.monotonic() >= deadline:
                    raise BlockingIOError
                time.sleep(0.02)
            yield file
        finally:
            _held.discard(file)


def _creating(path: str, flags: int) -> int:
    return os.open(path, flags | os.O_CREAT, 0o644)


if sys.platform == "win32":

    def _try_lock(file: FileIO) -> bool:
        return True

else:
    import fcntl

    def _try_lock(file: FileIO) -> bool:
        """Other programs' SQLite heeds the first kind of lock, and on BSD and macOS the second."""
        try:
            if sys.platform == "linux" and hasattr(fcntl, "F_OFD_SETLK"):
                kind = fcntl.F_WRLCK if file.writable() else fcntl.F_RDLCK
                whole_file = struct.pack("h62x", kind)  # a struct flock: its type, then zeros
                fcntl.fcntl(file, fcntl.F_OFD_SETLK, whole_file)
            else:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            return False
        return True

    def _close_in_child() -> None:
        """A forked worker would share the lock, and might outlive the run."""
        while _held:
            _held.pop().close()

    os.register_at_fork(after_in_child=_close_in_child)
