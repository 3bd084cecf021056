"""A live journal stays shut to every other run and program, whatever its own process does."""

import multiprocessing
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import combgen
from combgen._parallel.journals import lock
from combgen._parallel.journals.journal import _uri
from support import python, run

POSIX = pytest.mark.posix
CODE = combgen.get("brgc", n=3)
WRITE = "import sqlite3; sqlite3.connect('log', timeout=0).execute('DROP TABLE entries')"


@pytest.fixture(autouse=True)
def _no_patience(monkeypatch):
    monkeypatch.setattr(lock, "SECONDS_TO_WAIT", 0)


def journalled(work, journal="log", **options):
    return combgen.map_reduce(CODE, work, max, parts=1, journal=journal, **options)


def refused(name):
    with pytest.raises(combgen.FormatError, match="another run is using it"):
        journalled(lambda _: 0, name)


def load_as_an_index():
    with pytest.raises(combgen.FormatError):
        combgen.RankIndex.load("log")


@pytest.mark.skipif(sys.platform not in ("linux", "win32"), reason="SQLite may not see the lock")
@pytest.mark.parametrize(
    "meddle",
    [
        lambda: refused("log"),
        pytest.param(lambda: (os.symlink("log", "alias"), refused("alias")), marks=POSIX),
        lambda: (os.link("log", "alias"), refused("alias")),
        lambda: shutil.copyfile("log", "backup"),
        load_as_an_index,
    ],
    ids=["second call", "symbolic link", "hard link", "backup", "index"],
)
def test_the_lock_outlasts_other_uses_of_the_file(meddle):
    def work(_):
        meddle()
        return run(sys.executable, "-S", "-c", WRITE).stderr

    assert "database is locked" in journalled(work)
    assert "database is locked" in journalled(lambda _: "not from the journal")


@pytest.mark.posix
def test_flock_serves_where_there_is_nothing_better(monkeypatch):
    monkeypatch.delattr("fcntl.F_OFD_SETLK", raising=False)
    assert journalled(lambda _: [refused("log"), refused("log")]) == [None, None]
    assert journalled(lambda _: 0) == [None, None]


def test_a_journal_that_another_program_has_locked_is_refused():
    journalled(lambda _: 1)
    with closing(sqlite3.connect("log")) as database:
        database.execute("BEGIN EXCLUSIVE")
        refused("log")


@pytest.mark.posix
def test_forked_workers_do_not_keep_the_lock():
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        assert len(journalled(list, executor=pool)) == 8
        assert len(journalled(lambda _: [])) == 8


@pytest.mark.posix
def test_nor_does_an_orphan():
    program = """if True:
        import os, sys, combgen
        def work(_):
            if os.fork():
                os.kill(os.getpid(), 9)
            print("forked", flush=True)
            sys.stdin.read()
            os._exit(0)
        combgen.map_reduce(combgen.get("brgc", n=3), work, max, parts=1, journal="log")
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as process:
        assert (process.stdout.readline(), process.wait()) == (b"forked\n", -signal.SIGKILL)
        assert journalled(lambda _: 7) == 7


def test_a_write_that_was_cut_short_is_rolled_back():
    journalled(lambda _: 7)
    python("""
        import os, sqlite3
        database = sqlite3.connect("log")
        database.execute("PRAGMA cache_size = 1")
        database.execute("UPDATE entries SET value = zeroblob(100000)")
        os._exit(0)
    """)
    assert Path("log-journal").exists()
    assert journalled(lambda _: 0) == 7


def test_a_finished_journal_need_not_be_writable(monkeypatch):
    journalled(lambda _: 7)
    Path("log").chmod(0o444)
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    assert journalled(lambda _: 0) == 7


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(":memory:", marks=POSIX),
        pytest.param("file:log?mode=memory", marks=POSIX),
        "50% #é",
    ],
)
def test_any_name_is_a_file(name):
    assert [journalled(lambda _: 7, name), journalled(lambda _: 0, name)] == [7, 7]
    assert os.listdir() == [name]


@pytest.mark.posix
@pytest.mark.parametrize(
    "name", [r"\\server\share\log", r"\\?\UNC\server\share\log", r"\\?\C:\log", r"C:\50% é#"]
)
def test_sqlite_is_given_a_windows_path_as_it_is(name):
    with closing(sqlite3.connect(_uri(name), uri=True)) as database:
        database.execute("CREATE TABLE t (x)")
    assert os.listdir() == [name]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        pytest.param("mkfifo", "not a combgen journal", marks=POSIX),
        ("mkdir", "Is a directory|Permission denied"),
    ],
)
def test_what_is_no_file_is_refused(make, message):
    getattr(os, make)("log")
    with pytest.raises(combgen.FormatError, match=message):
        journalled(lambda _: 0)
