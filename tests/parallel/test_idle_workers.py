"""Workers that wait for another call: when they serve it, when they must not, and how they end."""

import importlib
import operator
import os
import random
import subprocess
import sys
import textwrap
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import attrs
import psutil
import pytest

import combgen
from combgen._parallel import idle
from support import PATIENCE, python

CODE = combgen.get("brgc", n=4)
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")


def on_a_worker(work):
    return combgen.map_reduce(CODE, work, max, jobs=2, parts=1)


def pids():
    return combgen.map_reduce(CODE, lambda _: {os.getpid()}, operator.or_, jobs=2, parts=4)


def pid():
    return on_a_worker(lambda _: os.getpid())


def wait_for_the_end_of(pid):
    deadline = time.monotonic() + PATIENCE
    try:
        while psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.01)
    except psutil.NoSuchProcess:
        pass


@pytest.fixture
def module(monkeypatch):
    """Return a function that writes the module `mine`, and imports or reloads it."""
    monkeypatch.syspath_prepend(os.getcwd())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def write(source):
        Path("mine.py").write_text(textwrap.dedent(source))
        importlib.invalidate_caches()
        if "mine" in sys.modules:
            return importlib.reload(sys.modules["mine"])
        return importlib.import_module("mine")

    yield write
    sys.modules.pop("mine", None)


def test_the_same_workers_serve_every_kind_of_call():
    first, code = pids(), combgen.get("middle_levels", n=4)
    assert combgen.verify(code, jobs=2, parts=4).ok
    index = combgen.RankIndex.build(code, jobs=2)
    assert [index.rank(obj) for obj in code] == list(range(252))
    assert pids() == first
    assert pid() in first


@pytest.mark.slow
def test_a_change_in_the_caller_reaches_the_workers(monkeypatch, install):
    def seen(_):
        return os.getenv("COLOUR"), os.getcwd(), sys.path, combgen.available()

    @attrs.frozen
    class Mine(type(CODE)):
        name = "mine"

    on_a_worker(seen)
    Path("site").mkdir()
    for change in (
        lambda: monkeypatch.setenv("COLOUR", "red"),
        lambda: monkeypatch.syspath_prepend(os.path.abspath("site")),
        lambda: monkeypatch.chdir("site"),
        lambda: combgen.register(Mine),
    ):
        change()
        assert on_a_worker(seen) == seen(None)
    install("late", "late", "")
    assert "late" in on_a_worker(seen)[-1]


def test_a_module_that_is_edited_or_reloaded(module):
    assert on_a_worker(module("def work(_): return 1").work) == 1
    Path("mine.py").write_text("def work(_): return 22")
    assert on_a_worker(sys.modules["mine"].work) == 22
    Path("x").write_text("a")
    mine = module("import pathlib; X = pathlib.Path('x').read_text()\ndef work(_): return X")
    assert on_a_worker(mine.work) == "a"
    Path("x").write_text("b")
    assert on_a_worker(importlib.reload(mine).work) == "b"


@pytest.mark.parametrize(
    "source",
    [
        "seen = []\ndef work(_): seen.append(1); return len(seen)",
        "import threading\nlock, seen = threading.Lock(), []\n"
        "def work(_):\n with lock: seen.append(1); return len(seen)",
        "class C: n = 0\ndef work(_): C.n += 1; return C.n",
        "import functools\n@functools.cache\ndef f(): pass\n"
        "def work(_): f(); return 1 + f.cache_info().hits",
        "import os\ndef work(_): os.environ['N'] = os.getenv('N', '') + 'x'; "
        "return len(os.environ['N'])",
    ],
    ids=["global", "beside a lock", "class", "cache", "environment"],
)
def test_what_a_task_leaves_does_not_reach_the_next_call(module, source):
    work = module(source).work
    assert [on_a_worker(work), on_a_worker(work)] == [1, 1]


def test_what_a_task_writes_is_there_when_the_call_returns(module):
    on_a_worker(module("log = open('log', 'a')\ndef work(_): log.write('x')").work)
    sys.modules["mine"].log.close()
    assert Path("log").read_text() == "x"


def test_a_tasks_seed_does_not_last():
    on_a_worker(lambda _: random.seed(1))
    assert on_a_worker(lambda _: __import__("random").random()) != random.Random(1).random()


@posix
def test_redirected_output_is_followed_and_let_go():
    pid()
    (reading, writing), saved = os.pipe(), os.dup(1)
    os.dup2(writing, 1)
    try:
        on_a_worker(lambda _: print("here"))
    finally:
        os.dup2(saved, 1)
        os.close(saved)
        os.close(writing)
    with open(reading) as pipe:
        assert (pipe.read() if sys.platform == "linux" else pipe.readline()) == "here\n"


def test_a_worker_that_died_or_tired_of_waiting_is_replaced(monkeypatch):
    killed = pid()
    psutil.Process(killed).kill()
    monkeypatch.setattr(idle, "SECONDS_TO_WAIT", 0)
    tired = pid()
    wait_for_the_end_of(tired)
    assert len({killed, tired, pid()}) == 3


def test_an_error_leaves_no_worker():
    workers = pids()
    with pytest.raises(ZeroDivisionError):
        on_a_worker(lambda _: 1 / 0)
    assert not any(map(psutil.pid_exists, workers))


def test_threads_do_not_share_a_worker():
    def meet(name):
        def work(_):
            Path(name).touch()
            while not (Path("a").exists() and Path("b").exists()):
                time.sleep(0.001)
            return os.getpid()

        return on_a_worker(work)

    waiting = pid()
    with ThreadPoolExecutor(2) as threads:
        assert len({waiting, *threads.map(meet, "ab")}) == 2
    assert not [thread for thread in threading.enumerate() if "ThreadPool" in thread.name]


def test_a_workers_own_workers_end_with_the_call():
    inner = on_a_worker(
        lambda s: combgen.map_reduce(s, lambda _: os.getpid(), max, jobs=2, parts=1)
    )
    assert not psutil.pid_exists(inner)


@posix
@pytest.mark.parametrize("end", ["", "os._exit(0)", "os.kill(os.getpid(), 9)"])
def test_a_fork_has_its_own_and_none_outlives_the_program(end):
    program = f"""if True:
        import os, sys, combgen
        def parent():
            code = combgen.get("brgc", n=4)
            return combgen.map_reduce(code, lambda _: (os.getppid(), os.getpid()), max, jobs=2, parts=1)
        first = parent()
        if not os.fork():
            sys.exit(parent()[0] != os.getpid())
        print(os.wait()[1], parent() == first, flush=True)
        {end}
    """  # noqa: E501
    command = [sys.executable, "-W", "error::ResourceWarning", "-c", program]
    # A worker holds these pipes for as long as it lives.
    result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False)
    assert (result.stdout, result.stderr) == ("0 True\n", "")


@pytest.mark.slow
@pytest.mark.extras
def test_numba_compiles_again_only_what_has_changed():
    pytest.importorskip("numba")
    Path("mine.py").write_text(
        "import numba\n@numba.njit\ndef f(x): return x + 7\ndef work(s): return f(0)"
    )
    program = """
        import combgen, mine, numba
        from numba.core import event

        def show(work):
            def counted(segment):
                with event.install_recorder("numba:compile") as compiles:
                    return work(segment), bool(compiles.buffer)
            print(*combgen.map_reduce(combgen.get("brgc", n=4), counted, max, jobs=2, parts=1))

        CELL = '''if True:
            inner = numba.njit(lambda: K)
            @numba.njit
            def outer(n):
                return inner() if n == 0 else outer(n - 1)
        '''
        K = 1
        for cell in (CELL, "", CELL, "K = 2", "inner = numba.njit(lambda: -K)"):
            exec(compile(cell, f"<cell {id(cell)}>", "exec"))
            show(lambda _: outer(3))
        f = mine.f
        for work in (lambda _: f(1), lambda _: f(2), mine.work, mine.work):
            show(work)
    """
    assert python(program).splitlines() == [
        *("1 True", "1 False", "1 False", "2 True", "-2 True"),
        *("8 True", "9 False", "7 True", "7 False"),
    ]
