"""A worker process, as the caller sees it.

It is a new interpreter with a connection of its own. Nobody else holds either end, so the caller
learns of its death at once, even in mid-message.
"""

from __future__ import annotations

import marshal
import multiprocessing
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.machinery import ModuleSpec
from threading import Lock
from typing import Any

from combgen._parallel.runners import worker_main
from combgen._support.errors import CombgenError

# Before it imports anything else, a worker learns which file each of the caller's modules is from.
# The path alone would mislead it: the caller may have changed that, or loaded a module by its file.
_PROGRAM = """
import gc, sys
gc.disable()  # until the run is loaded: imports make no garbage
sys.path[:] = filter(None, sys.path)
import marshal
from importlib.machinery import PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location as by_file
if not sys.stdin.buffer.peek():  # the caller has died
    sys.exit()
path, files, arguments = marshal.loads(sys.stdin.buffer.read())

class AsInTheCaller:
    def find_spec(name, path=None, target=None):
        if file := files.get(name):
            spec = PathFinder.find_spec(name, path)
            if spec and spec.origin == file:
                return spec
            return by_file(name, file) or by_file(name, file, loader=SourceFileLoader(name, file))

sys.meta_path.insert(sys.meta_path.index(PathFinder), AsInTheCaller)
from combgen._parallel.runners.worker_main import serve
sys.path[:] = path
serve(*arguments)
"""


class Process:
    """One thread starts it and talks to it, and any may `kill` it, even before it has started."""

    def __init__(self) -> None:
        self._lock, self._killed = Lock(), False
        self._popen: subprocess.Popen[bytes] | None = None

    @contextmanager
    def running(self) -> Iterator[Any]:
        """Yield the connection. Afterwards the process ends as a program does, and is awaited."""
        with ExitStack() as stack:
            try:
                connection, far_end = _pipe(stack, duplex=True)
                watched, _ = _pipe(stack, duplex=False)  # see `worker_main._exit_with_caller`
                with far_end, watched, self._lock:
                    if self._killed:
                        raise CombgenError("the run has ended")
                    popen, handles = _start(far_end.fileno(), watched.fileno())
                    self._popen = popen
            except OSError as error:
                raise CombgenError(f"a worker process cannot be started: {error}") from error
            stack.callback(popen.wait)
            stack.callback(connection.close)
            try:
                assert popen.stdin
                with popen.stdin:
                    popen.stdin.write(_startup_data(handles))
                yield connection
            except (EOFError, OSError):
                raise CombgenError(f"a worker process died: {_cause(popen.wait())}") from None

    def kill(self) -> None:
        """End the process, and any that its task has started."""
        with self._lock:
            self._killed = True
        if self._popen and self._popen.poll() is None:
            import psutil

            descendants = []
            with suppress(psutil.Error):
                descendants = psutil.Process(self._popen.pid).children(recursive=True)
            self._popen.kill()
            for descendant in descendants:
                with suppress(psutil.Error):
                    descendant.kill()


def _pipe(stack: ExitStack, duplex: bool) -> tuple[Any, Any]:
    one, other = map(stack.enter_context, multiprocessing.Pipe(duplex))
    worker_main.closed_on_fork.update([one, other])
    return one, other


def _start(connection: int, watched: int) -> tuple[subprocess.Popen[bytes], list[int]]:
    """Start an interpreter. Return it, and the numbers by which it knows the two arguments."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise CombgenError("jobs needs a Python interpreter to start; give an executor instead")
    flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
    if sys.version_info >= (3, 11):
        flags.append("-P")  # or 3.13 looks in the current folder before the program begins
    command = [sys.executable, *flags, "-c", _PROGRAM]
    options: dict[str, Any] = {"stdin": subprocess.PIPE, "env": _environment()}
    if sys.platform == "win32":
        os.set_handle_inheritable(connection, True)
        attributes = {"handle_list": [connection]}
        options["startupinfo"] = subprocess.STARTUPINFO(lpAttributeList=attributes)
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP  # it ignores Ctrl-C
        return subprocess.Popen(command, **options), [connection, os.getpid()]
    import fcntl

    # From 3 on, so that none has the number of a standard stream that is closed.
    copies = [fcntl.fcntl(each, fcntl.F_DUPFD_CLOEXEC, 3) for each in (connection, watched)]
    try:
        inherited = [*copies, *filter(None, [worker_main.settings()["tracker"]])]
        return subprocess.Popen(command, pass_fds=inherited, **options), copies
    finally:
        for copy in copies:
            os.close(copy)


def _environment() -> dict[str, str]:
    """An interpreter imports from PYTHONPATH as it starts, and "." may have changed its meaning."""
    entries = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    kept = [entry for entry in entries if os.path.isabs(entry)]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(kept)}


def _startup_data(handles: list[int]) -> bytes:
    """Return what `_PROGRAM` reads."""
    path, files = [str.__str__(entry) for entry in sys.path if isinstance(entry, str)], {}
    for name, module in sys.modules.copy().items():
        with suppress(AttributeError):
            spec = object.__getattribute__(module, "__spec__")  # a lazy module stays so
            if isinstance(spec, ModuleSpec) and spec.name == name and spec.has_location:
                files[name] = str(spec.origin)
    return marshal.dumps((path, files, (*handles, worker_main.settings())))


def _cause(status: int) -> str:
    if status >= 0:
        return f"its exit status was {status}"
    hint = ", as when memory runs out" if status == -9 else ""
    return f"it was ended by signal {-status} ({signal.strsignal(-status)}){hint}"
