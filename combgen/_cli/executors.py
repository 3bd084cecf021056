"""Where the command line runs its work: here, in processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from combgen._errors import CombgenError, needs_extra


def executor_for(jobs: int | None, scheduler: str | None) -> AbstractContextManager[Any]:
    """None for `jobs` is one for each core that this process may use."""
    if scheduler:
        return _cluster(scheduler)
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return _processes(jobs) if jobs and jobs > 1 else nullcontext()


@contextmanager
def _processes(jobs: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _die_with_parent)
    try:
        # Workers that start now inherit the ignoring, and leave Ctrl-C to this process.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            for _ in range(jobs):
                pool.submit(int)
        finally:
            signal.signal(signal.SIGINT, handler)
        yield pool
    except BrokenExecutor as error:
        raise CombgenError(f"a worker process died: {error}") from error
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()  # nobody waits for the rest of its segment


def _die_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    with needs_extra("dask", "--scheduler"):
        import distributed
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CombgenError(f"no Dask scheduler answers at {address}: {error}") from error
    try:
        with client:
            yield client
    except (CancelledError, distributed.KilledWorker) as error:
        raise CombgenError(f"the cluster at {address} gave up: {error!r}") from error
