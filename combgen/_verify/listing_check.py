"""Checking anyone's listing of a family's objects."""

from __future__ import annotations

from itertools import islice

import numpy as np

from combgen._protocols import Array
from combgen._support.arrays import rows_per_block
from combgen._support.errors import brief
from combgen._verify.faults import first_fault
from combgen._verify.listing import Line, Listing
from combgen._verify.report import Report
from combgen._verify.seen import Seen


def verify_listing(listing: Listing, *, closed: bool) -> Report:
    """Check that a listing holds each object once, in any order of legal steps.

    If `closed`, one more step must lead from the last to the first. The first may stand
    again at the end.
    """
    checker = _Checker(listing)
    problem = None
    while not problem and (block := list(islice(listing.lines, checker.room()))):
        problem = checker.take(block)
    problem = problem or checker.finish(closed)
    subject = f"the listing of {listing.code}"
    return Report(subject=subject, method="exact", count=checker.count, problem=problem)


class _Checker:
    def __init__(self, listing: Listing) -> None:
        code = listing.code
        self._listing, self._code, self._seen = listing, code, Seen(code)
        self._first = self._last = np.empty((0, code.width), code.dtype)
        self._line = 0  # that of the last object
        self.count = 0 if code.width else 1  # the empty object is a blank line

    def room(self) -> int:
        return min(rows_per_block(self._code.width), self._code.count - self.count)

    def take(self, block: list[Line]) -> str | None:
        """Check some more lines. Each test looks only above the last one's fault."""
        code = self._code
        rows, why = self._listing.skim([text for _, text in block]), None
        if rows is None or self._fault(rows):
            rows, why = self._listing.read(block)
            if fault := self._fault(rows):
                rows, why = rows[: fault[0] - len(self._last)], fault[1]
        if len(rows) and (repeat := self._seen.add(code.keys(rows))) is not None:
            shown = self._listing.spelling.show(tuple(rows[repeat].tolist()))
            rows, why = rows[:repeat], f"{shown} is repeated"
            why += f", after {self.count + repeat:,} of {brief(code.count)} objects"
        self._first = self._first if self.count else rows[:1]
        self.count += len(rows)
        if why:
            return f"line {block[len(rows)][0]}: {why}"
        if len(rows):
            self._last, self._line = rows[-1:], block[len(rows) - 1][0]
        return None

    def finish(self, closed: bool) -> str | None:
        code, listing = self._code, self._listing
        if not self.count:
            return "it holds no objects"
        if self.count < code.count:
            found = f"{self.count:,} of {brief(code.count)} objects"
            problem = f"line {self._line}: it ends after {found}; the others are missing"
            if self.count + 1 == code.count:
                listing.doubt_the_missing()
                for number, text in listing.headings[-1:]:
                    problem += f". Line {number}, {brief(text)}, was taken for a heading"
            return problem
        first = code.coerce(self._first[0]) if code.width else ()
        for i, ((number, text), obj) in enumerate(listing.surplus()):
            if i or obj != first:
                return f"line {number}: {brief(text)} comes after all {code.count:,} objects"
        if closed and (fault := self._fault(self._first)):
            return f"line {self._line}: the cycle does not close: {fault[1]}"
        return None

    def _fault(self, rows: Array) -> tuple[int, str] | None:
        return first_fault(self._code, np.vstack((self._last, rows)), self._listing.spelling.show)
