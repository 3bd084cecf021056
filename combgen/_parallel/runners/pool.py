"""The local processes of one call with `jobs=`, and a thread to talk to each.

The calling thread only waits for futures, so Ctrl-C always reaches it, and a thread ends when its
process is killed. The threads are daemons, so they never keep a program from ending.

The pools of multiprocessing and loky will not do. Their workers answer through one pipe, which
never ends if one of them dies in mid-message, and they start with the current folder on their path.
"""

from __future__ import annotations

import pickle
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from threading import Thread
from time import monotonic
from typing import Any

from combgen._parallel.runners import pickling, worker_main
from combgen._parallel.runners.process import Process
from combgen._registry import families

SECONDS_TO_STOP = 1.0  # after which a task that has not come to its next block is killed

_Request = tuple[int, Future[Any]]  # an input's key, and the future of its outcome


@contextmanager
def processes(
    size: int, task: Callable[[Any], Any], inputs: dict[int, Any]
) -> Iterator[Callable[[int], Future[Any]]]:
    """Yield a function that submits an input by its key. No process outlasts the block."""
    run = pickle.dumps((_registered_families(), pickling.dump_task((task, inputs))))
    requests: SimpleQueue[_Request | None] = SimpleQueue()
    workers = [Process() for _ in range(size)]
    threads = [Thread(target=_serve, args=(each, run, requests), daemon=True) for each in workers]

    def submit(key: int) -> Future[Any]:
        requests.put((key, future := Future[Any]()))
        return future

    def join(seconds: float) -> None:
        deadline = monotonic() + seconds
        for _ in threads:
            requests.put(None)
        for thread in threads:
            while thread.is_alive() and monotonic() < deadline:
                thread.join(0.1)  # on Windows, Ctrl-C does not end a wait

    worker_main.flush()
    try:
        for thread in threads:
            thread.start()
        yield submit
        join(float("inf"))
    except BaseException:
        try:
            join(SECONDS_TO_STOP)
        finally:
            for worker in workers:
                worker.kill()
            join(float("inf"))
        raise


def _serve(worker: Process, run: bytes, requests: SimpleQueue[_Request | None]) -> None:
    """Pass requests to one process, up to a None. Once it has failed, so does each of them."""
    if sys.platform != "win32":
        # The process inherits the mask, which keeps Ctrl-C from it while it starts. And writing
        # to a dead one must not end a program that heeds SIGPIPE.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGPIPE})
    request = requests.get()
    if request is None:
        return
    try:
        with worker.running() as connection:
            connection.send_bytes(run)
            while request:
                connection.send_bytes(pickle.dumps(request[0]))
                request[1].set_result(connection.recv())
                request = requests.get()
    except BaseException as error:
        while request:
            request[1].set_exception(error)
            request = requests.get()


def _registered_families() -> list[bytes]:
    """Pickle the families that a task may ask for by name."""
    pickles = []
    for cls in families._registered.values():
        with suppress(Exception):  # one that cannot travel must not hold up runs without it
            pickles.append(pickling.dumps(cls))
    return pickles
