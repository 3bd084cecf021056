"""A listing of objects in numbers, read strictly in the notation that its first lines have."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from combgen._cli.notation.detection import detect, needs_options
from combgen._cli.notation.headings import (
    ends_in_count,
    is_heading,
    is_rule,
    is_worded_count,
    kinds,
    typical_row,
)
from combgen._cli.notation.layouts import Layout, Row
from combgen._cli.notation.spellings import (
    Options,
    Own,
    Positions,
    Spelling,
    Unpadded,
    plainest,
    spellings,
)
from combgen._codes.code import Code
from combgen._codes.subsets import SubsetCode
from combgen._protocols import Array, Object
from combgen._support.errors import FormatError, ObjectError, brief
from combgen._support.text import is_compact
from combgen._verify.listing import SAMPLE, Line, Listing, first_lines

_GAP = r"[ \t,;]"
_TO_SPACES = bytes.maketrans(b",;", b"  ")


class IndexListing(Listing):
    """Anyone's listing, with whatever stands above, beside and below its objects."""

    spelling: Spelling

    def __init__(
        self, code: Code, lines: Iterator[Line], options: Options, column: int | None = None
    ) -> None:
        super().__init__(plainest(code, options), _without_trimmings(code, lines))
        self._options, self._layout, self._typical = options, Layout(), Row("")
        self._sample: list[str] = []
        self._footer: Line | None = None  # its first line
        if sample := first_lines(self.lines):
            found = detect(code, sample, options, column)
            self.spelling, self._layout, self._sample = found.spelling, found.layout, found.texts
            self.headings, self._typical = sample[: found.headings], typical_row(found.rows)
            self.lines = chain(sample[found.headings :], self.lines)
            if found.flows:
                self.lines = ((n, piece) for n, text in self.lines for piece in self._pieces(text))
        skip, numbers_follow = self._layout
        remarks = [
            f"the objects begin in column {skip + 1}" if skip else None,
            "the numbers after an object are passed over" if numbers_follow else None,
            self.spelling.remark,
        ]
        if remark := "; ".join(filter(None, remarks)):
            self.notes.append(remark)

    def skim(self, texts: list[str]) -> Array | None:
        spelling, width = self.spelling, self.code.width
        is_plain = type(spelling) is Own and type(self.code).format is Code.format
        if not (width and (is_plain or type(spelling) is Spelling)):
            return None
        lead = rf"(?m)^(?:[0-9]+[.:)]?{_GAP}+){{{self._layout.skip}}}"
        block, compact = "\n".join(texts), is_compact(spelling.alphabet)
        found = re.findall(rf"{lead}([0-9]{{{width}}})$", block) if compact else []
        if len(found) != len(texts):
            entry = "[0-9]" if compact else "[0-9]{1,18}"
            apart = rf"{lead}[\[{{(]?((?:{entry}{_GAP}+){{{width - 1}}}{entry})[\]}})]?,?$"
            if len(found := re.findall(apart, block)) != len(texts):
                return None
        data = " ".join(found).encode()
        rows: Array
        if compact:
            rows = np.frombuffer(data.translate(None, b" \t,;"), np.int8) - ord("0")
        else:
            rows = np.fromstring(data.translate(_TO_SPACES), np.int64, sep=" ")
        rows = rows.reshape(len(texts), width) - spelling.least
        if rows.min() < 0 or rows.max() >= self.code.alphabet:
            return None
        rows = np.sort(rows) if isinstance(self.code, SubsetCode) else rows
        return rows.astype(self.code.dtype)

    def member(self, lines: list[Line], i: int) -> Object | None:
        try:
            return self.spelling.read(self._cut(lines[i][1]))
        except ObjectError:
            if self._reconsider([text for _, text in lines[i : i + SAMPLE]]):
                return self.member(lines, i)
            if self._is_row(lines[i][1]):
                raise
            below = list(islice(chain(lines[i + 1 :], self.lines), SAMPLE))
            others = [text for _, text in below if not self._is_row(text)]
            if not self._is_prose(lines[i][1]):
                if all(map(self._is_prose, others)):
                    raise  # a slip; a sign of another notation would come again
            elif len(others) == len(below) < SAMPLE and all(map(self._is_prose, others)):
                self._pass_over(lines[i])
                return None
            raise self._not_understood(lines[i]) from None

    def surplus(self) -> Iterator[tuple[Line, Object]]:
        for line in self.lines:
            text, row = line[1], Row(line[1])
            obj, is_unlike = self._object_in(text), kinds(row) != kinds(self._typical)
            is_prose = self._is_prose(text)
            if obj is not None and self._starts_like_a_row(row) and not (is_unlike and is_prose):
                yield line, obj
            elif (obj is None and is_prose) or (is_unlike and ends_in_count(self.code, row)):
                self._pass_over(line)
            else:
                raise self._not_understood(line)

    def doubt_the_missing(self) -> None:
        for line in filter(None, [*self.headings[-1:], self._footer]):
            row = Row(line[1])
            is_labelled = self._layout.skip and self._starts_like_a_row(row) and not all(kinds(row))
            is_sign = row.words and not any(map(str.isalnum, row.raw))
            # The empty set has many names.
            is_name = isinstance(self.spelling, Positions) and len(row.words) <= 2
            if is_labelled or is_sign or is_name:
                raise self._not_understood(line)

    def _cut(self, text: str) -> str:
        return self._layout.cut(Row(text), self.spelling)

    def _object_in(self, text: str) -> Object | None:
        return self.spelling.try_read(self._cut(text))

    def _pieces(self, text: str) -> list[str]:
        """Return the objects on a line that has several. A footer stays whole."""
        pieces = Row(text).pieces()
        is_footer = (
            pieces and self._object_in(pieces[0]) is None and is_heading(self.code, Row(text))
        )
        return [text] if is_footer else pieces

    def _starts_like_a_row(self, row: Row) -> bool:
        skip = self._layout.skip
        return kinds(row)[:skip] == kinds(self._typical)[:skip]

    def _is_row(self, text: str) -> bool:
        """Tell whether a line has numbers where the objects stand, be they right or wrong."""
        numeric = kinds(Row(self._cut(text)))
        if numeric and all(numeric):
            return self._starts_like_a_row(Row(text))
        return self._object_in(text) is not None

    def _is_prose(self, text: str) -> bool:
        return is_heading(self.code, Row(text), self._typical)

    def _pass_over(self, line: Line) -> None:
        if not self._footer:
            self._footer = line
            self.notes.append(f"a footer is passed over, from line {line[0]}: {brief(line[1])}")

    def _not_understood(self, line: Line) -> FormatError:
        return FormatError(
            f"line {line[0]}: {brief(line[1])} is not understood. If it is an object, write it as "
            "the others are; if not, put a # before it"
        )

    def _reconsider(self, texts: list[str]) -> bool:
        """Change to a spelling that fits these lines and the first, if there is one.

        The first lines may lack the largest element, or any object that begins with 0.
        """
        if not self._is_row(texts[0]):
            return False
        current = self.spelling
        texts = [
            *map(self._cut, filter(self._is_row, texts)),
            *filter(current.try_read, self._sample),
        ]
        for other in spellings(self.code):
            twin = type(other) is type(current) or isinstance(other, Unpadded)
            if twin and all(other.try_read(text) is not None for text in texts):
                if not other.serves(self._options):
                    raise needs_options(other, self._options)
                self.spelling = other
                return other != current
        return False


def _without_trimmings(code: Code, lines: Iterator[Line]) -> Iterator[Line]:
    """Leave out rules, and a last line such as "Total: 10", which may look like an object."""
    before = last = None
    for line in lines:
        if line[1][:1].isalnum() or not is_rule(line[1]):
            if last:
                yield last
            before, last = last, line
    if last and not (before and is_worded_count(code, Row(last[1]), Row(before[1]))):
        yield last
