"""The results of a run so far, in SQLite. docs/formats.md describes the file."""

from __future__ import annotations

import os
import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from combgen._parallel.journals import lock, values
from combgen._support.errors import CombgenError, FormatError, brief
from combgen._support.files import PathLike
from combgen._support.pickles import check_format

FORMAT = 2
PIECE = 1 << 26  # the most bytes in a row; SQLite takes no more than 10**9
_APPLICATION_ID = b"cmbg"
_UNNAMED = "map_reduce"
_NAMED = "map_reduce: "

_T = TypeVar("_T")


class Journal:
    """Named values. Each is on disk, whole, by the time `put` returns."""

    def __init__(self, database: sqlite3.Connection, what: str) -> None:
        self._database, self._what = database, what

    def __contains__(self, key: str) -> bool:
        with _reporting(self._what):
            query = "SELECT 1 FROM entries WHERE key = ?"
            return self._database.execute(query, (key,)).fetchone() is not None

    def get(self, key: str) -> Any:
        with _reporting(self._what):
            query = "SELECT value, checksum FROM entries WHERE key = ?"
            data, checksum = self._database.execute(query, (key,)).fetchone() or (b"", None)
            rest = self._later_pieces(key)
        try:
            data = b"".join([data, *rest])
            if _checksum(key, data) == checksum:
                return values.loads(data)
        except RecursionError:
            raise FormatError(
                f"{self._what} is nested too deeply at {key!r} for Python's recursion limit"
            ) from None
        except (ValueError, TypeError, LookupError, ArithmeticError, EOFError):
            pass
        raise FormatError(f"{self._what} is damaged at {key!r}")

    def put(self, key: str, value: object) -> None:
        data = values.dumps(value)
        with _reporting(self._what):
            self._database.execute("SAVEPOINT put")  # after an error, closing rolls it back
            row = (key, data[:PIECE], _checksum(key, data))
            self._database.execute("INSERT INTO entries VALUES (?, ?, ?)", row)
            if len(data) > PIECE:
                self._put_later_pieces(key, data)
            self._database.execute("RELEASE put")

    def get_or_put(self, key: str, make: Callable[[], _T]) -> _T:
        """Return the stored value, made first if there is none. So every run uses the same."""
        if key not in self:
            self.put(key, make())
        value: _T = self.get(key)
        return value

    def _later_pieces(self, key: str) -> list[bytes]:
        if _format_of(self._database) < 2:
            return []
        query = "SELECT value FROM pieces WHERE key = ? ORDER BY start"
        return [piece for (piece,) in self._database.execute(query, (key,))]

    def _put_later_pieces(self, key: str, data: bytes) -> None:
        if _format_of(self._database) < 2:  # it stays at 1 until now, for older releases to read
            self._database.execute("PRAGMA user_version = 2")
            self._database.execute(
                "CREATE TABLE pieces "
                "(key TEXT, start INTEGER, value BLOB, PRIMARY KEY (key, start))"
            )
        rows = ((key, at, data[at : at + PIECE]) for at in range(PIECE, len(data), PIECE))
        self._database.executemany("INSERT INTO pieces VALUES (?, ?, ?)", rows)


@contextmanager
def open_journal(path: PathLike, run: dict[str, Any]) -> Iterator[Journal]:
    """Open or start the journal of this run. Any other file is refused, untouched."""
    what = f"the journal {os.fspath(path)}"
    with ExitStack() as stack:
        with _reporting(what):
            file = stack.enter_context(lock.locked(os.fspath(path)))
            # SQLite must not see a foreign file: it might recover or checkpoint it.
            if not os.path.isfile(path) or _is_foreign(file.read(72)):
                raise FormatError(f"{os.fspath(path)} is not a combgen journal")
            database = stack.enter_context(closing(_connect(path)))
        journal = Journal(database, what)
        with _reporting(what):
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("BEGIN EXCLUSIVE")
            if not database.execute("PRAGMA application_id").fetchone()[0]:
                _create(database)
                journal.put("run", run)
            check_format(_format_of(database), FORMAT, what)
            _check_same(journal.get("run"), run, what)
            database.execute("COMMIT")
        yield journal


def map_reduce_task(name: str | None) -> str:
    """Return the run's `task`. The name is part of it, so that every release compares it."""
    return _UNNAMED if name is None else _NAMED + name


def _is_foreign(header: bytes) -> bool:
    return bool(header) and header[68:] != _APPLICATION_ID


def _connect(path: PathLike) -> sqlite3.Connection:
    uri = _uri(str(Path(path).absolute()))
    return sqlite3.connect(uri, timeout=lock.SECONDS_TO_WAIT, isolation_level=None, uri=True)


def _uri(name: str) -> str:
    """Quote the whole name. `Path.as_uri` makes a network path's server a host, which SQLite
    refuses."""
    return f"file:{quote(os.fsencode(name), safe='')}?vfs={lock.SQLITE_VFS}"


def _format_of(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _create(database: sqlite3.Connection) -> None:
    database.execute(f"PRAGMA application_id = {int.from_bytes(_APPLICATION_ID, 'big')}")
    database.execute("PRAGMA user_version = 1")
    database.execute("CREATE TABLE entries (key TEXT PRIMARY KEY, value BLOB, checksum INTEGER)")


def _check_same(stored: object, run: dict[str, Any], what: str) -> None:
    for key in (*run, "inputs"):
        found, wanted = stored.get(key) if isinstance(stored, dict) else None, run.get(key)
        if found != wanted:
            raise FormatError(f"{what} belongs to another run: {_difference(key, found, wanted)}")


def _difference(key: str, found: object, wanted: object) -> str:
    if key == "inputs":
        if found is None:
            return "it was begun without inputs; leave them out to resume it, or use another file"
        return "it was begun with other inputs; give the same to resume it, or use another file"
    if key == "task" and isinstance(found, str) and isinstance(wanted, str):
        if found == _UNNAMED and wanted.startswith(_NAMED):
            return "its task has no name; leave out task to resume it, or use another file"
        if found.startswith(_NAMED) and wanted == _UNNAMED:
            return f"give task={found.removeprefix(_NAMED)!r} to resume it, or use another file"
        found, wanted = found.removeprefix(_NAMED), wanted.removeprefix(_NAMED)
    return f"it has {key} {brief(found)}, not {brief(wanted)}"


def _checksum(key: str, data: bytes) -> int:
    return zlib.crc32(data, zlib.crc32(key.encode()))


@contextmanager
def _reporting(what: str) -> Iterator[None]:
    try:
        yield
    except CombgenError:
        raise
    except (sqlite3.Error, OSError, UnicodeDecodeError, OverflowError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        if isinstance(error, BlockingIOError) or "locked" in cause:
            cause = "another run is using it"
        raise FormatError(f"{what} cannot be used: {cause}") from error


def resumed(done: int, segments: int) -> str:
    return f"{done:,} of {segments:,} segment{'s' if segments != 1 else ''} came from the journal"
