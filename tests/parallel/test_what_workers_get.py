"""A call with `jobs=` gives what the calling thread would, whatever calls came before."""

import functools
import importlib
import importlib.util
import operator
import os
import sys
from pathlib import Path

import psutil
import pytest

import combgen
from support import python, run

CODE = combgen.get("combinations", n=9, k=3)
OWN_CLASSES = """
    import dataclasses, enum, operator, combgen
    WEIGHT = 1

    @dataclasses.dataclass
    class Total:
        n: int
        def __add__(self, other): return Total(self.n + other.n)
        def value(self): return WEIGHT * self.n

    class Sign(enum.Enum):
        PLUS = 1
        def weight(self): return WEIGHT

    class Found(Exception):
        def weight(self): return WEIGHT

    def fail(_):
        raise Found

    def show(**where):
        global WEIGHT
        code, methods = combgen.get("combinations", n=9, k=3), dict(vars(Total))
        for WEIGHT in (1, 5):
            total = combgen.map_reduce(code, lambda s: Total(len(s)), operator.add, parts=4, **where)
            sign = combgen.map_reduce(code, lambda s: Sign.PLUS, max, parts=1, **where)
            try:
                combgen.map_reduce(code, fail, max, parts=1, **where)
            except Found as found:
                print(type(total) is Total, total.value(), sign.weight(), found.weight())
        assert all(vars(Total)[name] is method for name, method in methods.items())
"""  # noqa: E501


def on_a_worker(work):
    return combgen.map_reduce(CODE, work, max, jobs=2, parts=1)


@pytest.fixture
def load(monkeypatch):
    """Return a function that writes a file, and loads it as a module of any name."""
    monkeypatch.syspath_prepend(os.getcwd())

    def load(name, file, source, register=True):
        Path(file).write_text(source)
        loader = importlib.machinery.SourceFileLoader(name, os.path.abspath(file))
        module = importlib.util.module_from_spec(importlib.util.spec_from_loader(name, loader))
        if register:
            monkeypatch.setitem(sys.modules, name, module)
        loader.exec_module(module)
        return module

    return load


def test_each_call_has_its_own_workers_and_ends_them(load):
    source = "import os, threading\nlocal = threading.local()\ndef work(_):\n"
    source += " local.calls = getattr(local, 'calls', 0) + 1\n return local.calls, os.getpid()"
    work = load("model", "model.py", source).work
    calls, pids = zip(on_a_worker(work), on_a_worker(work), strict=True)
    assert calls == (1, 1)
    assert not any(map(psutil.pid_exists, pids))


def test_a_class_attribute_that_becomes_the_inherited_one():
    class Default:
        weight = 5

    class Config(Default):
        weight = 1

    assert on_a_worker(lambda _: Config.weight) == 1
    Config.weight = 5
    assert on_a_worker(lambda _: Config.weight) == 5


def test_a_result_leaves_the_scripts_classes_as_they_are():
    assert python(OWN_CLASSES + "    show(jobs=2)") == "True 84 1 1\nTrue 420 5 5\n"


@pytest.mark.extras
@pytest.mark.slow
@pytest.mark.parametrize("processes", [True, False])
def test_with_dask_too(processes):
    pytest.importorskip("distributed")
    cluster = f"""
    from distributed import Client
    loopback = dict(protocol="tcp", host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with Client(n_workers=1, processes={processes}, **loopback) as client:
        show(executor=client)
    """
    assert python(OWN_CLASSES + cluster) == "True 84 1 1\nTrue 420 5 5\n"


@pytest.mark.parametrize("file", ["model_v2.py", "model.rules"])
def test_a_module_comes_from_the_file_that_the_caller_loaded(load, file):
    Path("model.py").write_text("def work(_): return 1")
    assert on_a_worker(load("model", file, "def work(_): return 5").work) == 5


def test_even_if_its_name_stands_for_another(load):
    load("model", "model.py", "WEIGHT = 1")
    model = load("model", "model_v2.py", "WEIGHT = 5\ndef f(): return WEIGHT", register=False)
    assert on_a_worker(lambda _: (model.WEIGHT, model.f())) == (5, 5)


def test_a_cached_function_that_cannot_be_imported():
    @functools.lru_cache(maxsize=99)
    def fibonacci(n):
        return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

    assert on_a_worker(lambda _: (fibonacci(80), fibonacci.cache_info().maxsize)) == (
        23_416_728_348_467_685,
        99,
    )


def test_what_is_pickled_by_its_name_in_the_script():
    program = """
        import combgen, functools
        @functools.cache
        def size(segment): return len(segment)
        class Singleton:
            def __reduce__(self): return "ONLY"
        ONLY, code = Singleton(), combgen.get("brgc", n=4)
        print(combgen.map_reduce(code, size, max, jobs=2, parts=1))
        try:
            combgen.map_reduce(code, lambda _: ONLY, max, jobs=2, parts=1)
        except combgen.CombgenError as error:
            print(error)
    """
    size, error = python(program).splitlines()
    assert size == "16"
    assert error.endswith("move it from the script into a module")


@pytest.mark.extras
@pytest.mark.slow
def test_workers_use_numbas_disk_cache():
    pytest.importorskip("numba")
    Path("main.py").write_text(
        """if True:
        import combgen, numba
        @numba.njit(cache=True)
        def steps(walk):
            return len([i for i in walk.changes()])
        work = lambda segment: (steps(segment.walk()), len(steps.stats.cache_hits))
        for _ in range(2):
            print(combgen.map_reduce(combgen.get("brgc", n=4), work, max, jobs=2, parts=1))
        """
    )
    result = run(sys.executable, "main.py")
    assert result.stdout == "(15, 0)\n(15, 1)\n", result.stderr


def test_what_a_task_writes_is_there_when_the_call_returns(load):
    module = load("model", "model.py", "log = open('log', 'a')\ndef work(_): log.write('x')")
    on_a_worker(module.work)
    module.log.close()
    assert Path("log").read_text() == "x"


def test_a_workers_own_workers():
    def work(segment):
        return combgen.map_reduce(segment, lambda s: [(len(s), os.getpid())], operator.add, jobs=2)

    sizes, pids = zip(*on_a_worker(work), strict=True)
    assert sum(sizes) == 84
    assert not any(map(psutil.pid_exists, pids))
