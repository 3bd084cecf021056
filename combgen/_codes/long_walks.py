"""Walks that a user has not asked for by name, as in counting: refused, or else made known."""

from __future__ import annotations

import sys
import time
from typing import Any

from combgen._cursor.walking import walkers
from combgen._cursor.walking.landmarks import until_object
from combgen._protocols import Object
from combgen._support.errors import ParameterError, brief

MOST_STEPS = 1 << 44  # days, at the best speed
QUIET = 2.0  # seconds


def walk(code: Any, purpose: str, at_least: int, steps: int = 1 << 62) -> Any:
    """Return a walk that has made so many steps, or all. The code has `at_least` objects."""
    if at_least > MOST_STEPS:
        raise ParameterError(
            f"{purpose} would have to walk {code}, which has {brief(at_least)} objects or more. "
            "Listing, pruning and split still work"
        )
    cursor, notice, size = code.walk(), _Notice(code, purpose), 1 << 12
    while cursor.steps < steps and cursor.advance(min(size, steps - cursor.steps)):
        size = max(size, cursor.steps >> 3)
        notice.after(cursor.steps)
    return cursor


def steps_to(code: Any, purpose: str, goal: Object) -> int:
    """Return the number of steps from the first object to another."""
    notice, steps = _Notice(code, purpose), 0
    for block in walkers.blocks(code, until_object(code, code.first, goal, False), 1 << 16, None):
        notice.after(steps := steps + len(block))
    return steps


class _Notice:
    def __init__(self, code: Any, purpose: str) -> None:
        self._code, self._purpose, self._began, self._due = code, purpose, time.monotonic(), QUIET

    def after(self, steps: int) -> None:
        if (elapsed := time.monotonic() - self._began) > self._due:
            self._due, doing = 4 * elapsed, f"{self._purpose} is walking {self._code}"
            print(f"{doing}: {steps:,} steps so far. Ctrl-C stops it.", file=sys.stderr)
