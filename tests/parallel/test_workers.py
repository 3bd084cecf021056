"""The life of a process behind `jobs=`: what it imports and inherits, and how it ends."""

import operator
import os
import signal
import subprocess
import sys
import textwrap
import threading
import time
from multiprocessing.connection import Connection
from pathlib import Path

import psutil
import pytest

import combgen
from combgen._parallel.runners import process
from support import PATIENCE, python, run

CODE = combgen.get("brgc", n=4)


@pytest.fixture(autouse=True)
def _nothing_is_left_behind():
    before = set(threading.enumerate()), set(psutil.Process().children())
    yield
    assert set(threading.enumerate()) <= before[0]
    assert set(psutil.Process().children()) <= before[1]


def on_a_worker(work):
    return combgen.map_reduce(CODE, work, max, jobs=2, parts=1)


def test_a_dead_worker_is_a_clear_error():
    with pytest.raises(combgen.CombgenError, match="process died: its exit status was 3"):
        combgen.map_reduce(CODE, lambda _: os._exit(3), max, jobs=2, parts=16)


def stopping_half_way(then):
    """Return work whose worker sends half of its result."""

    def send(self, data):
        os.write(self.fileno(), data[: max(4, len(data) // 2)])
        if len(data) > 4:
            then()

    def work(_):
        Connection._send = send
        return bytes(1 << 22)

    return work


@pytest.mark.posix
def test_even_in_mid_result():
    with pytest.raises(combgen.CombgenError, match=r"process died.*signal 9"):
        on_a_worker(stopping_half_way(lambda: os.kill(os.getpid(), 9)))


@pytest.mark.posix
def test_and_ctrl_c_is_heard_there():
    def stall():
        os.kill(os.getppid(), signal.SIGINT)
        threading.Event().wait()

    with pytest.raises(KeyboardInterrupt):
        on_a_worker(stopping_half_way(stall))


@pytest.mark.posix
def test_a_workers_child_does_not_hide_its_death():
    def work(_):
        if not os.fork():
            while not Path("noticed").exists():
                time.sleep(0.01)
        os._exit(1)

    try:
        with pytest.raises(combgen.CombgenError, match="process died"):
            on_a_worker(work)
    finally:
        Path("noticed").touch()


@pytest.mark.parametrize("first", ["", "import sys; sys.stdin.buffer.read(); "])
def test_death_at_the_start_with_a_large_task(monkeypatch, first):
    monkeypatch.setattr(process, "_PROGRAM", first + "raise SystemExit(5)")
    large = bytes(1 << 22)
    with pytest.raises(combgen.CombgenError, match="exit status was 5"):
        on_a_worker(lambda _: len(large))


@pytest.mark.parametrize("executable", ["", "missing"])
def test_no_interpreter_to_start(monkeypatch, executable):
    monkeypatch.setattr(sys, "executable", executable)
    with pytest.raises(combgen.CombgenError, match="start"):
        on_a_worker(list)


@pytest.mark.parametrize("end", [subprocess.Popen.kill, subprocess.Popen.terminate])
def test_workers_end_with_the_caller(end):
    program = """if True:
        import itertools, combgen
        def work(_):
            print("working", flush=True)
            max(itertools.repeat(0, 10**13))  # like a compiled loop, it never lets go of the GIL
        combgen.map_reduce(combgen.get("brgc", n=4), work, max, jobs=2, parts=1)
    """
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as caller:
        assert caller.stdout.readline().strip() == b"working"
        end(caller)
        assert caller.communicate(timeout=PATIENCE)[0] == b""  # the worker held the pipe too


@pytest.mark.posix
def test_one_ctrl_c_ends_a_program_whose_daemon_thread_has_workers():
    program = """if True:
        import signal, threading, combgen
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def work(_):
            print("working", flush=True)
            threading.Event().wait()
        run = lambda: combgen.map_reduce(combgen.get("brgc", n=4), work, max, jobs=2, parts=1)
        threading.Thread(target=run, daemon=True).start()
        threading.Event().wait()
    """
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as caller:
        assert caller.stdout.readline().strip() == b"working"
        caller.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in caller.communicate(timeout=PATIENCE)[1]


def test_the_start_method_of_multiprocessing_stays_open():
    program = """
        import multiprocessing, combgen
        for options in ({}, {"progress": True}, {"jobs": 2}):
            combgen.map_reduce(combgen.get("brgc", n=4), len, max, **options)
        print(multiprocessing.get_start_method(allow_none=True))
    """
    assert python(program) == "None\n"


def test_a_worker_keeps_its_state_and_ends_as_a_program_does():
    files = []

    def work(_):
        if not files:
            files.append(open(f"log-{os.getpid()}", "w"))  # noqa: SIM115
            __import__("atexit").register(files[0].close)
        return files[0].write("x")

    assert combgen.map_reduce(CODE, work, operator.add, jobs=2, parts=16) == 16
    logs = [path.read_text() for path in Path().glob("log-*")]
    assert len(logs) <= 2
    assert "".join(logs) == "x" * 16


def lay_traps(folder):
    folder.mkdir(exist_ok=True)
    for name in ("random", "signal", "linecache", "sitecustomize", "numpy", "combgen", "mine"):
        (folder / f"{name}.py").write_text("import os; os._exit(9)")


def test_nothing_is_imported_from_the_current_folder():
    lay_traps(Path())
    Path("bin").mkdir()
    Path("bin/main.py").write_text("from combgen._cli import main; main()")
    result = run(sys.executable, "bin/main.py", "verify", "brgc", "-n", 9, "--jobs", 2)
    assert (result.returncode, result.stdout[:3]) == (0, "OK:"), result.stderr


def test_a_worker_imports_what_the_caller_would(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", ".", prepend=os.pathsep)
    lay_traps(Path("later"))
    Path("mine.py").write_text("def work(_): import new, os; return new.X, os.getenv('PYTHONPATH')")
    Path("later/new.py").write_text("X = 7")
    program = """
        import os, combgen, mine
        code = combgen.get("brgc", n=4)
        combgen.map_reduce(code, len, max, jobs=2, parts=1)  # the caller loads what it needs
        os.chdir("later")
        assert combgen.map_reduce(code, mine.work, max, jobs=2) == (7, os.getenv("PYTHONPATH"))
        print("done")
    """
    assert python(program) == "done\n"


@pytest.mark.posix
def test_a_daemon_process_may_have_workers():
    program = """
        import multiprocessing, operator, combgen
        def count(n):
            return combgen.map_reduce(combgen.get("brgc", n=n), len, operator.add, jobs=2)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply(count, [8]))
    """
    assert python(program) == "256\n"


@pytest.mark.posix
def test_work_may_use_the_callers_shared_memory_and_manager():
    program = """
        import multiprocessing, combgen
        from multiprocessing.shared_memory import SharedMemory
        memory = SharedMemory(create=True, size=1)
        with multiprocessing.get_context("fork").Manager() as manager:
            seen = manager.list()
            work = lambda segment: seen.append(len(segment) + memory.buf[0])
            combgen.map_reduce(combgen.get("brgc", n=4), work, max, jobs=2, parts=1)
            print(seen)
        memory.unlink()
    """
    result = run(sys.executable, "-c", textwrap.dedent(program))
    assert (result.stdout, result.stderr) == ("[16]\n", "")
