"""The outcome of a check, and how its faults are worded."""

from __future__ import annotations

from typing import Literal

import attrs
import numpy as np

from combgen._codes.code import Code
from combgen._errors import ObjectError
from combgen._protocols import Array
from combgen._whole.fingerprint import PRIME


@attrs.frozen(kw_only=True)
class Report:
    """What `verify` found. It is true if the code is right."""

    subject: str
    method: Literal["exact", "fingerprint"]
    count: int  # objects visited; up to the problem, if there is one
    problem: str | None = None

    @property
    def ok(self) -> bool:
        return self.problem is None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        if self.problem:
            return f"FAILED: {self.subject}: {self.problem} ({self.method} check)"
        how = "exact" if self.method == "exact" else f"fingerprint; it errs at most 3 in {PRIME:,}"
        objects = f"{self.count:,} object{'s' if self.count != 1 else ''}"
        return f"OK: {self.subject}: {objects}, each once, every step legal.\nCheck: {how}."


def first_fault(code: Code, rows: Array) -> tuple[int, str] | None:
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
    return i, f"{code._show(tuple(rows[i - 1].tolist()))} to {code._show(obj)} is not a legal step"
