"""What entries.pxd declares, for when nothing is compiled."""

from __future__ import annotations

from typing import Any

from combgen._cursor.stepping.kinds import BY_NUMBER

OTHER = 0  # the kind of a change that only its family can apply


class Entries:
    """A `kinds.Entries` whose range from `low` to `high` widens to take in what is written."""

    values: memoryview
    hints: Any
    width: int
    alphabet: int
    low: int
    high: int

    def __getitem__(self, i: int) -> int:
        return self.values[i]

    def __setitem__(self, i: int, entry: int) -> None:
        self.values[i] = entry
        if i < self.low:
            self.low = i
        if i >= self.high:
            self.high = i + 1


def apply(kind: int, x: Entries, parts: list[int]) -> bool:
    return BY_NUMBER[kind].apply(x, *parts)


def invert(kind: int, parts: list[int]) -> None:
    if inverse := BY_NUMBER[kind].inverse:
        parts[:] = inverse(*parts)
