import gc
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import combgen

CODE = combgen.get("brgc", n=25)


@pytest.fixture
def pool():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(5) as pool:
        yield pool
    sys.setswitchinterval(interval)


def test_threads_that_share_a_cursor_share_out_its_steps(pool):
    cursor = CODE.cursor()
    ways = [
        lambda: [cursor.move_next() for _ in range(20_000)],
        lambda: [cursor.move_next() for _ in range(20_000) if cursor.current],
        lambda: list(cursor.changes(20_000)),
        lambda: [p for _ in range(100) for p in cursor.take_changes(200).tolist()],
        lambda: cursor.take_changes(20_000).tolist(),
    ]
    taken = [p for future in [pool.submit(way) for way in ways] for p in future.result()]
    alone = CODE.cursor()
    assert Counter(taken) == Counter(alone.take_changes(100_000).tolist())
    assert (cursor.steps, cursor.current) == (100_000, alone.current)


@pytest.fixture
def slow_collector():
    """Each collection lets other threads in, as a finalizer can."""
    gc.callbacks.append(lambda phase, info: time.sleep(0.0005))
    yield
    gc.callbacks.pop()


def test_or_one_of_its_iterators(pool, slow_collector):
    for _ in range(20):
        objects = CODE.cursor().objects(3000)
        taken = [x for part in pool.map(list, [objects] * 4) for x in part]
        assert sorted(taken) == sorted(CODE.cursor().objects(3000))


def test_steps_in_both_directions_cancel(pool):
    cursor = CODE.cursor()
    moves = [cursor.move_next, cursor.move_prev, cursor.next, cursor.prev]
    list(pool.map(lambda move: [move() for _ in range(3000)], moves))
    assert (cursor.steps, cursor.current) == (0, CODE.first)


@pytest.mark.native
def test_a_bulk_call_lets_other_threads_run():
    """Nothing else makes the main thread give up the GIL, and a walker refuses a second user."""
    code = combgen.get("middle_levels", n=12)
    walker, out = code.walker(code.first, False), np.empty(1 << 24, np.int8)
    go, errors = threading.Event(), []

    def intrude():
        go.wait()
        try:
            walker.current()
        except RuntimeError as error:
            errors.append(str(error))

    interval, thread = sys.getswitchinterval(), threading.Thread(target=intrude)
    thread.start()
    sys.setswitchinterval(1000)
    try:
        go.set()
        for _ in range(1000):
            if not errors and thread.is_alive():
                walker.fill(out)
    finally:
        sys.setswitchinterval(interval)
        thread.join()
    assert errors == ["another thread is using this walk"]
