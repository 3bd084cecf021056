import operator
import pickle
import signal
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from pathlib import Path
from random import Random

import numpy as np
import pytest

import combgen
from combgen._parallel.journals import journal
from support import COMBGEN, PATIENCE, run

CODE = combgen.get("middle_levels", n=5)
PROGRAM = """
import operator, time, combgen
def work(segment):
    print(*segment.first, sep="", flush=True)
    time.sleep(0.002)
    return sum(x[0] for x in segment)
code = combgen.get("middle_levels", n=7)
print(combgen.map_reduce(code, work, operator.add, parts=120, journal="log"))
"""


def size(segment):
    return len(list(segment))


def never(segment):
    raise AssertionError("this segment is in the journal")


def sql(statement, *values):
    with closing(sqlite3.connect("log")) as database, database:
        return database.execute(statement, values).fetchall()


@pytest.mark.slow
def test_sigkill_at_any_moment():
    rng, started = Random(1), []
    for _ in range(5):
        with subprocess.Popen(
            [sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE, text=True
        ) as process:
            begun = [process.stdout.readline() for _ in range(rng.randrange(1, 8))]
            time.sleep(rng.random() * 0.01)
            process.send_signal(signal.SIGKILL)
            begun = "".join([*begun, process.stdout.read()]).splitlines()
        started += begun[:-1]  # the last may have been under way
    *begun, total = run(sys.executable, "-c", PROGRAM).stdout.splitlines()
    assert total == "6435"
    assert max(Counter(started + begun).values()) == 1
    assert len(started + begun) >= 120 - 5


@pytest.mark.slow
def test_the_command_line_resumes_after_sigkill():
    command = [*COMBGEN, "verify", "middle_levels", "-n", "14", "--jobs", "2", "--journal", "log"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not (
            Path("log").exists() and Path("log").stat().st_size > 30_000
        ):
            time.sleep(0.005)
        process.kill()
        process.communicate(timeout=PATIENCE)  # returns only when the workers have gone too
    assert "OK: middle_levels(n=14): 155,117,520 objects" in run(*command).stdout


def test_another_engine_may_finish_the_run():
    assert combgen.map_reduce(CODE, size, operator.add, parts=5, journal="log") == 924
    slow = combgen.get("middle_levels", n=5, engine="paper")
    assert combgen.map_reduce(slow, never, operator.add, parts=5, journal=Path("log")) == 924


@pytest.mark.parametrize(
    "value",
    [
        [None, True, -(10**5000), 0.1, float("inf"), 1 - 2j, "é\ud800", b"\xff"],
        {(1, 2): {3}, frozenset({4}): Counter("aab"), Fraction(1, 3): Decimal("1.10")},
        (np.float32(0.1), np.arange(6, dtype=np.uint8).reshape(2, 3), np.array(5), np.True_),
    ],
    ids=["atoms", "containers", "numpy"],
)
def test_results_come_back_exactly(value):
    combgen.map_reduce(CODE, lambda _: value, max, parts=1, journal="log")
    stored = combgen.map_reduce(CODE, never, max, parts=1, journal="log")
    if isinstance(value, list):
        assert (stored, list(map(type, stored))) == (value, list(map(type, value)))
    else:
        assert repr(stored) == repr(value)


@pytest.mark.parametrize("fields", [500, 4000])
def test_so_does_an_array_of_many_fields(fields):
    value = np.arange(2.0 * fields).view([(f"λ{i}", float) for i in range(fields)])
    combgen.map_reduce(CODE, lambda _: value, max, parts=1, journal="log")
    stored = combgen.map_reduce(CODE, never, max, parts=1, journal="log")
    assert (stored.dtype, stored.tobytes()) == (value.dtype, value.tobytes())


def nested(depth):
    return reduce(lambda inner, _: [inner], range(depth), Fraction(1, 3))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (np.array([object()]), "return numbers"),
        (type("Metres", (np.float64,), {})(1), "a Metres"),
        (np.zeros(1, "i1,i2")[["f1", "f0"]], "cannot hold its dtype"),
        (np.zeros(1, [((range(2), "titled"), "i1")]), "cannot hold its dtype"),
        (np.str_("a\0"), "NUL"),
        (np.bytes_(b"a\0"), "NUL"),
        (chr(0xD83D) + chr(0xDE00), "surrogates"),
        (nested(5000), "nested too deeply"),
    ],
    ids=range(8),
)
def test_what_would_not_read_back_is_refused(value, cause):
    with pytest.raises(TypeError, match=f"(?s)a journal cannot store .*{cause}"):
        combgen.map_reduce(CODE, lambda _: value, max, parts=1, journal="log")
    assert combgen.map_reduce(CODE, size, max, parts=1, journal="log") == 924


def test_the_deepest_result_that_is_taken_reads_back():
    for depth in range(sys.getrecursionlimit(), 0, -1):
        with suppress(TypeError):
            combgen.map_reduce(CODE, lambda _, n=depth: nested(n), max, parts=1, journal="log")
            break
    stored = combgen.map_reduce(CODE, never, max, parts=1, journal="log")
    assert reduce(operator.getitem, [0] * depth, stored) == Fraction(1, 3)


@pytest.fixture
def short_rows(monkeypatch):
    connect = sqlite3.connect

    def limited(*args, **options):
        database = connect(*args, **options)
        if sys.version_info >= (3, 11):
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 1100)
        return database

    monkeypatch.setattr(sqlite3, "connect", limited)
    monkeypatch.setattr(journal, "PIECE", 1000)


def test_a_result_may_be_longer_than_a_row(short_rows):
    for length in (1, 990, 991, 1990, 1991, 12345):  # JSON adds 10
        value = Random(length).randbytes(length).hex()[:length]
        combgen.map_reduce(CODE, lambda _, x=value: x, max, parts=1, journal="log")
        assert combgen.map_reduce(CODE, never, max, parts=1, journal="log") == value
        assert sql("PRAGMA user_version") == [(1 if length <= 990 else 2,)]
        Path("log").unlink()


def test_a_lost_piece_is_noticed(short_rows):
    combgen.map_reduce(CODE, lambda _: "x" * 5000, max, parts=1, journal="log")
    sql("DELETE FROM pieces WHERE start = 2000")
    with pytest.raises(combgen.FormatError, match="damaged at 'segment 0'"):
        combgen.map_reduce(CODE, never, max, parts=1, journal="log")


def test_a_long_result_is_stored_whole_or_not_at_all(short_rows, monkeypatch):
    put = journal.Journal._put_later_pieces
    with monkeypatch.context() as patch:
        patch.setattr(journal.Journal, "_put_later_pieces", lambda *args: (put(*args), 1 / 0))
        with pytest.raises(ZeroDivisionError):
            combgen.map_reduce(CODE, lambda _: "x" * 5000, max, parts=1, journal="log")
    assert (sql("PRAGMA user_version"), sql("SELECT key FROM entries WHERE key GLOB 's*'")) == (
        [(1,)],
        [],
    )


def foreign_database():
    Path("log").unlink()
    sql("CREATE TABLE entries (key)")


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (None, {"code": combgen.get("middle_levels", n=4)}, "another run: it has params"),
        (None, {"code": combgen.get("brgc", n=5)}, "another run: it has name"),
        (None, {"parts": 6}, "it has parts 5, not 6"),
        (lambda: Path("log").write_text("my thesis"), {}, "not a combgen journal"),
        (foreign_database, {}, "not a combgen journal"),
        (lambda: sql("PRAGMA user_version = 3"), {}, "format 3, newer"),
        (lambda: Path("log").write_bytes(Path("log").read_bytes()[:5000]), {}, "cannot be used"),
        (
            lambda: sql("UPDATE entries SET value = ? WHERE key = 'segment 2'", pickle.dumps(1)),
            {},
            "damaged at 'segment 2'",
        ),
    ],
)
def test_a_wrong_file_is_refused_untouched(spoil, options, message):
    combgen.map_reduce(CODE, size, operator.add, parts=5, journal="log")
    if spoil:
        spoil()
    before = Path("log").read_bytes()
    with pytest.raises(combgen.FormatError, match=message):
        combgen.map_reduce(
            **{"code": CODE, "parts": 5, **options}, work=never, combine=max, journal="log"
        )
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [("log", before)]


def test_verify_and_map_reduce_do_not_share_a_journal():
    assert combgen.verify(CODE, journal="log") == combgen.verify(CODE, journal="log")
    with pytest.raises(combgen.FormatError, match="it has task 'verify exact'"):
        combgen.map_reduce(CODE, never, max, journal="log")


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("sizes", "sums", "it has task 'sizes', not 'sums'"),
        ("sizes", None, "give task='sizes'"),
        (None, "sizes", "leave out task"),
        (None, "map_reduce", "leave out task"),
    ],
)
def test_a_journal_refuses_another_task(first, second, message):
    combgen.map_reduce(CODE, size, operator.add, journal="log", task=first)
    before = Path("log").read_bytes()
    with pytest.raises(combgen.FormatError, match=message):
        combgen.map_reduce(CODE, never, operator.add, journal="log", task=second)
    assert Path("log").read_bytes() == before
    assert combgen.map_reduce(CODE, never, operator.add, journal="log", task=first) == 924


def test_a_resumed_run_says_what_came_from_the_journal(capsys):
    combgen.map_reduce(CODE, size, operator.add, parts=5, journal="log")
    assert capsys.readouterr() == ("", "")
    sql("DELETE FROM entries WHERE key IN ('segment 1', 'segment 4')")
    assert combgen.map_reduce(CODE, size, operator.add, parts=5, journal="log", jobs=1) == 924
    assert capsys.readouterr() == ("", "Resuming log: 3 of 5 segments came from the journal.\n")


def test_and_so_does_a_report():
    fresh, again = (combgen.verify(CODE, parts=5, journal="log") for _ in range(2))
    assert (fresh.from_journal, fresh.segments, "journal" in str(fresh)) == (0, 5, False)
    assert str(again).endswith("5 of 5 segments came from the journal; this run walked none.")
    assert str(pickle.loads(pickle.dumps(again))) == str(again)
    sql("DELETE FROM entries WHERE key = 'segment 1'")
    report = combgen.verify(CODE, parts=5, journal="log")
    assert str(report).endswith("Resumed: 4 of 5 segments came from the journal.")
