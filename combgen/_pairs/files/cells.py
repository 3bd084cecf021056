"""The rows of a table. Each line of the file is blank, a comment, or part of a row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from html import unescape
from itertools import chain
from unicodedata import normalize

from combgen._pairs.files.comments import COMMENT, MARK, edges_among, without_remarks
from combgen._pairs.files.row import ATTRIBUTES, Row, gap_in
from combgen._pairs.files.source import Source

_QUOTED = r'"(?:[^"]|"")*"'
_GROUP = r"[(\[{][^()\[\]{}]*[)\]}]"
_ENTITY = re.compile(r"&#?\w{1,32};")
_ARROWS = {"-": False, "--": False, "<->": False, "->": True, "-->": True, "\u2192": True}


def rows_of(source: Source) -> list[Row]:
    """Return the rows but for comments. Unless the user names columns, empty ones are left out."""
    source.remarks = 0
    lines = [(i, normalize("NFC", text.rstrip())) for i, text in enumerate(source.lines, 1)]
    data = source.limited(text for _, text in lines if text and not COMMENT.match(text))
    if 2 * sum(_unwrapped(text) != text for text in data) > len(data):
        lines, data = [(i, _unwrapped(text)) for i, text in lines], list(map(_unwrapped, data))
    delimiter = _delimiter(data)
    rows, marked = list[Row](), list[Row]()
    for row in _records(source, iter(lines), delimiter):
        is_quoted = row.text.lstrip().startswith('"') and len(row.filled) > 1
        (marked if COMMENT.match(row.text) and not is_quoted else rows).append(row)
    rows = without_remarks(source, rows)
    edges = edges_among(source, marked, rows)
    if edges:  # they may have remarks too
        rows = without_remarks(source, sorted(rows + edges))
    source.comments = len(marked) - len(edges)
    if source.columns:
        return rows
    if delimiter == " " or all(row.cells[1] in _ARROWS for row in rows[1:] if row.cells[2:]):
        rows = list(map(_without_arrow, rows))
    used = {i for row in rows for i, cell in enumerate(row.cells) if cell}
    return [row._replace(cells=[c for i, c in enumerate(row.cells) if i in used]) for row in rows]


def _delimiter(lines: list[str]) -> str:
    """Return the mark that parts the most lines, or else a space."""
    bare = [_masked(text).strip().removesuffix(";") for text in lines]
    bare = [re.sub(rf"(?<=[,;])\t| {MARK} [^\t]*$", "", text) or text for text in bare]
    best = max("\t;,\uff0c", key=lambda mark: sum(mark in text for text in bare))
    parted = [best in text for text in bare]
    return best if 2 * sum(parted) >= len(bare) or parted[-1] else " "


def _records(source: Source, lines: Iterator[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """Read as RFC 4180 has it, but for lines that lack the delimiter or that Python printed."""
    inner = {cell.strip() for line in source.lines for cell in line.split(delimiter)[:-1]}
    for number, line in lines:
        text = ATTRIBUTES.sub("", line).strip(" ")
        if delimiter != ";" and text.rpartition(delimiter)[2].strip() not in inner:
            text = text[:-1] if _masked(text).endswith(";") else text  # it ends a statement
        masked = _masked(text)
        remark = re.search(rf'(?<=") +{MARK}[^"]*$', text)
        if remark and delimiter != " " and '"' not in masked:  # it follows a closing quote
            text, masked = text[: remark.start()], masked[: remark.start()]
            source.remarks += 1
        if delimiter == " " or not (delimiter in masked or text.startswith('"')):
            row = Row(number, line, [cell for cell in _cut(text, gap_in(text)) if cell], " ")
        elif _is_loose(text, masked, delimiter):
            row = Row(number, line, _cut(text, delimiter), delimiter)
        else:
            row = Row(number, line, _record(source, number, text, lines, delimiter), delimiter)
        if line.strip(' \t,;"') and row.filled:
            yield row


def _record(
    source: Source, number: int, text: str, lines: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    """Return the cells that start in `text`. A quoted one may take further lines."""
    text = re.sub(rf'(?<!")" +(?={delimiter})', '"', text)
    text = text if delimiter == "\t" else text.replace(f"{delimiter}\t", delimiter)
    whole = (f"{line}\n" for _, line in chain([(number, text)], lines))
    try:
        cells = next(csv.reader(whole, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        cause = f"a quoted cell must end in a quote, and double those inside it ({error})"
        raise source.error(cause, number) from None
    return [cell.strip() for cell in cells]


def _masked(text: str) -> str:
    """Blot out what stands in quotes or in brackets, and entities such as &amp;."""
    if "&" in text:
        text = _ENTITY.sub(lambda m: "_" * len(m[0]) if unescape(m[0])[-1:] != ";" else m[0], text)
    if re.search(r'["(\[{]', text):
        for pattern in (rf"(?<![^\s,;(\[]){_QUOTED}", *[_GROUP] * 4):
            text = re.sub(pattern, lambda match: "_" * len(match[0]), text)
    return text


def _is_loose(text: str, masked: str, delimiter: str) -> bool:
    """Tell whether a line is no CSV: it is a comment, or has brackets as in `(0, 1),(1, 1)`."""
    if '"' not in text:
        return masked.count(delimiter) < text.count(delimiter)
    return bool(COMMENT.match(masked)) and not text.startswith('"')


def _cut(text: str, pattern: str) -> list[str]:
    cuts = (at for cut in re.finditer(pattern, _masked(text)) for at in cut.span())
    bounds = [0, *cuts, len(text)]
    cells = (text[a:b].strip() for a, b in zip(bounds[::2], bounds[1::2], strict=True))
    return [c[1:-1].replace('""', '"').strip() if re.fullmatch(_QUOTED, c) else c for c in cells]


def _unwrapped(text: str) -> str:
    """Take off the brackets round a whole line, as Python prints pairs and NumPy rows."""
    bare = text.strip().removesuffix(",")
    if numbers := re.fullmatch(r"[(\[]+([^()\[\]]*)[)\]]+", bare):
        return numbers[1]
    if bare[:1] + bare[-1:] in ("()", "[]", "{}") and not re.search(r"[)\]}]", _masked(bare[1:-1])):
        return bare[1:-1]
    return text


def _without_arrow(row: Row) -> Row:
    if len(row.cells) < 3 or row.cells[1] not in _ARROWS:
        return row
    return row._replace(cells=[row.cells[0], *row.cells[2:]], directed=_ARROWS[row.cells[1]])
