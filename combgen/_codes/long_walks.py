"""Walks that a user has not asked for by name, as in counting: refused, or else made known."""

from __future__ import annotations

import sys
import time
from typing import Any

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
    cursor, began, due, size = code.walk(), time.monotonic(), QUIET, 1 << 12
    while cursor.steps < steps and cursor.advance(min(size, steps - cursor.steps)):
        size = max(size, cursor.steps >> 3)
        if (elapsed := time.monotonic() - began) > due:
            due, done = 4 * elapsed, f"{cursor.steps:,} steps so far"
            print(f"{purpose} is walking {code}: {done}. Ctrl-C stops it.", file=sys.stderr)
    return cursor
