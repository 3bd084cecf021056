"""A real cluster on loopback: `dask scheduler`, and two `dask worker` processes."""

import operator
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import combgen
from combgen._parallel.runners import dask_runner
from support import PATIENCE, Unloadable, invoke, run

pytest.importorskip("distributed")

from distributed import Client

pytestmark = pytest.mark.extras

CODE = combgen.get("middle_levels", n=7)
PATIENT = f"""if True:
    from combgen._cli import cluster, main
    from combgen._parallel.runners import dask_runner
    cluster.SECONDS_TO_CONNECT = cluster.SECONDS_TO_GREET = {PATIENCE}
    dask_runner.SECONDS_TO_ANSWER = {PATIENCE}
    main()
"""
COMBGEN = [sys.executable, "-c", PATIENT]
PLUGIN = """
    import attrs, combgen

    @attrs.frozen
    class Family(combgen.BitCode):
        name, width, count, first = "rare", 1, 2, (0,)
        def flaw(self, obj):
            return None
        def after(self, obj):
            return None if obj[0] else (1,)
"""


@pytest.fixture
def processes():
    """The scheduler, then the workers."""
    started = []
    yield started
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def client(tmp_path, processes, install):
    """Only the scheduler, and programs that a test starts, have the plugin `rare`."""
    without_plugin = {**os.environ, "PYTHONPATH": os.environ["PYTHONPATH"].partition(os.pathsep)[2]}
    install("rare_plugin", "rare", PLUGIN)
    dask = [sys.executable, "-m", "dask"]
    common = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", "scheduler.json"]
    common += ["--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(tmp_path)]
    for words in (["scheduler", "--port", "0"], worker, worker):
        env = without_plugin if words is worker else None
        processes.append(
            subprocess.Popen(dask + words + common, stderr=subprocess.DEVNULL, env=env)
        )
    with Client(scheduler_file="scheduler.json", timeout=PATIENCE, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
        yield client


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker(client, tmp_path):
    fatal, marker = combgen.split(CODE, 40)[20].first, tmp_path / "killed"

    def work(segment):
        if segment.first == fatal and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return list(segment)

    result = combgen.map_reduce(CODE, work, operator.add, executor=client, parts=40, journal="log")
    assert marker.exists()
    assert len(client.nthreads()) == 1
    assert result == combgen.map_reduce(CODE, list, operator.add, parts=40)

    with pytest.raises(ZeroDivisionError):
        combgen.map_reduce(CODE, lambda segment: 1 / 0, max, executor=client)
    assert combgen.RankIndex.build(CODE, client).rank(CODE.predecessor(CODE.first)) == 12869
    verified = run(
        *COMBGEN, "verify", "middle_levels", "-n", 6, "--scheduler", client.scheduler.address
    )
    assert (verified.returncode, verified.stdout[:3]) == (0, "OK:"), verified.stderr
    assert Path("log").exists()


def test_an_exception_stops_the_clusters_segments(client, monkeypatch):
    monkeypatch.setattr(dask_runner, "SECONDS_TO_STOP", PATIENCE)

    def work(segment):
        if segment.first == segment.code.first:
            while not Path("walking").exists():
                time.sleep(0.001)
            raise ZeroDivisionError
        Path("walking").touch()
        try:
            segment.walk().advance(segment.code.count)
        finally:
            Path("stopped").touch()

    with pytest.raises(ZeroDivisionError):
        combgen.map_reduce(combgen.get("middle_levels", n=30), work, max, executor=client, parts=2)
    deadline = time.monotonic() + PATIENCE
    while not Path("stopped").exists():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.slow
def test_errors_reach_the_caller_until_the_scheduler_dies(client, processes):
    """One test, since a cluster is slow to start."""
    address = client.scheduler.address
    lacking = run(*COMBGEN, "verify", "rare", "--scheduler", address)
    assert (lacking.returncode, lacking.stderr.count("\n")) == (2, 1), lacking.stderr
    assert "a worker cannot load its task" in lacking.stderr
    assert "no generator is named 'rare'" in lacking.stderr

    for work, error, message in [
        (Unloadable(), combgen.CombgenError, "cannot load its task.*no number"),
        (lambda _: threading.Lock(), TypeError, "result of work must be picklable"),
        (returning(Unloadable().__reduce__()), combgen.CombgenError, "unpickled.*no number"),
        (lambda _: sys.exit("in work"), SystemExit, "in work"),
    ]:
        for executor in (client, client.get_executor(retries=1)):
            with pytest.raises(error, match=message):
                combgen.map_reduce(CODE, work, max, executor=executor, parts=2)

    client.run(lambda: sys.modules.update({"combgen._parallel.runners.dask_runner": None}))
    with pytest.raises(combgen.CombgenError, match=r"cannot load its task.*dask_runner"):
        combgen.map_reduce(CODE, list, max, executor=client, parts=2)
    client.run(lambda: sys.modules.pop("combgen._parallel.runners.dask_runner"))
    assert combgen.verify(CODE, executor=client, parts=4).ok
    assert len(client.nthreads()) == 2

    command = [*COMBGEN, "verify", "middle_levels", "-n", "25", "--scheduler", address]
    processes.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
    while processes[-1].poll() is None and sum(map(len, client.processing().values())) < 3:
        time.sleep(0.02)
    client.close()
    processes[0].kill()
    said = processes[-1].communicate(timeout=PATIENCE)[1]
    assert said == f"Error: the connection to the Dask scheduler at {address} was lost\n"
    assert processes[-1].returncode == 2


def returning(reduced):
    """Return work whose result pickles like this. A worker could not import `support`."""

    class Result:
        def __reduce__(self):
            return reduced

    return lambda _: Result()


def test_the_extra_is_named_when_it_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = invoke("verify", "brgc", "-n", 3, "--scheduler", "tcp://127.0.0.1:1")
    assert result.exit_code == 2
    assert 'pip install "combgen[dask]"' in result.stderr
