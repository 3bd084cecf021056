"""Telling the tasks of a run to stop, wherever they are.

Threads see a flag. Other processes, whoever started them and however, see a file. It exists
only after a stop, so a worker on another machine can miss the signal, but never sees a false one.
"""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future
from contextlib import suppress
from time import monotonic
from typing import Any, TypeVar

from combgen._segments.segment import Segment, with_check

_SECONDS_BETWEEN_POLLS = 0.02  # for the file: a poll can cost more than a block

_T = TypeVar("_T")
_flagged: set[str] = set()
_task = threading.local()  # `check` is that of the task which this thread runs


class Stopped(BaseException):
    """The run is over. Like KeyboardInterrupt, it passes `except Exception`."""


def new_signal() -> str:
    """Return a name for one run's signal, which is also the path of its file."""
    try:
        folder = tempfile.gettempdir()
    except FileNotFoundError:  # nowhere to write, so only the flag will work
        folder = ""
    return os.path.join(folder, f"combgen-stop-{os.urandom(16).hex()}")


def flag(signal: str) -> None:
    """Stop the run's tasks in this process."""
    _flagged.add(signal)


def send(signal: str, futures: Collection[Future[Any]]) -> None:
    """Stop the run's tasks on this machine. The file goes when the last of them has ended."""
    flag(signal)
    left = set(futures)

    def ended(future: Future[Any]) -> None:
        left.discard(future)
        if not left:
            with suppress(OSError):
                os.remove(signal)

    if left:
        with suppress(OSError), open(signal, "x"):
            pass
    for future in futures:
        future.add_done_callback(ended)


def stoppable(signal: str, task: Callable[[Any], _T], item: Any) -> _T:
    """Run a task unless its run has stopped. A segment looks again before each block."""
    next_poll, under_way = 0.0, True

    def check() -> None:
        nonlocal next_poll
        if not under_way:  # the task has kept its segment, or returned it
            return
        if (now := monotonic()) >= next_poll:
            next_poll = now + _SECONDS_BETWEEN_POLLS
            if os.path.exists(signal):
                flag(signal)
        if signal in _flagged:
            raise Stopped

    outer, _task.check = getattr(_task, "check", None), check
    try:
        check()
        return task(with_check(item, check) if isinstance(item, Segment) else item)
    finally:
        under_way, _task.check = False, outer


def check() -> None:
    """In a long task that reads no segment: raise if its run has stopped."""
    if own := getattr(_task, "check", None):
        own()
