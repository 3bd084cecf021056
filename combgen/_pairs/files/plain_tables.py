"""A file that is named as CSV or TSV, read only where its heading and columns leave no doubt."""

from __future__ import annotations

import re

from combgen._pairs.files import headings
from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.edge_lists import Table
from combgen._pairs.files.labels import NUMBER
from combgen._pairs.files.listed_graph import ListedGraph
from combgen._pairs.files.source import Source

_HEADING = re.compile(r"(before|after|task|parent)$|depend|prereq|predec|successor", re.I)


def is_table(source: Source) -> bool:
    """Tell whether the file is named as a table, and is more than tsort's pairs with tabs."""
    lines = [line for line in map(str.strip, source.lines) if line and not line.startswith("# ")]
    if source.suffix not in (".csv", ".tsv", ".tab") or not lines:
        return False
    if source.suffix == ".csv" and any(mark in line for mark in ",;" for line in lines):
        return True
    cells = lines[0].split("\t")
    is_headed = headings.named_ends(cells) or any(map(_HEADING.match, cells))
    is_more = (re.search(r'[ "]', line) or line.count("\t") % 2 == 0 for line in lines)
    return any("\t" in line for line in lines) and bool(is_headed or any(is_more))


def read_plain_table(source: Source) -> ListedGraph:
    table = Table(source, rows_of(source))
    if headings.named_ends(table.names) and not table.lacks_a_name:
        return table.read()
    first, *below = table.rows
    labels = [*table.column(0), *table.column(1)]
    if table.titles or (below and headings.stands_apart(first, below) and not _are_alike(labels)):
        raise source.error(
            "this could be a pair or a heading. If a pair, give --format unheaded; if a heading, "
            "name the first and the second of a pair with --columns A,B",
            (table.titles or table.rows)[0].line,
        )
    further = [cell for i in range(2, table.width) for cell in table.column(i)]
    if further and (any(map(NUMBER.fullmatch, labels)) or not all(map(NUMBER.fullmatch, further))):
        raise source.error(
            "it has more than two columns: choose two with --columns, or give --format matrix or "
            "--format adjlist"
        )
    return table.read()


def _are_alike(labels: list[str]) -> bool:
    """Tell whether they are all numbers, all single letters, or all like task1 and task2."""
    return len({re.sub(r"\d+", "0", x) if len(x) > 1 or x.isdigit() else "" for x in labels}) == 1
