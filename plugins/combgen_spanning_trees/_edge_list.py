"""Reading a graph from a file with one edge a line."""

from __future__ import annotations

import csv
import re
import reprlib
import unicodedata
from collections.abc import Hashable
from fractions import Fraction
from itertools import islice

import combgen
from combgen import FormatError
from combgen_spanning_trees._edges import MOST_EDGES, Edges

Row = list[str]

_MOST_TITLES = 20
_NUMBER = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][+-]?[0-9]{1,2})?")
_MISSING = re.compile(r"|NaN|nan|-?inf|-?Infinity|n/a|N/A|#N/A|#[A-Z/0]+[!?]")
# Brackets round a pair, the attributes that networkx writes, and the semicolon of DOT.
_DECORATION = re.compile(r"\s\{[^{}]*\}$|^[(\[](?=[^()\[\]]*[)\]],?$)|[)\]],?$|;$")
_END = re.compile(r"source|target|from|to|src|dst|head|tail|(node|vertex)[ _]?[12ab]", re.I)


def read_edges(path: str) -> Edges:
    """Read two labels a line. Titles, weights and attributes are passed over.

    The labels are the first two cells, unless a heading names the columns of the ends.
    """
    # A longer file is cut where it is still too long, for `as_edges` to refuse.
    lines = list(islice(combgen.read_lines(path), MOST_EDGES + _MOST_TITLES + 1))
    numbers, rows = [number for number, _ in lines], [_cells(text) for _, text in lines]
    titles = _count_titles(rows)
    ends = _named_ends(rows[titles - 1]) if titles else []
    numbers, rows = numbers[titles:], rows[titles:]
    if not rows:
        raise FormatError(f"{path} holds no edges: each line should be two labels")
    used = ends or sorted({i for row in rows for i, cell in enumerate(row) if cell})
    rows = [[row[i] if i < len(row) else "" for i in used] for row in rows]
    weighted = [all(row[2:]) for row in rows]
    for number, row, has_weights in zip(numbers, rows, weighted, strict=True):
        if not _is_edge(row) or has_weights != weighted[0]:
            found = reprlib.repr([cell for cell in row if cell])
            raise FormatError(
                f"{path}, line {number}: expected two labels, with numbers after them on all "
                f"lines or on none, not {found}"
            )
    if len(rows) > 2 and _all_numbered(rows[1:]) and not _all_numbered(rows[:1]):
        raise FormatError(
            f"{path}, line {numbers[0]}: only this line has a label that is no number; "
            "if it is a title, start it with #, and if an edge, move it down"
        )
    return tuple((_label(row[0]), _label(row[1])) for row in rows)


def _cells(text: str) -> Row:
    text = unicodedata.normalize("NFKC", text)
    text = _DECORATION.sub("", text) if text[0] in "([" or text[-1] in "};" else text
    unquoted = re.sub('"[^"]*"', "", text)
    delimiter = next((mark for mark in "\t;," if mark in unquoted), " ")
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [text]
    if len(cells) > 2 and cells[1] in ("-", "--"):
        del cells[1]
    return [cell.strip() for cell in cells]


def _count_titles(rows: list[Row]) -> int:
    """A title shares no label with the lines below, so no connected graph loses an edge."""
    for i, row in enumerate(rows[:_MOST_TITLES]):
        filled, *below = ([cell for cell in each if cell] for each in rows[i:])
        labels = {cell for each in below for cell in each[:2]}
        if labels.intersection(filled[:2]) or not filled or _NUMBER.fullmatch(filled[0]):
            return i
        if not (_named_ends(row) or not _is_edge(filled) or (below and _all_numbered(below))):
            return i
    return min(len(rows), _MOST_TITLES)


def _named_ends(heading: Row) -> list[int]:
    ends = [i for i, name in enumerate(heading) if _END.fullmatch(name)]
    return ends if len(ends) == 2 else []


def _is_edge(row: Row) -> bool:
    labelled = len(row) >= 2 and not any(map(_MISSING.fullmatch, row[:2]))
    return labelled and all(_NUMBER.fullmatch(cell) for cell in row[2:] if cell)


def _all_numbered(rows: list[Row]) -> bool:
    return all(_NUMBER.fullmatch(cell) for row in rows for cell in row[:2])


def _label(cell: str) -> Hashable:
    """Return a whole number as an int, however it is written, and anything else as text."""
    if "," not in cell and _NUMBER.fullmatch(cell) and Fraction(cell).denominator == 1:
        return int(Fraction(cell))
    return cell
