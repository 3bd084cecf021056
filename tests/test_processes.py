"""How runs on worker processes end early."""

import multiprocessing
import os
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from pathlib import Path

import pytest

import combgen
from combgen._cli.executors import executor_for
from support import die_when_told, endless


@pytest.mark.parametrize("task", [(endless, "busy"), (bytes, 1 << 24)], ids=["working", "sending"])
def test_the_command_lines_workers_stop_of_themselves(task):
    """Killing them breaks the pool, which may then hang or print a traceback."""
    others = set(multiprocessing.active_children())
    with executor_for(2, None) as pool:
        futures = [pool.submit(*task) for _ in range(200)]
        while not (Path("busy").exists() or futures[0].done()):
            time.sleep(0.001)
        workers = set(multiprocessing.active_children()) - others
    assert [worker.exitcode for worker in workers] == [0, 0]
    assert all(future.done() for future in futures)
    assert futures[-1].cancelled()


def test_a_dead_worker_is_a_clear_error():
    with pytest.raises(combgen.CombgenError, match="process died"), executor_for(2, None) as pool:
        pool.submit(os._exit, 1).result()


def test_a_broken_pool_is_left_to_fail_its_own_futures():
    futures = []

    class SlowToFail(ProcessPoolExecutor):
        def submit(self, *task):
            futures.append(super().submit(*task))
            futures[-1].add_done_callback(lambda future: time.sleep(0.02))
            if len(futures) == 16:
                Path("told").touch()
            return futures[-1]

    code = combgen.get("brgc", n=4)
    with SlowToFail(1, multiprocessing.get_context("spawn")) as pool, pytest.raises(BrokenExecutor):
        combgen.map_reduce(code, die_when_told, max, executor=pool, parts=16)
    assert all(isinstance(future.exception(), BrokenExecutor) for future in futures)
