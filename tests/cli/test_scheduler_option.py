"""What --scheduler says about an address, with servers of our own on loopback."""

import asyncio
import logging
import socket
import threading
from concurrent.futures import Future

import pytest

from combgen._cli import cluster as connecting
from combgen._parallel.runners import dask_runner
from support import PATIENCE, invoke

pytest.importorskip("distributed")

import dask
from distributed import LocalCluster

pytestmark = pytest.mark.extras


@pytest.fixture(autouse=True)
def _no_deadlines(monkeypatch):
    """Look for trouble at once, but never give up on a slow machine."""
    monkeypatch.setattr(connecting, "SECONDS_TO_GREET", 0.01)
    monkeypatch.setattr(connecting, "SECONDS_TO_CONNECT", PATIENCE)
    monkeypatch.setattr(connecting, "SECONDS_TO_REPLY", PATIENCE)
    monkeypatch.setattr(dask_runner, "SECONDS_TO_ANSWER", PATIENCE)
    monkeypatch.setattr(dask_runner, "SECONDS_BETWEEN_POLLS", 0)
    yield
    logging.disable(logging.NOTSET)


@pytest.fixture
def cluster():
    loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        n_workers=0, processes=False, scheduler_kwargs={"dashboard": False}, **loopback
    ) as cluster:
        yield cluster


@pytest.fixture
def port():
    """A socket that nothing else can take."""
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        yield port


def verify(address):
    return invoke("verify", "brgc", "-n", 3, "--scheduler", address)


def error_for(address):
    result = verify(address)
    *waiting, error = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "")
    assert waiting in ([], [f"Waiting: no Dask scheduler answers at {address} yet."])
    return error


def once_it_has_looked(monkeypatch, trouble, action):
    """Act when the run has found this trouble twice: it must still say so only once."""
    say, found = dask_runner.Monitor._say, threading.Semaphore(2)

    def spy(self, now):
        say(self, now)
        if now.startswith(trouble) and not found.acquire(blocking=False):
            action()

    monkeypatch.setattr(dask_runner.Monitor, "_say", spy)


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("http://127.0.0.1:{}/status", "it is a web address"),
        ("https://127.0.0.1:{}", "it is a web address"),
        ("tpc://127.0.0.1:{}", "unknown address scheme"),
        ("127.0.0.1:{}x", "no scheduler's address"),
        ("127.0.0.1:{}00000", "from 1 to 65535"),
        ("tls://127.0.0.1:{}", "needs TLS certificates, and none are set"),
    ],
)
def test_a_wrong_address(port, form, cause):
    assert cause in error_for(form.format(port.getsockname()[1]))


def test_certificates_that_do_not_load(port):
    files = {f"distributed.comm.tls.{key}": "missing.pem" for key in ("ca-file", "client.cert")}
    with dask.config.set(files):
        assert "they do not load" in error_for("tls://{}:{}".format(*port.getsockname()))


@pytest.mark.parametrize("seconds", [0.001, 0.5], ids=["before Dask tries", "after"])
@pytest.mark.parametrize(("listens", "cause"), [(False, "refused"), (True, "open, but silent")])
def test_a_port_without_a_scheduler(port, monkeypatch, listens, cause, seconds):
    monkeypatch.setattr(connecting, "SECONDS_TO_CONNECT", seconds)
    monkeypatch.setattr(connecting, "_serves_http", lambda *_: False)  # it would wait for a reply
    if listens:
        port.listen()
    assert cause in error_for("{}:{}".format(*port.getsockname()))


@pytest.mark.parametrize(("listens", "cause"), [(False, "refused"), (True, "Unknown error")])
def test_dasks_error_is_given_only_for_an_open_port(port, monkeypatch, listens, cause):
    failed = Future()
    failed.set_exception(OSError(10061, "Unknown error"))  # as on Windows
    monkeypatch.setattr(connecting, "_start_client", lambda _: failed)
    if listens:
        port.listen()
    assert cause in error_for("{}:{}".format(*port.getsockname()))


def test_the_dashboards_port(cluster, monkeypatch):
    monkeypatch.setattr(connecting, "_start_client", lambda _: Future())  # none to leave retrying
    assert "perhaps the dashboard" in error_for(f"127.0.0.1:{cluster.scheduler.http_server.port}")


def test_it_says_that_it_waits_for_workers(cluster, monkeypatch):
    monkeypatch.setattr(connecting, "SECONDS_TO_GREET", PATIENCE)
    once_it_has_looked(monkeypatch, "has no workers", lambda: cluster.scale(1))
    result = verify(cluster.scheduler_address)
    assert (result.exit_code, result.stdout[:3]) == (0, "OK:")
    assert result.stderr.count(f"{cluster.scheduler_address} has no workers") == 1


def test_or_for_an_answer(cluster, monkeypatch):
    monkeypatch.setattr(connecting, "SECONDS_TO_GREET", PATIENCE)
    missed = threading.Event()

    async def slowly():
        while not missed.is_set():
            await asyncio.sleep(0.01)

    monkeypatch.setitem(cluster.scheduler.handlers, "ncores", slowly)
    monkeypatch.setattr(dask_runner, "SECONDS_TO_ANSWER", 0)
    once_it_has_looked(monkeypatch, "does not answer", lambda: (missed.set(), cluster.scale(1)))
    result = verify(cluster.scheduler_address)
    assert (result.exit_code, result.stdout[:3]) == (0, "OK:")
    assert f"{cluster.scheduler_address} does not answer" in result.stderr
