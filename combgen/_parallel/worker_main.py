"""What a worker process does: it answers the caller until that hangs up or dies."""

from __future__ import annotations

import gc
import importlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from multiprocessing import connection, resource_tracker
from queue import Empty, Queue
from typing import Any
from weakref import WeakSet

import cloudpickle

from combgen._parallel import modules, parcels, worker_state
from combgen._registry import families
from combgen._support.errors import CombgenError

# Connections that a forked process must close, or it would hide the death of their owner.
unshared: WeakSet[Any] = WeakSet()

_tracker: Any = resource_tracker._resource_tracker
_homes: dict[str, str]  # where this process looks for the caller's modules
_sources: worker_state.Sources
_open_files: int
_loaded: Callable[[], Any]
_state: worker_state.State | None = None
_idle_until: float | None = None


def heritage() -> dict[str, Any]:
    """Return, in the caller, what a child of multiprocessing would have from it."""
    return {
        "argv": list(map(str, sys.argv)),
        "pythonpath": os.environ.get("PYTHONPATH"),
        "authkey": bytes(multiprocessing.current_process().authkey),  # for a manager's proxies
        "tracker": _tracker._fd,  # a worker's own would remove the shared memory that it opens
    }


def serve(homes: dict[str, str], handle: int, inherited: dict[str, Any]) -> None:
    global _homes, _sources, _open_files
    _homes, _sources, _open_files = homes, worker_state.Sources(), worker_state.open_files()
    gc.freeze()  # which spares each collection in `rest` the modules so far
    _inherit(**inherited)
    # The caller hears Ctrl-C, and stops us. A task's subprocess would inherit SIG_IGN.
    signal.signal(signal.SIGINT, lambda *_: None)
    if sys.platform == "win32":
        os.set_handle_inheritable(handle, False)
        caller = connection.PipeConnection(handle)
    else:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGPIPE})
        os.set_inheritable(handle, False)
        caller = connection.Connection(handle)
    unshared.add(caller)
    requests: Queue[bytes] = Queue()  # in Python 3.10, a SimpleQueue can miss a short timeout
    busy = threading.Event()

    def listen() -> None:
        try:
            while True:
                request = caller.recv_bytes()
                busy.set()
                requests.put(request)
        except (EOFError, OSError):
            if busy.is_set():
                os._exit(1)
        finally:
            requests.put(b"")

    threading.Thread(target=listen, daemon=True).start()
    for function, arguments in map(pickle.loads, iter(partial(_next_of, requests), b"")):
        answer = pickle.dumps(function(*arguments))
        flush()
        busy.clear()
        with suppress(OSError):
            caller.send_bytes(answer)
        del answer  # it may be large


def _next_of(requests: Queue[bytes]) -> bytes:
    while _idle_until is not None:
        with suppress(Empty):
            return requests.get(timeout=min(1, max(0, _idle_until - time.monotonic())))
        if time.monotonic() >= _idle_until or _output_was_redirected():
            return b""
    return requests.get()


def _output_was_redirected() -> bool:
    """Tell, where /proc can, whether the caller has let go of a stream that we hold. Whoever reads
    it may be waiting for its end."""
    with suppress(OSError):
        theirs = f"/proc/{os.getppid()}/fd"
        return not all(os.path.samestat(os.stat(f"{theirs}/{n}"), os.stat(n)) for n in (1, 2))
    return False


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):  # missing, broken or closed
            stream.flush()


def load(registered: list[bytes], packed: bytes) -> None:
    """Take on a run. Its first task unpickles it, and so reports any error."""
    global _loaded
    _loaded = cache(partial(_unpacked, registered, packed))


def run(key: int) -> parcels.Parcel | parcels.Raised:
    try:
        task, inputs = _loaded()
        return parcels.Parcel(task(inputs[key]))
    except BaseException as error:
        return parcels.Raised(parcels.Parcel(_portable(error)), traceback.format_exc())


def rest(seconds: float) -> bool:
    """Forget the run. Tell whether it has left no trace, and wait so long for another."""
    global _loaded, _state, _idle_until
    state, _state, _loaded = _state, None, tuple
    gc.collect()
    _idle_until = time.monotonic() + seconds
    if worker_state.open_files() > _open_files:  # what it has written must be there for the caller
        return False
    return state is not None and state.unchanged() and _sources.unchanged()


def wake(homes: dict[str, str]) -> bool:
    """Get ready for a run. Tell whether the modules here are those that it would import."""
    global _idle_until
    _idle_until = None
    _homes.update(homes)
    importlib.invalidate_caches()
    worker_state.reseed()
    same_homes = all(homes.get(name, home) == home for name, home in modules.homes().items())
    return same_homes and _sources.unchanged()


def _inherit(argv: list[str], pythonpath: str | None, authkey: bytes, tracker: int | None) -> None:
    sys.argv, multiprocessing.current_process().authkey, _tracker._fd = argv, authkey, tracker
    os.environ.pop("PYTHONPATH", None)
    if pythonpath is not None:
        os.environ["PYTHONPATH"] = pythonpath


def _unpacked(registered: list[bytes], packed: bytes) -> Any:
    global _state
    for family in registered:
        with suppress(Exception):
            families.register(pickle.loads(family))
    try:
        loaded = pickle.loads(packed)
    except (Exception, SystemExit) as error:
        raise parcels.not_loaded(parcels.named(error)) from error
    with suppress(Exception):  # then it serves this run alone
        _state = worker_state.State()
    return loaded


def _portable(error: BaseException) -> BaseException:
    try:
        pickle.loads(cloudpickle.dumps(error))
    except Exception:
        cause = parcels.named(error)
        return CombgenError(f"work raised an exception that cannot be pickled: {cause}")
    return error


def _close_unshared() -> None:
    for end in list(unshared):
        end.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_close_unshared)
