"""Where on a line the object stands."""

from __future__ import annotations

import re
from typing import NamedTuple

from combgen._cli.notation.spellings import Own, Spelling
from combgen._support.text import is_compact

_INSIDE = r"[^()\[\]{}]*"
_COLUMN = re.compile(
    rf"\({_INSIDE}\)|\[{_INSIDE}\]|\{{{_INSIDE}\}}|[^\s,;:=|&\"'`*<>⟨⟩()\[\]{{}}]+"
)
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")
_PLAIN_GAP = re.compile(r"[\s,;\"']+")
_FULL_WIDTH = {0xFEE0 + plain: plain for plain in range(0x21, 0x7F)}
_SYNONYMS = [
    (re.compile(r"\bnp\.\w+\(([0-9.]+)\)"), r"\1"),
    (re.compile(r"\b(?:frozen)?set\(\)|∅"), "{}"),
    (re.compile(r"\bfrozenset\b|\barray\b"), ""),
    (re.compile(r"\btrue\b", re.I), "1"),
    (re.compile(r"\bfalse\b", re.I), "0"),
]


def is_number(word: str) -> bool:
    return word.isdigit() or bool(_NUMBER.fullmatch(word))


class Row:
    """A line in columns. A column is a word, or whatever one pair of brackets holds."""

    def __init__(self, text: str) -> None:
        self.raw = text
        if not text.isascii():
            text = text.translate(_FULL_WIDTH)
        if re.search("[a-zA-Z∅]", text):
            for pattern, meaning in _SYNONYMS:
                text = pattern.sub(meaning, text)
        self._text, self._matches = text, list(_COLUMN.finditer(text))
        self.words = [match[0] for match in self._matches]

    def between(self, start: int, stop: int) -> str:
        """Return the text of some columns, with a table's bars as spaces."""
        if not (matches := self._matches[start:stop]):
            return ""
        return re.sub("[|&]", " ", self._text[matches[0].start() : matches[-1].end()])

    def gap(self, column: int) -> str:
        """Return what separates a column from the one before."""
        return self._text[self._matches[column - 1].end() : self._matches[column].start()]

    def goes_on(self, column: int) -> bool:
        """Tell whether a column is a number, with nothing to set it off from the one before."""
        if not 0 < column < len(self.words):
            return False
        return is_number(self.words[column]) and bool(_PLAIN_GAP.fullmatch(self.gap(column)))

    def pieces(self) -> list[str]:
        """Return the objects of a line that holds several, perhaps as one list."""
        if len(self.words) == 1 and self.words[0].startswith(("(", "[", "{")):
            return Row(self.words[0][1:-1]).words
        return self.words


class Layout(NamedTuple):
    """The object comes after `skip` columns, and the rest of the line is a remark."""

    skip: int = 0
    numbers_follow: bool = False  # otherwise a number after the object is an entry too many

    def cut(self, row: Row, spelling: Spelling) -> str:
        """Return the text of the object."""
        if isinstance(spelling, Own) and not self.skip and spelling.try_read(row.raw) is not None:
            return row.raw
        stop = max(self.stop(row, spelling), self.skip + 1)
        while not self.numbers_follow and row.goes_on(stop):
            stop += 1
        return row.between(self.skip, stop)

    def stop(self, row: Row, spelling: Spelling) -> int:
        """Return the column after the object."""
        word, following = [*row.words[self.skip : self.skip + 2], "", ""][:2]
        if spelling.spread is None or word.startswith(("(", "[", "{")):
            return self.skip + 1
        is_run = len(word) > 1 and word.isalnum()
        if is_run and (is_compact(spelling.alphabet) or not is_number(following)):
            return self.skip + 1
        return self.skip + spelling.spread
