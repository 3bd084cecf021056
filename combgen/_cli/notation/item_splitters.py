"""The ways to split a line into items."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from combgen._cli.notation.item_writing import BARE, NONE
from combgen._support.errors import ObjectError, brief

Names = Mapping[str, str]  # the item that a word stands for

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_TOKENS = {
    (escapes, spaced): re.compile(rf"""{string}|'[^']*'|{word}|[^\s,;]""")
    for escapes, string in ((False, r'"(?:[^"]|"")*"'), (True, r'"(?:[^"\\]|\\.)*"'))
    for spaced, word in ((True, BARE), (False, rf"{BARE}(?:[^\S\t]+{BARE})*"))
}


class Cells(NamedTuple):
    """A row of CSV, perhaps in brackets."""

    delimiter: str
    brackets: str = ""

    @property
    def spaced(self) -> bool:
        return self.delimiter == " "

    def split(self, text: str, names: Names) -> Any:
        cells = filter(None, map(str.strip, self.rows([text])[0]))
        return tuple(names.get(cell, cell) for cell in cells)

    def rows(self, texts: list[str]) -> list[list[str]]:
        """Return the cells of many lines, as they stand."""
        with suppress(csv.Error):
            inner = map(self._inside, texts) if self.brackets else texts
            reader = csv.reader(inner, delimiter=self.delimiter, skipinitialspace=True, strict=True)
            if len(rows := list(reader)) == len(texts):
                return rows
        raise ObjectError('it has a stray "')

    def _inside(self, text: str) -> str:
        text = text.removesuffix(",")
        if text[:1] + text[-1:] != self.brackets or (self.brackets == "[]" and "\\" in text):
            raise ObjectError(f"{brief(text)} is no plain row in {self.brackets}")
        return text[1:-1]


class Brackets(NamedTuple):
    """Words in brackets, however deeply nested.

    >>> Brackets(spaced=False).split('[["a", b c], [null]],', {})
    (('a', 'b c'), (None,))
    """

    spaced: bool  # whether a space ends an item

    def split(self, text: str, names: Names) -> Any:
        stack: list[list[Any]] = [[]]
        closers, is_json = [], text.startswith("[")
        for token in _TOKENS[is_json, self.spaced].findall(text):
            if token in _CLOSERS:
                stack.append([])
                closers.append(_CLOSERS[token])
            elif closers and token == closers[-1]:
                closers.pop()
                group = tuple(stack.pop())
                stack[-1].append(group)
            elif token in ")]}\"'":
                raise ObjectError(f"it has a stray {token}")
            elif token == NONE or (token in ("null", "None") and (is_json or token not in names)):
                stack[-1].append(None)
            else:
                word = _unquoted(token, is_json) if token[0] in "\"'" else token
                stack[-1].append(names.get(word, word))
        if closers:
            raise ObjectError(f"it lacks a {closers[-1]}")
        (top,) = stack
        return top[0] if len(top) == 1 and not isinstance(top[0], str) else tuple(top)


class Letters:
    """Items of one character each, run together."""

    spaced = True

    def split(self, text: str, names: Names) -> Any:
        return tuple(text)


Splitter = Cells | Brackets | Letters


def splitters(texts: list[str]) -> list[Splitter]:
    """Return them all, the likeliest first: beside other separators, a space is in an item."""
    bare = re.sub(r'"[^"\n]*"', "", "\n".join(text.removesuffix(",") for text in texts))
    delimiters = [delimiter for delimiter in "\t,;" if delimiter in bare]
    others = [delimiter for delimiter in "\t,;" if delimiter not in bare]
    cells = [Cells(d, pair) for pair in ("[]", "{}", "()", "") for d in (*delimiters, " ", *others)]
    found: list[Splitter] = [*cells, Brackets(True), Brackets(False)]
    return [*sorted(found, key=lambda splitter: splitter.spaced == bool(delimiters)), Letters()]


def _unquoted(token: str, is_json: bool) -> str:
    if token[0] == "'":
        return token[1:-1]
    if is_json and "\\" in token:
        with suppress(ValueError):
            return str(json.loads(token))
    return token[1:-1].replace('""', '"')
