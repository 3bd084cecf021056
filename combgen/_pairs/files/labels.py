"""Turning cells into labels."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from fractions import Fraction
from reprlib import repr as brief

from combgen._pairs.files.source import Source

NUMBER = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][+-]?[0-9]{1,3})?")

# Whole numbers as programs print them. 0e12 and +1 are no such thing, and may well be names.
_WHOLE = re.compile(r"(?!-0*$)-?[0-9]{1,30}(\.0+|(\.[0-9]{1,30})?[eE]\+[0-9]{2})?")
_PADDED = re.compile(r"-?0[0-9][.0-9]*")
_STRAY_BYTE = re.compile(r"\\x[89a-f][0-9a-f]")  # as `read_lines` shows it
_BEYOND_ASCII = re.compile(rf"({_STRAY_BYTE.pattern}|[^\0-\x7f])+")


def label(cell: str) -> Hashable:
    """Return a whole number as an int, and anything else as text."""
    if cell.isascii() and cell.isdigit() and len(cell) <= 30:
        return int(cell)
    if _WHOLE.fullmatch(cell) and Fraction(cell).denominator == 1:
        return int(Fraction(cell))
    return cell


def label_all(source: Source, cells: Iterable[str]) -> dict[str, Hashable]:
    """Return each cell's label, unless two spellings may or may not be one vertex."""
    labels = {cell: label(cell) for cell in cells}
    spellings: dict[Hashable, str] = {}
    for cell, value in labels.items():
        other = spellings.setdefault(value, cell)
        if _PADDED.fullmatch(cell):
            source.spellings[value] = cell
        if other != cell and (_PADDED.fullmatch(cell) or _PADDED.fullmatch(other)):
            raise source.error(
                f"the labels {other} and {cell} could be one vertex or two; write them alike, "
                "or put a letter before one"
            )
    decoded = {_BEYOND_ASCII.sub("\0", c): c for c in labels if not _STRAY_BYTE.search(c)}
    for cell in filter(_STRAY_BYTE.search, labels if source.undecoded else ()):
        if twin := decoded.get(_BEYOND_ASCII.sub("\0", cell)):
            raise source.error(
                f"it mixes encodings, so {brief(twin)} may stand in two spellings; save it as UTF-8"
            )
    return labels


def is_numbering(cells: Iterable[str]) -> bool:
    """Tell whether the cells count up from 0 or from 1."""
    values = list(map(label, cells))
    return any(values == list(range(first, first + len(values))) for first in (0, 1))
