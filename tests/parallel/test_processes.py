"""Runs on worker processes, and how runs end early."""

import multiprocessing
import multiprocessing.util
import operator
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

import combgen
from combgen._parallel.runners import cores, pool
from support import (
    PATIENCE,
    Unloadable,
    die_when_told,
    fail_beside_a_long_walk,
    in_a_terminal,
    press_ctrl_c,
    python,
)

SMALL = combgen.get("middle_levels", n=5)
HUGE = combgen.get("middle_levels", n=30)


@pytest.fixture(autouse=True)
def _nothing_is_left_behind(tmp_path, monkeypatch, capfd):
    multiprocessing.util.get_temp_dir()  # made once, so it must outlive this test's folder
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(threading.enumerate()), set(multiprocessing.active_children())
    yield
    assert set(threading.enumerate()) <= before[0]
    assert set(multiprocessing.active_children()) <= before[1]
    assert not list(tmp_path.glob("combgen-stop-*"))
    assert not capfd.readouterr().err


def test_jobs_takes_a_lambda_and_keeps_the_order():
    results = combgen.map_reduce(SMALL, lambda s: [(os.getpid(), s)], operator.add, jobs=2, parts=9)
    pids, segments = zip(*results, strict=True)
    assert list(segments) == combgen.split(SMALL, 9)
    assert os.getpid() not in pids


def test_jobs_takes_a_family_from_a_notebook():
    program = """
        import attrs, combgen, operator

        @combgen.register
        @attrs.frozen
        class Ramp(combgen.BitCode):
            name, width, count, first = "ramp", 3, 4, (0, 0, 0)
            def flaw(self, obj):
                return None if list(obj) == sorted(obj, reverse=True) else "is no ramp"
            def after(self, obj):
                return None if all(obj) else (1, *obj[:-1])
            def landmark(self, rng):
                return (1, 1, 0)

        def work(segment):
            return [(segment.code == combgen.get("ramp"), len(list(segment)))]

        print(combgen.map_reduce(combgen.get("ramp"), work, operator.add, jobs=2, parts=2))
    """
    assert python(program) == "[(True, 2), (True, 2)]\n"


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no affinity here")
def test_all_cores_means_those_that_may_be_used():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert combgen.map_reduce(SMALL, lambda _: os.getpid(), max, jobs=-1) == os.getpid()
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize(
    ("group", "files", "expected"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "150000 100000"}, [2]),
        ("0::/on/the/host", {"cpu.max": "1000 100000"}, [1]),
        ("3:cpu,x:/", {"cpu,x/cpu.cfs_quota_us": "300", "cpu,x/cpu.cfs_period_us": "100"}, [3]),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, []),
    ],
)
def test_and_that_a_container_allows(group, files, expected):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": group, **files}.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    assert list(cores.quotas(Path())) == expected


def test_work_that_cannot_travel_is_a_clear_error():
    lock = threading.Lock()
    with pytest.raises(combgen.ParameterError, match=r"must be picklable.*lock"):
        combgen.map_reduce(SMALL, lambda _: lock.locked(), max, jobs=2)


def raising_an_odd_exception():
    class Odd(Exception):
        def __init__(self, a, b):
            super().__init__(a + b)

    def work(_):
        raise Odd("in ", "work")

    return work


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (Unloadable(), "a worker cannot load its task.*no number"),
        (lambda _: Unloadable(), "result of work cannot be unpickled.*no number"),
        (lambda _: threading.Lock(), "result of work must be picklable.*lock"),
        (lambda _: {}[threading.Lock()], "exception that cannot be pickled: KeyError"),
        (raising_an_odd_exception(), "exception that cannot be pickled: Odd: in work"),
    ],
    ids=["work", "result", "result with a lock", "exception with a lock", "exception"],
)
def test_and_so_is_what_fails_on_the_way(work, message):
    with pytest.raises(combgen.CombgenError, match=message):
        combgen.map_reduce(SMALL, work, max, jobs=2, parts=1)


def test_an_exception_stops_the_jobs(monkeypatch):
    monkeypatch.setattr(pool, "SECONDS_TO_STOP", PATIENCE)
    with pytest.raises(ZeroDivisionError, match="in work") as raised:
        combgen.map_reduce(HUGE, fail_beside_a_long_walk, max, jobs=2)
    assert "in fail_beside_a_long_walk" in str(raised.value.__cause__)
    assert Path("stopped").exists()


@pytest.mark.parametrize("other", [lambda: time.sleep(999), lambda: bytes(1 << 24)])
def test_even_those_that_read_no_block_or_are_sending(other):
    def work(segment):
        if segment.first != HUGE.first:
            Path("busy").touch()
            return other()
        while not Path("busy").exists():
            time.sleep(0.001)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        combgen.map_reduce(HUGE, work, max, jobs=2)


@pytest.mark.parametrize("kind", ["threads", *multiprocessing.get_all_start_methods()])
def test_an_exception_stops_an_executors_segments(kind):
    if kind == "threads":
        executor = ThreadPoolExecutor(2)
    else:
        executor = ProcessPoolExecutor(2, multiprocessing.get_context(kind))
    with executor:
        with pytest.raises(ZeroDivisionError, match="in work"):
            combgen.map_reduce(HUGE, fail_beside_a_long_walk, max, executor=executor, parts=8)
        assert len(combgen.map_reduce(SMALL, list, operator.add, executor=executor)) == 924
    assert Path("stopped").exists()


def interrupt_it_alone(process):
    """As a notebook may."""
    process.send_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("options", "send"),
    [
        ("jobs=2", press_ctrl_c),
        pytest.param("jobs=2", interrupt_it_alone, marks=pytest.mark.posix),
        ("executor=ThreadPoolExecutor(2)", press_ctrl_c),
        ("executor=ProcessPoolExecutor(2, get_context('spawn'))", press_ctrl_c),
    ],
)
def test_one_ctrl_c_ends_the_program(options, send):
    program = f"""if True:
        from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
        from multiprocessing import get_context
        import signal, combgen, support
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
        code, options = combgen.get("middle_levels", n=30), dict({options})
        try:
            combgen.map_reduce(code, support.long_walk, max, parts=8, **options)
        except KeyboardInterrupt:
            print("interrupted")
        if "executor" in options:
            options["executor"].shutdown()  # left to the exit, it races with Python's own handler
    """
    path = os.pathsep.join(sys.path)
    options = {"env": {**os.environ, "PYTHONPATH": path, "TMPDIR": os.getcwd()}, "text": True}
    with in_a_terminal(sys.executable, "-c", program, stdout=subprocess.PIPE, **options) as process:
        try:
            while process.poll() is None and len(list(Path().glob("walking-*"))) < 2:
                time.sleep(0.005)
            send(process)
            assert process.communicate(timeout=PATIENCE)[0] == "interrupted\n"
        finally:
            process.kill()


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
    with SlowToFail(1, multiprocessing.get_context("spawn")) as slow, pytest.raises(BrokenExecutor):
        combgen.map_reduce(code, die_when_told, max, executor=slow, parts=16)
    assert all(isinstance(future.exception(), BrokenExecutor) for future in futures)
