"""A worker process, as the caller sees it. It knows nothing of runs.

It is a new interpreter with a connection of its own. Nobody else holds either end, so each side
learns of the other's death at once, even in mid-message.
"""

from __future__ import annotations

import marshal
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

from combgen._parallel import modules, worker_main
from combgen._support.errors import CombgenError

# Before it imports anything else, a worker learns where the caller has its modules from. The path
# alone would mislead it, if the caller has changed that or its folder since.
_PROGRAM = """
import sys
sys.path[:] = filter(None, sys.path)
import marshal
from importlib.machinery import PathFinder
if not sys.stdin.buffer.peek():  # the caller has died
    sys.exit()
path, homes, arguments = marshal.load(sys.stdin.buffer)

class AsInTheCaller:
    def find_spec(name, path=None, target=None):
        return PathFinder.find_spec(name, [homes[name]]) if name in homes else None

sys.meta_path.insert(sys.meta_path.index(PathFinder), AsInTheCaller)
from combgen._parallel.worker_main import serve
sys.path[:] = path
serve(homes, *arguments)
"""


class Process:
    """One thread at a time may `call`, and any may `kill`."""

    def __init__(self) -> None:
        try:
            self._connection, far_end = multiprocessing.Pipe()
            worker_main.unshared.update([self._connection, far_end])
            with far_end:
                self._popen, handle = _start(far_end.fileno())
        except OSError as error:
            raise CombgenError(f"a worker process cannot be started: {error}") from error
        path = [entry for entry in sys.path if isinstance(entry, str)]
        self._greeting = marshal.dumps(
            (list(map(str.__str__, path)), modules.homes(), (handle, worker_main.heritage()))
        )

    def call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Return what a function of `worker_main` returns there."""
        try:
            if self._popen.stdin and not self._popen.stdin.closed:
                with self._popen.stdin as stdin:
                    stdin.write(self._greeting)
            self._connection.send_bytes(pickle.dumps((function, arguments)))
            answer = self._connection.recv_bytes()
        except (EOFError, OSError):
            raise CombgenError(f"a worker process died: {self._fate()}") from None
        return pickle.loads(answer)

    def hang_up(self) -> None:
        """Let an idle process end as a program does, flushing its files."""
        self._connection.close()
        if self._popen.stdin and not self._popen.stdin.closed:  # it was never needed
            self.kill()
            self._popen.stdin.close()

    def wait(self) -> None:
        self._popen.wait()

    def disown(self) -> None:
        """In a fork of the caller, let the object go without a warning that it is running."""
        self._popen.returncode = 0

    def kill(self) -> None:
        """End the process, and any that its task has started."""
        if self._popen.poll() is None:
            descendants = []
            with suppress(psutil.Error):
                descendants = psutil.Process(self._popen.pid).children(recursive=True)
            self._popen.kill()
            for descendant in descendants:
                with suppress(psutil.Error):
                    descendant.kill()

    def _fate(self) -> str:
        status = self._popen.wait()
        if status >= 0:
            return f"its exit status was {status}"
        hint = ", as when memory runs out" if status == -9 else ""
        return f"it was ended by signal {-status} ({signal.strsignal(-status)}){hint}"


def dismiss(processes: list[Process]) -> None:
    for process in processes:
        process.hang_up()
    for process in processes:
        process.wait()


def _start(handle: int) -> tuple[subprocess.Popen[bytes], int]:
    """Start an interpreter that inherits the handle. Return it, and the handle's number there."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise CombgenError("jobs needs a Python interpreter to start; give an executor instead")
    flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
    if sys.version_info >= (3, 11):
        flags.append("-P")  # or 3.13 looks in the current folder before the program begins
    command = [sys.executable, *flags, "-c", _PROGRAM]
    options: dict[str, Any] = {"stdin": subprocess.PIPE, "env": _environment()}
    worker_main.flush()
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, True)
        options["startupinfo"] = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [handle]})
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP  # deaf to Ctrl-C
        return subprocess.Popen(command, **options), handle
    import fcntl

    copy = fcntl.fcntl(handle, fcntl.F_DUPFD_CLOEXEC, 3)  # not a closed standard stream's
    try:
        inherited = [copy, *filter(None, [worker_main.heritage()["tracker"]])]
        return subprocess.Popen(command, pass_fds=inherited, **options), copy
    finally:
        os.close(copy)


def _environment() -> dict[str, str]:
    """An interpreter imports from PYTHONPATH as it starts, and "." may have changed its meaning."""
    entries = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    kept = [entry for entry in entries if os.path.isabs(entry)]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(kept)}
