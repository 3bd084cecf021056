"""The local processes behind `jobs=`, and a thread to talk to each.

The calling thread only waits for futures, so it always hears Ctrl-C, and any talk ends when its
process is killed. Each process gets the task and all inputs once a run.

The pools of multiprocessing and loky will not do. Their workers answer through one pipe, which
never ends if one of them dies in mid-message, and they start with the current folder on their path.
"""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any

from combgen._parallel import idle, modules, parcels, worker_main
from combgen._parallel.digests import JitPickler
from combgen._parallel.process import Process, dismiss
from combgen._registry import families
from combgen._support.errors import CombgenError

SECONDS_TO_STOP = 1.0  # after which a task that has not come to its next block is killed


@contextmanager
def processes(
    size: int, task: Callable[[Any], Any], inputs: dict[int, Any]
) -> Iterator[Callable[[int], Future[Any]]]:
    """Yield a function that submits an input by its key, for a parcel.

    If the block ends well, the processes that are as good as new stay for another. No other
    outlasts it.
    """
    run, setting = _packed(task, inputs), idle.Setting()
    started: list[Process] = []
    loaded: set[Process] = set()
    free: SimpleQueue[Process] = SimpleQueue()
    unfinished: set[Future[Any]] = set()

    def in_thread(function: Callable[..., Any], *arguments: object) -> Future[Any]:
        future = threads.submit(function, *arguments)
        unfinished.add(future)
        future.add_done_callback(unfinished.discard)
        return future

    def keep_those_that(question: Callable[..., bool], *arguments: object) -> None:
        answers = [in_thread(_agrees, process, question, *arguments) for process in started]
        unfit = [p for p, answer in zip(started, answers, strict=True) if not answer.result()]
        dismiss(unfit)
        started[:] = [process for process in started if process not in unfit]

    def start() -> None:
        while len(started) < size:
            started.append(Process())
        for process in started:
            free.put(process)

    def call(key: int) -> Any:
        process = free.get()
        try:
            if process not in loaded:
                process.call(worker_main.load, *run)
                loaded.add(process)
            return process.call(worker_main.run, key)
        finally:
            free.put(process)

    threads = ThreadPoolExecutor(size, initializer=_block_signals)
    try:
        started.extend(idle.take(size, setting))
        keep_those_that(worker_main.wake, modules.homes())
        with ThreadPoolExecutor(1, initializer=_block_signals) as starter:
            starter.submit(start).result()  # Ctrl-C cannot break into another thread
        yield partial(in_thread, call)
        keep_those_that(worker_main.rest, idle.SECONDS_TO_WAIT)
        resting, started = started, []
        idle.keep(resting, setting)
    except BaseException:
        started.extend(idle.take(sys.maxsize, setting))  # an error leaves nothing running
        raise
    finally:
        try:
            if not wait(unfinished.copy(), SECONDS_TO_STOP).not_done:
                threads.shutdown()
                dismiss(started)
        finally:
            for process in started:
                process.kill()
            threads.shutdown(cancel_futures=True)
            dismiss(started)


def _agrees(process: Process, question: Callable[..., bool], *arguments: object) -> bool:
    try:
        return bool(process.call(question, *arguments))
    except CombgenError:  # it has died, with no task to lose
        return False


def _packed(task: Callable[[Any], Any], inputs: dict[int, Any]) -> tuple[list[bytes], bytes]:
    """Pickle the registered families, which a task may ask for by name, and the run."""
    registered = []
    for cls in families._registered.values():
        with suppress(Exception):  # one that cannot travel must not hold up runs without it
            registered.append(parcels.packed(cls, JitPickler))
    return registered, parcels.packed((task, inputs), JitPickler)


def _block_signals() -> None:
    """A process inherits the mask, which keeps Ctrl-C from it while it starts. And writing to a
    dead one must not end a program that heeds SIGPIPE."""
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGPIPE})
