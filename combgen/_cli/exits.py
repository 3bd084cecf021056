"""How a command ends. Exit status: 0 done, 1 a check failed, 2 bad usage, input or output."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

from combgen._support.errors import CombgenError
from combgen._support.files import ReaderGone

CHECK_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


@contextmanager
def on_error() -> Iterator[None]:
    """Turn an error that is not a bug into one line and an exit status."""
    try:
        yield
        sys.stdout.flush()
    except ReaderGone:  # it has seen enough
        sys.exit(0)
    except KeyboardInterrupt:
        _stop("Interrupted.", INTERRUPTED)
    except CombgenError as error:
        _stop(f"Error: {error}", BAD_INPUT)
    except MemoryError:
        _stop("Error: out of memory", BAD_INPUT)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        _stop(f"Error: {where}{_cause(error)}", BAD_INPUT)


def conclude(report: object, ok: bool) -> None:
    """Print the outcome of a check. A failure sets the status even if it cannot be printed."""
    try:
        with on_error():
            click.echo(report)
    finally:
        if not ok:
            sys.exit(CHECK_FAILED)


def _cause(error: OSError) -> str:
    if (
        sys.platform == "win32"
        and error.errno == errno.EACCES
        and os.path.isdir(error.filename or "")
    ):
        return os.strerror(errno.EISDIR)
    return error.strerror or str(error)


def _stop(message: str, status: int) -> NoReturn:
    click.echo(message, err=True)
    with suppress(OSError):
        sys.stdout.flush()
    sys.exit(status)
