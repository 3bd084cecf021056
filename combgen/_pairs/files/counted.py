"""Edge lists that start with their size: as bare numbers, or in KONECT's comments."""

from __future__ import annotations

import re

from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.edge_lists import Table, check_remark
from combgen._pairs.files.labels import label
from combgen._pairs.files.listed_graph import ListedGraph, labels_of, two_sided
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source

KONECT = re.compile(
    r"\s*%[ \t]*(sym|asym|bip)\b[ \t]*(\w*)[ \t]*$"
    r"(?:\s*%[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*$)?",
    re.M,
)


def size_on_top(rows: list[Row]) -> tuple[int, int] | None:
    """Return the number of vertices, and of the rows that give the size, if those fit the rest."""
    top = [[label(cell) for cell in row.filled] for row in rows[:2]]
    match top:
        case [int(order)], [int(size)] if size == len(rows) - 2:
            return order, 2
        case [int(order)], [_, _, *_]:
            return order, 1
        case [int(order), int(size)], _ if size == len(rows) - 1:
            return order, 1
        case [int(order), int(again), int(size)], _ if (again, size) == (order, len(rows) - 1):
            return order, 1
    return None


def read_counted(source: Source, rows: list[Row] | None = None) -> ListedGraph:
    rows = rows or rows_of(source)
    if not (top := size_on_top(rows)):
        raise source.error("expected the numbers of vertices and edges, and then that many edges")
    order, skipped = top
    table = Table(source, rows[skipped:], 0)
    graph = table.read()
    table.check_weights()
    graph.form = "an edge list below its size"
    labels = labels_of(graph.edges)
    if len(labels) > order:
        raise source.error(f"it gives {order:,} vertices, but has {len(labels):,}", rows[0].line)
    if len(labels) < order:
        source.check_size(order)
        graph.vertices = list(range(order) if 0 in labels else range(1, order + 1))
    return graph


def read_konect(source: Source, *, by_hand: bool = True) -> ListedGraph:
    if not (header := KONECT.match(source.text)):
        raise source.error("a KONECT file starts with % sym, % asym or % bip")
    kind, weights, size, left, right = header.groups()
    if weights == "dynamic":
        raise source.error("a dynamic KONECT file lists events, not the edges of one graph")
    table = Table(source, rows_of(source), 0)
    graph = table.read()
    graph.form = "bipartite KONECT" if kind == "bip" else "KONECT"
    if kind == "bip":
        two_sided(graph)
    if size:
        order = int(left) + int(right) if kind == "bip" else max(int(left), int(right))
        check_remark(source, graph, order, int(size))
    times = [label(cell or "1") for cell in table.column(2)]
    if weights == "positive" and set(times) != {1} and all(isinstance(t, int) for t in times):
        if by_hand:
            repeats = zip(graph.edges, map(int, map(str, times)), strict=True)
            graph.edges = source.limited(edge for edge, n in repeats for _ in range(n))
            graph.ignored.clear()
        else:
            graph.unless_simple = (
                "its third column could be weights or numbers of parallel edges; --simple takes "
                "each edge once, and --format konect that many times"
            )
    graph.is_undirected = kind == "sym"
    if kind == "asym":
        graph.arcs = graph.edges
    return graph
