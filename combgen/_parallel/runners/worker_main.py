"""What a worker process does: it runs one call's tasks, until the caller hangs up or dies."""

from __future__ import annotations

import ctypes
import gc
import multiprocessing
import os
import pickle
import signal
import sys
from contextlib import suppress
from functools import cache
from multiprocessing import connection, resource_tracker
from typing import Any
from weakref import WeakSet

from combgen._parallel.runners import outcomes
from combgen._registry import families

# What a forked process must close, or it would hide the death of the owner.
closed_on_fork: WeakSet[Any] = WeakSet()

_tracker: Any = resource_tracker._resource_tracker


def settings() -> dict[str, Any]:
    """Return, in the caller, what a child of multiprocessing would inherit from it."""
    return {
        "argv": list(map(str, sys.argv)),
        "pythonpath": os.environ.get("PYTHONPATH"),
        "authkey": bytes(multiprocessing.current_process().authkey),  # for a manager's proxies
        "tracker": _tracker._fd,  # a worker's own would remove the shared memory that it opens
    }


def serve(handle: int, watched: int, inherited: dict[str, Any]) -> None:
    """Receive the run and then the key of each input, and answer each key with an outcome."""
    gc.freeze()  # no collection, nor the exit, need look at the modules so far
    _inherit(**inherited)
    # The caller hears Ctrl-C, and stops us. A task's subprocess would inherit SIG_IGN.
    signal.signal(signal.SIGINT, lambda *_: None)
    _exit_with_caller(watched)
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, False)
        caller = connection.PipeConnection(handle)
    else:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGPIPE, signal.SIGIO})
        os.set_inheritable(handle, False)
        caller = connection.Connection(handle)
    closed_on_fork.add(caller)

    @cache
    def loaded() -> Any:
        return _load(*run)

    def run_task(key: int) -> Any:
        task, inputs = loaded()  # in a task, so that an error reaches the caller
        return task(inputs[key])

    with suppress(EOFError, OSError):
        run = caller.recv()
        while True:
            answer = pickle.dumps(outcomes.result_of(run_task, caller.recv()))
            flush()
            caller.send_bytes(answer)
            del answer  # it may be large


def _exit_with_caller(watched: int) -> None:
    """Have the system end this process when the caller's ends. A compiled loop may hold the GIL
    for hours, so no Python code may be needed for that."""
    if sys.platform == "win32":  # `watched` is the caller's process id
        import _winapi

        kernel, wait = ctypes.windll.kernel32, ctypes.c_void_p()
        caller = ctypes.c_void_p(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, watched))
        kernel.RegisterWaitForSingleObject(
            ctypes.byref(wait), caller, kernel.ExitProcess, ctypes.c_void_p(1), _winapi.INFINITE, 0
        )
    else:  # `watched` is a pipe to which nobody writes, so its one event is the caller's end
        import fcntl

        libc = ctypes.CDLL(None)
        libc.signal(signal.SIGIO, libc._exit)
        os.set_inheritable(watched, False)
        fcntl.fcntl(watched, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(watched, fcntl.F_SETFL, os.O_ASYNC)
        if connection.wait([watched], 0):  # it has ended already
            os._exit(1)


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):  # missing, broken or closed
            stream.flush()


def _inherit(argv: list[str], pythonpath: str | None, authkey: bytes, tracker: int | None) -> None:
    sys.argv, multiprocessing.current_process().authkey, _tracker._fd = argv, authkey, tracker
    os.environ.pop("PYTHONPATH", None)
    if pythonpath is not None:
        os.environ["PYTHONPATH"] = pythonpath


def _load(registered: list[bytes], task_and_inputs: bytes) -> Any:
    for family in registered:
        with suppress(Exception):
            families.register(pickle.loads(family))
    try:
        return pickle.loads(task_and_inputs)
    except (Exception, SystemExit) as error:
        raise outcomes.not_loaded(outcomes.summary(error)) from error
    finally:
        gc.enable()


def _close_in_child() -> None:
    for end in list(closed_on_fork):
        end.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_close_in_child)
