"""A listing that is one JSON array, however that is spread over lines."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, dropwhile, islice

from combgen._support.errors import FormatError
from combgen._support.lines import LONGEST_LINE
from combgen._verify.listing import Line

_OPENING = re.compile(r'\s*\[\s*(?=[\["])')
_COMMA = re.compile(r"\s*,?\s*")
_DECODER = json.JSONDecoder()


def one_to_a_line(
    lines: Iterator[Line], read: Callable[[str], object] = lambda text: None
) -> Iterator[Line]:
    """Give each element of an array its own line. Any other lines stay as they are.

    If objects are nested, `read` tells whether a file's only line is one, and returns None if not.
    """
    head = list(islice(lines, 8))
    filled = [text.strip() for _, text in head if text.strip()]
    lines, text = chain(head, lines), "\n".join(filled)
    if re.match(r'\{\n"[^"]*"\s*:', text):
        raise FormatError("it holds a JSON object: give just the array of the listing")
    with suppress(ValueError, RecursionError):
        if filled and json.loads(filled[0]) and (filled[1:] or read(text) is not None):
            return lines  # JSON Lines
    return (
        _elements(dropwhile(lambda x: not x[1].strip(), lines)) if _OPENING.match(text) else lines
    )


def _elements(lines: Iterator[Line]) -> Iterator[Line]:
    """From the first thing on that is no element, such as the last bracket, yield lines."""
    block = list(islice(lines, 4096))
    text, row, found = "\n".join(text for _, text in block), 0, 0
    start, at = 0, _OPENING.match(text).end()  # type: ignore[union-attr]
    while True:
        try:
            value, end = _DECODER.raw_decode(text, at)
        except (ValueError, RecursionError):
            if len(text) - at > LONGEST_LINE or not (more := list(islice(lines, 4096))):
                break
            block, row = block[row:] + more, 0
            text = "\n".join([text[start:], *(text for _, text in more)])
            start, at = 0, _COMMA.match(text, at - start).end()  # type: ignore[union-attr]
            continue
        row += text.count("\n", start, at)
        yield block[row][0], value if isinstance(value, str) else _as_line(value, text[at:end])
        start, at, found = at, _COMMA.match(text, end).end(), found + 1  # type: ignore[union-attr]
    rest = text[at:].split("\n") if found else text.split("\n")
    numbers = [number for number, _ in block[len(block) - len(rest) :]]
    yield from (line for line in zip(numbers, rest, strict=True) if line[1].strip())
    yield from lines


def _as_line(value: object, text: str) -> str:
    return json.dumps(value, ensure_ascii=False) if "\n" in text else text
