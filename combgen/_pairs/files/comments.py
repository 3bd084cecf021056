"""Comments in a table, and the labels that look like them. A *remark* is one after a row."""

from __future__ import annotations

import re
from collections import Counter
from reprlib import repr as brief

from combgen._pairs.files.labels import NUMBER
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source

# A spreadsheet's #N/A or #REF! is bad data, which must not pass for a comment.
MARK = r"(?:#(?!N/A|[A-Z/0]+[!?])|//|%|```)+"
COMMENT = re.compile(rf'\s*"?{MARK}|sep=.$')

_SPACED = re.compile(rf"(?:^|\s){MARK}(?=$|\s+\D)")  # as in "b # note"
_ANY = re.compile(rf"(?:^|\s){MARK}")  # also as in "Room #1"


def without_remarks(source: Source, rows: list[Row]) -> list[Row]:
    """Cut off the remarks, and refuse those that could as well be part of a label."""
    known = {cell for row in rows for cell in row.cells}
    stems = Counter(_SPACED.split(cell)[0].strip() for cell in known)
    width = min(Counter(len(row.cells) for row in rows).most_common(1), default=(2, 0))[0]
    inner = {cell for row in rows for cell in row.cells[: 2 if row.delimiter == " " else width - 1]}

    def cut(row: Row) -> list[str]:
        for i, cell in enumerate(row.cells):
            spaced = _SPACED.search(cell)
            if not (mark := spaced or _ANY.search(cell)) or f'"{cell}' in row.text:
                continue
            before = cell[: mark.start()].strip()
            if not before:
                is_label = cell in inner or (len(row.cells) == width and i < max(2, width - 1))
                is_remark = spaced or not is_label if row.delimiter == " " else spaced and i > 1
                if is_remark or i >= width:
                    return row.cells[:i]
            elif cell not in inner:
                is_numbered = cell[mark.end() :].strip()[:1].isdigit()
                is_sure = (before in known and not is_numbered) or (spaced and stems[before] == 1)
                if is_sure or NUMBER.fullmatch(before):
                    return [*row.cells[:i], before]
                if spaced or before in known:
                    raise source.error(
                        f"the {mark[0].strip()} could start a comment or be part of a label; put "
                        "the label in quotes, or remove the comment",
                        row.line,
                    )
        return row.cells

    kept = [row._replace(cells=cut(row)) for row in rows]
    source.remarks += sum(old != new for old, new in zip(rows, kept, strict=True))
    return kept


def edges_among(source: Source, marked: list[Row], rows: list[Row]) -> list[Row]:
    """Return those lines with a comment's mark that are edges, and refuse those that may be."""
    known = {cell for row in rows for cell in row.filled}
    widths = {len(row.cells) for row in rows}
    edges = []
    for row in marked:
        rest = COMMENT.sub("", row.cells[0], count=1)
        is_glued = bool(rest[:1].strip())  # as in #ai
        is_amid = is_glued and row.delimiter != " " and bool(rows) and row.line > rows[0].line
        fits = len(row.filled) > 1 and len(row.cells) in widths and (rest or row.delimiter != " ")
        if row.cells[0] in known and (rest or fits):
            edges.append(row)
        elif fits and (is_amid or known.intersection(row.cells[1:])):
            is_struck_out = rest.strip() in known or NUMBER.fullmatch(rest.strip())
            if is_struck_out and not is_glued:
                continue
            if source.format in ("csv", "tsv"):
                edges.append(row)
            elif is_struck_out or source.format == "edgelist":
                source.dropped.append(row.line)
            else:
                raise source.error(
                    f"{brief(row.text)} could be an edge or a comment; --format csv takes "
                    "such lines as edges, and --format edgelist as comments",
                    row.line,
                )
    return edges
