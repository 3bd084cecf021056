"""Reading --before: pairs on the command line, or a file as for tsort."""

from __future__ import annotations

import os
import re
import reprlib
from collections.abc import Iterator
from itertools import chain, takewhile
from typing import NamedTuple

import combgen
from combgen import FormatError, ParameterError

_UNREADABLE = re.compile(r"\\x[89a-f][0-9a-f]|[\0-\x1f\x7f-\x9f]")  # the first is no UTF-8


class Words(NamedTuple):
    """Pairs as text. They are numbers if n is given, and else items."""

    labels: tuple[str, ...]  # as they first appear
    pairs: tuple[tuple[str, ...], ...]


def read_before(text: str) -> Words:
    if text == "-" or os.path.exists(text):
        pairs = list(_in_file(text))
        links = [pair for pair in pairs if pair[0] != pair[1]]  # a label twice only names it
    else:
        links = pairs = _in_text(text)
    return Words(tuple(dict.fromkeys(chain.from_iterable(pairs))), tuple(links))


def _in_text(text: str) -> list[tuple[str, ...]]:
    cells, sign = text.split(",") if text.strip() else [], "<" if "<" in text else "-"
    pairs = [tuple(word.strip() for word in cell.split(sign)) for cell in cells]
    is_like_a_path = sign == "-" and len(cells) == 1 and re.search(r"[/\\]|\.\w+$", text)
    if is_like_a_path or not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise ParameterError(
            f"--before must be pairs like 0-1,1-2 or 'a<b,b<c', or a file, and there is no file "
            f"{text[:200]!r}"
        )
    return pairs


def _in_file(path: str) -> Iterator[tuple[str, ...]]:
    name, is_empty = "stdin" if path == "-" else path, True
    for number, line in combgen.read_lines(path, raw=True):
        words = list(takewhile("#".__ne__, line.split()))
        where = f"line {number} of {name}"
        if any(map(_UNREADABLE.search, words)):
            raise FormatError(f"{where} is not text in UTF-8: save it as UTF-8")
        if len(words) % 2 or any(word.endswith((",", ";")) for word in words):
            raise FormatError(
                f"{where} must hold pairs of labels, with only spaces or tabs between them, "
                f"not {reprlib.repr(line)}"
            )
        is_empty = is_empty and not words
        yield from zip(words[::2], words[1::2], strict=True)
    if is_empty:
        raise FormatError(f"{name} holds no pairs")
