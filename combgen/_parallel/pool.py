"""The local processes behind `jobs=`, and a thread to talk to each.

The calling thread only waits for futures, so it always hears Ctrl-C, and any talk ends when its
process is killed. Each process gets the task and all inputs once, so Numba compiles once.

The pools of multiprocessing and loky will not do. Their workers answer through one pipe, which
never ends if one of them dies in mid-message, and they start with the current folder on their path.
"""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any

import cloudpickle

from combgen._parallel import parcels, worker_main
from combgen._parallel.process import Process
from combgen._registry import families

SECONDS_TO_STOP = 1.0  # after which a task that has not come to its next block is killed


@contextmanager
def processes(
    size: int, task: Callable[[Any], Any], inputs: dict[int, Any]
) -> Iterator[Callable[[int], Future[Any]]]:
    """Yield a function that submits an input by its key, for a parcel.

    No process outlasts the block.
    """
    run = _packed(task, inputs)
    started: list[Process] = []
    loaded: set[Process] = set()
    idle: SimpleQueue[Process] = SimpleQueue()
    unfinished: set[Future[Any]] = set()

    def start() -> None:
        for _ in range(size):
            started.append(Process())
            idle.put(started[-1])

    def call(key: int) -> Any:
        process = idle.get()
        try:
            if process not in loaded:
                process.call(worker_main.load, *run)
                loaded.add(process)
            return process.call(worker_main.run, key)
        finally:
            idle.put(process)

    def submit(key: int) -> Future[Any]:
        future = threads.submit(call, key)
        unfinished.add(future)
        future.add_done_callback(unfinished.discard)
        return future

    threads = ThreadPoolExecutor(size, initializer=_block_signals)
    try:
        with ThreadPoolExecutor(1, initializer=_block_signals) as starter:
            starter.submit(start).result()  # Ctrl-C cannot break into another thread
        yield submit
    finally:
        try:
            if not wait(unfinished.copy(), SECONDS_TO_STOP).not_done:
                threads.shutdown()
                _dismiss(started)
        finally:
            for process in started:
                process.kill()
            threads.shutdown(cancel_futures=True)
            _dismiss(started)


def _packed(task: Callable[[Any], Any], inputs: dict[int, Any]) -> tuple[list[bytes], bytes]:
    """Pickle the registered families, which a task may ask for by name, and the run."""
    registered = []
    for cls in families._registered.values():
        with suppress(Exception):  # one that cannot travel must not hold up runs without it
            registered.append(cloudpickle.dumps(cls))
    return registered, parcels.packed((task, inputs))


def _block_signals() -> None:
    """A process inherits the mask, which keeps Ctrl-C from it while it starts. And writing to a
    dead one must not end a program that heeds SIGPIPE."""
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGPIPE})


def _dismiss(processes: list[Process]) -> None:
    for process in processes:
        process.hang_up()
    for process in processes:
        process.wait()
