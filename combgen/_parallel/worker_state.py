"""What could make a used worker differ from a new one, as the worker sees it."""

from __future__ import annotations

import decimal
import os
import random
import sys
import threading
import time
from typing import Any

import numpy as np
import psutil

from combgen._parallel import modules
from combgen._parallel.digests import digest, unpickled_jitted
from combgen._registry import families


class Sources:
    """The files of the loaded modules, as they were when they were imported."""

    def __init__(self) -> None:
        self._stamps: dict[str, tuple[int, ...]] = {}
        self._looked = time.time_ns()

    def unchanged(self) -> bool:
        """Look again. One that was imported since the last look must be older than that."""
        since, self._looked = self._looked, time.time_ns()
        for path in {spec.origin for spec in modules.specs().values() if spec.origin}:
            stamp = modules.stamp(path)
            if path not in self._stamps and stamp[0] < since:
                self._stamps[path] = stamp
            if self._stamps.get(path) != stamp:
                return False
        return True


class State:
    """What a task may leave behind for the next, as it was before the first."""

    def __init__(self) -> None:
        self._jitted = unpickled_jitted()
        self._before = self._now()

    def unchanged(self) -> bool:
        try:
            return self._now() == self._before and not psutil.Process().children()
        except (OSError, psutil.Error):
            return False

    def _now(self) -> list[Any]:
        own = {name: _globals(name) for name in modules.specs() if not modules.is_library(name)}
        return [
            (os.stat(".").st_ino, dict(os.environ), sys.path[:], sys.argv[:]),
            (sys.stdout, sys.stderr, sys.getrecursionlimit(), np.geterr()),
            (decimal.getcontext().prec, decimal.getcontext().rounding),
            threading.active_count(),
            dict(families._registered),
            digest((self._jitted, own)),
        ]


def open_files() -> int:
    if sys.platform == "win32":
        return psutil.Process().num_handles()
    return psutil.Process().num_fds()


def _globals(module: str) -> dict[str, object]:
    return {name: each for name, each in vars(sys.modules[module]).items() if name[:2] != "__"}


def reseed() -> None:
    """Make the global random generators as unpredictable as a new process has them."""
    random.seed()
    if "numpy.random" in sys.modules:
        np.random.seed()
    if numba := sys.modules.get("numba._helperlib"):
        for state in (numba.rnd_get_py_state_ptr(), numba.rnd_get_np_state_ptr()):
            numba.rnd_seed(state, os.urandom(2496))  # all 624 words of a Mersenne Twister
