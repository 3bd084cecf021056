"""The outcome of a check."""

from __future__ import annotations

from typing import Any, Literal

import attrs

from combgen._parallel.journals.journal import resumed
from combgen._support.pickles import PICKLE_FORMAT, check_format, loader

PRIME = 2**31 - 1  # a fingerprint's modulus, which sets the odds that a report states


@attrs.frozen(kw_only=True, getstate_setstate=False)
class Report:
    """What `verify` found. It is true if the code is right, and prints as a verdict.

    Attributes:
        subject: What was checked, such as "brgc(n=3)".
        method: Whether every object was recorded, or only a checksum of them.
        count: The objects visited; up to the problem, if there is one.
        problem: The first fault found, or None.
        segments: The number of pieces that the code was cut into. `==` ignores it.
        from_journal: How many of those an earlier run had walked. `==` ignores it.
    """

    subject: str
    method: Literal["exact", "fingerprint"]
    count: int
    problem: str | None = None
    segments: int = attrs.field(default=0, eq=False)
    from_journal: int = attrs.field(default=0, eq=False)

    @property
    def ok(self) -> bool:
        """Whether no fault was found."""
        return self.problem is None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        if not self.from_journal:
            return self._verdict()
        rest = "; this run walked none" if self.from_journal == self.segments else ""
        return f"{self._verdict()}\nResumed: {resumed(self.from_journal, self.segments)}{rest}."

    def __reduce__(self) -> tuple[Any, ...]:
        return load_report, (PICKLE_FORMAT, attrs.asdict(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Read a pickle that names the class itself. A field that it lacks gets its default."""
        Report.__init__(self, **state)

    def _verdict(self) -> str:
        if self.problem:
            return f"FAILED: {self.subject}: {self.problem} ({self.method} check)"
        how = "exact" if self.method == "exact" else f"fingerprint; it errs at most 3 in {PRIME:,}"
        objects = f"{self.count:,} object{'s' if self.count != 1 else ''}"
        return f"OK: {self.subject}: {objects}, each once, every step legal.\nCheck: {how}."


@loader
def load_report(version: int, fields: dict[str, Any]) -> Report:
    check_format(version, PICKLE_FORMAT, "the pickled report")
    return Report(**fields)
