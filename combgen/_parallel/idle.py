"""The workers that wait for another run, and whether the caller is still as they know it.

Taking one out of a deque is atomic, so threads need no lock, and a fork can inherit none.
"""

from __future__ import annotations

import atexit
import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from combgen._parallel import modules, worker_main
from combgen._parallel.digests import digest
from combgen._parallel.process import Process, dismiss
from combgen._registry import families

SECONDS_TO_WAIT = 300.0  # after which an idle worker ends


class Setting:
    """What a worker that started now would have from the caller."""

    def __init__(self) -> None:
        self._specs = modules.specs()
        self._facts = [
            (sys.executable, sys.path[:], dict(os.environ), worker_main.heritage()),
            [_identity(file) for file in (".", 1, 2)],
            [getattr(os, name)(*args) for name, *args in _QUERIES if hasattr(os, name)],
            [(cls, digest(cls)) for cls in families._registered.copy().values()],
            list(_distributions()),
        ]

    def follows(self, earlier: Setting) -> bool:
        """Tell whether nothing has changed, but for more modules being imported."""
        return self._facts == earlier._facts and all(
            self._specs.get(name) is spec for name, spec in earlier._specs.items()
        )


_QUERIES: list[tuple[Any, ...]] = [("geteuid",), ("getegid",), ("sched_getaffinity", 0)]
_waiting: deque[tuple[Process, Setting]] = deque()


def keep(processes: Iterable[Process], setting: Setting) -> None:
    _waiting.extend((process, setting) for process in processes)


def take(most: int, setting: Setting) -> Iterator[Process]:
    """Yield workers that suit the setting, the latest first, and end those that do not."""
    outdated = []
    for process, earlier in _drained():
        if not setting.follows(earlier):
            outdated.append(process)
        elif most:
            most -= 1
            yield process
        else:
            _waiting.appendleft((process, earlier))
    dismiss(outdated)


@atexit.register
def dismiss_all() -> None:
    dismiss([process for process, _ in _drained()])


def _drained() -> list[tuple[Process, Setting]]:
    taken = []
    with suppress(IndexError):
        while True:
            taken.append(_waiting.pop())
    return taken


def _identity(file: str | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _distributions() -> Iterator[tuple[str, tuple[int, ...]]]:
    for folder in sys.path:
        with suppress(OSError, TypeError, ValueError):
            for name in os.listdir(folder or "."):
                if name.endswith((".dist-info", ".egg-info")):
                    yield name, modules.stamp(os.path.join(folder, name, "entry_points.txt"))


def _disown() -> None:
    for process, _ in _drained():
        process.disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown)
