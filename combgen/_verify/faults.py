"""Finding and wording the first fault in a block of objects."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.errors import ObjectError


def first_fault(
    code: Code, rows: Array, show: Callable[[Object], str] | None = None
) -> tuple[int, str] | None:
    """Find the first row that is no member, or no legal step from the row before."""
    stop = len(rows)
    if rows.min(initial=0) < 0 or rows.max(initial=0) >= max(code.alphabet, 1):
        stop = int(((rows < 0) | (rows >= code.alphabet)).any(axis=1).argmax())
    good = np.append(code.screen(rows[:stop]) if stop else [], False)
    i = int(good.argmin())
    if i == len(rows):
        return None
    try:
        obj = code.coerce(rows[i])
    except ObjectError as error:
        return i, str(error)
    show = show or code._show
    return i, f"{show(tuple(rows[i - 1].tolist()))} to {show(obj)} is not a legal step"
