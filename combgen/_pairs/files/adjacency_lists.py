"""Tables with a vertex and its neighbours in each row."""

from __future__ import annotations

import re
from collections.abc import Hashable

from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.labels import label, label_all
from combgen._pairs.files.listed_graph import (
    ListedGraph,
    Pair,
    is_symmetric,
    one_way,
    opposed,
)
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source


def has_colons(rows: list[Row]) -> bool:
    """Tell whether every row is like `a: b c`."""
    return bool(rows) and all(_at_colon(row) for row in rows)


def is_adjacency_list(rows: list[Row]) -> bool:
    """Tell whether each vertex has one row, with all its neighbours or all those further down."""
    place = {label(row.filled[0]): i for i, row in enumerate(rows)}
    if len(place) < len(rows):
        return False
    arcs = [(i, place.get(label(c), -1)) for i, row in enumerate(rows) for c in row.filled[1:]]
    if any(len(row.filled) > 2 for row in rows) and is_symmetric(arcs):
        return len({len(row.filled) for row in rows}) > 1 or all(i != j for i, j in arcs)
    return bool(arcs) and len(rows[-1].filled) == 1 and all(i <= j for i, j in arcs)


def is_metis(rows: list[Row]) -> bool:
    """Tell whether a row with n and m is followed by the neighbours of 1 to n, or they are all."""
    head, *lists = ([label(cell) for cell in row.filled] for row in rows)
    if len(head) > 2 and any(_count_edges([head, *lists], first) for first in (0, 1)):
        return True
    if not 2 <= len(head) <= 4 or not all(isinstance(value, int) for value in head):
        return False
    order, size, flags, weights = head + [0, 1][len(head) - 2 :]
    if order != len(lists) or flags not in (0, 1, 10, 11) or not isinstance(weights, int):
        return False
    start, step = weights if flags in (10, 11) else 0, 2 if flags in (1, 11) else 1
    return _count_edges([row[start::step] for row in lists], 1) == size != 0


def _count_edges(lists: list[list[Hashable]], first: int) -> int:
    """Return 0 unless these are the neighbours of `first` and the numbers after it."""
    arcs: list[Pair] = [(u, v) for u, row in enumerate(lists, first) for v in row]
    return len(arcs) // 2 if is_symmetric(arcs) and all(u != v for u, v in arcs) else 0


def read_adjlist(source: Source, rows: list[Row] | None = None) -> ListedGraph:
    rows = rows or rows_of(source)
    lists = [_at_colon(row) for row in rows] if has_colons(rows) else [row.filled for row in rows]
    labels = label_all(source, (cell for cells in lists for cell in cells))
    arcs = source.limited((labels[u], labels[v]) for u, *others in lists for v in others)
    form, vertices = "an adjacency list", list(dict.fromkeys(labels.values()))
    # An edge may be listed at both its ends or at one, but all edges in the same way.
    if is_symmetric(arcs) and not source.directed:
        return ListedGraph(form, one_way(arcs), vertices)
    return ListedGraph(form, arcs, vertices, arcs=arcs if opposed(arcs) else ())


def _at_colon(row: Row) -> list[str]:
    """Return a vertex and its neighbours, which may stand in brackets, or nothing."""
    head, colon, rest = f"{' '.join(row.filled)} ".partition(": ")
    if not colon or (row.delimiter == " " and len(head.split()) > 1 and "(" not in head):
        return []
    if rest.startswith(("[", "{")) or row.delimiter == " ":
        return [head.strip(), *re.findall(r"\([^()]*\)|[^\s,\[\]{}]+", rest)]
    first = row.filled[0].partition(":")
    return [head.strip(), *filter(None, [first[2].strip(), *row.filled[1:]])] if first[1] else []
