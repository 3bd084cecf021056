"""Streams that are closed, full or unread; -o on what is no plain file; and signals."""

import errno
import io
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import combgen
from combgen._support import files
from support import COMBGEN, Thermometer, invoke, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")

FAILS = "verify brgc -n 2 --input bad"
FULL = "Error: standard output: No space left on device\n"
CLOSED = "Error: standard output: Bad file descriptor\n"


@pytest.fixture
def unread():
    """The writing end of a pipe whose reader has gone."""
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        (f"{FAILS} >&$unread", 1, ""),
        (f"{FAILS} >/dev/full", 1, FULL),
        ("--help >&$unread", 0, ""),
        ("--version >/dev/full", 2, FULL),
        ("list brgc -n 2 >&-", 2, CLOSED),
        ("count brgc -n 2 >&-", 2, CLOSED),
        ("count brgc 2>&-", 2, ""),
        ("count nothing 2>&$unread", 2, ""),
        ("verify brgc -n 2 --input - <&-", 2, "Error: standard input: Bad file descriptor\n"),
        ("verify brgc -n 2 <&- 2>&- >/dev/null", 0, ""),
        ("list brgc -n 2 -o out <&- >&- && test -s out", 0, ""),
    ],
)
def test_the_status_survives_the_streams(unread, line, status, said):
    Path("bad").write_text("00\n11\n")
    script = f'unread={unread}; "$@" {line}'
    result = run("bash", "-c", script, "bash", *COMBGEN, pass_fds=[unread])
    assert (result.returncode, result.stdout, result.stderr) == (status, "", said)


def list_to(output):
    result = invoke("list", "brgc", "-n", 1, "-o", output)
    return result.exit_code, result.stderr


def test_only_the_readers_broken_pipe_is_a_success(unread):
    class Disconnected(Thermometer):
        def after(self, obj):
            raise BrokenPipeError(errno.EPIPE, "Broken pipe")

    combgen.register(Disconnected)
    assert invoke("verify", "thermometer", "-n", 2).exit_code == 2
    assert list_to(f"/dev/fd/{unread}") == (0, "")
    assert list_to("/dev/full") == (2, "Error: /dev/full: No space left on device\n")


@pytest.mark.parametrize(("platform", "kind"), [("win32", files.ReaderGone), ("linux", OSError)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, platform, kind):
    class Invalid(io.FileIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    class Pipe(files.Outlet, Invalid): ...

    monkeypatch.setattr(sys, "platform", platform)
    with Pipe(os.devnull, "pipe") as pipe, pytest.raises(OSError, match="pipe") as caught:
        pipe.write(b"0")
    assert caught.type is kind


@pytest.mark.parametrize("mode", ["wb", "ab"])
@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd", "fds"])
def test_a_descriptor_is_written_on_from_where_it_stands(folder, mode):
    Path("fds").symlink_to("/dev/fd")
    with open("log", mode, buffering=0) as log:
        Path("link").symlink_to(f"{folder}/{log.fileno()}")
        log.write(b"head\n")
        assert list_to(f"{folder}/{log.fileno()}") == list_to("link") == (0, "")
        log.write(b"foot\n")
    assert Path("log").read_text() == "head\n0\n1\n0\n1\nfoot\n"


def test_stdout_and_stderr_by_name(capfd):
    os.write(1, b"head\n")
    assert list_to("/dev/stdout") == list_to("/dev/stderr") == (0, "")
    assert capfd.readouterr() == ("head\n0\n1\n", "0\n1\n")


def test_a_descriptor_of_another_process_is_appended_to():
    Path("log").write_text("head\n")
    with open("log", "ab") as log, subprocess.Popen("cat", stdin=-1, stdout=log) as cat:
        assert list_to(f"/proc/{cat.pid}/fd/1") == (0, "")
        cat.communicate(b"foot\n")
    assert Path("log").read_text() == "head\n0\n1\nfoot\n"


def test_a_descriptor_for_reading_keeps_its_file():
    Path("input").write_text("old")
    with open("input") as file:
        name = f"/dev/fd/{file.fileno()}"
        assert list_to(name) == (2, f"Error: {name}: Bad file descriptor\n")
    assert Path("input").read_text() == "old"


def test_a_fifo_stays_one():
    os.mkfifo("fifo")
    with open(os.open("fifo", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert list_to("fifo") == (0, "")
        assert reader.read() == "0\n1\n"
    assert Path("fifo").is_fifo()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_temporary_file(name):
    Path("kept").write_text("old")
    words = ["list", "middle_levels", "-n", "40", "--engine", "paper", "-o", "kept"]
    with subprocess.Popen(["env", "--default-signal", *COMBGEN, *words]) as process:
        while len(os.listdir()) < 2 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.Signals[name])
    assert process.returncode == -signal.Signals[name]
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("kept", "old")]


def test_a_programs_own_handling_of_signals_is_kept():
    def handlers():
        return signal.getsignal(signal.SIGHUP), signal.getsignal(signal.SIGTERM)

    def write():
        with files.replacing("out"):
            return handlers()

    original = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        before = handlers()
        assert write()[0] is signal.SIG_IGN
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(write).result() == handlers() == before
    finally:
        signal.signal(signal.SIGHUP, original)
