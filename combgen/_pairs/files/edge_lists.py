"""Tables with one edge a row."""

from __future__ import annotations

import re
from reprlib import repr as brief

from combgen._pairs.files import headings
from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.labels import NUMBER, label_all
from combgen._pairs.files.listed_graph import ListedGraph, labels_of, opposed, two_sided
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source

NO_EDGES = "it holds no edges: each line should be two labels"

_MISSING = re.compile(r"|NaN|nan|-?inf|-?Infinity|n/a|N/A|#N/A|#[A-Z/0]+[!?]")
_SEVERAL_NUMBERS = re.compile(r"[-+.0-9]+( +[-+.0-9]+)+")
_SNAP_SIZE = re.compile(r"^#\s*Nodes: ([0-9]{1,18}),?\s+Edges: ([0-9]{1,18})", re.M)


class Table:
    """The rows below the titles, and the names of their columns."""

    def __init__(self, source: Source, rows: list[Row], titles: int | None = None) -> None:
        titles = headings.count_titles(rows) if titles is None else titles
        self.source, self.titles, self.rows = source, rows[:titles], rows[titles:]
        if not self.rows:
            raise source.error(NO_EDGES)
        self.width = max(len(row.cells) for row in self.rows)
        self.names = self.titles[-1].cells if titles else []
        if self.lacks_a_name and all(r.text.lstrip()[0] == '"' for r in rows[titles - 1 :]):
            self.names = ["", *self.names]  # R's write.table gives row names no heading
        if not (self.is_headed or self.lacks_a_name or headings.named_ends(self.names)):
            self.names = []

    @property
    def is_headed(self) -> bool:
        return len(self.names) >= self.width

    @property
    def lacks_a_name(self) -> bool:
        """Whether the first column could be row names that have no heading."""
        short = len(self.names) == self.width - 1 >= 2
        return short and len(set(self.column(0))) == len(self.rows)

    @property
    def named_ends(self) -> list[int]:
        return headings.named_ends(self.names) or headings.paired_ends(self.names)

    @property
    def ends(self) -> list[int]:
        unnamed = range(len(self.names), self.width)
        columns = self.named_ends or [*headings.possible_ends(self.names), *unnamed]
        return [*(i for i in columns if self.named_ends or any(self.column(i))), 1, 2][:2]

    def column(self, i: int) -> list[str]:
        return [row.cells[i] if i < len(row.cells) else "" for row in self.rows]

    def read(self, ends: list[int] | None = None) -> ListedGraph:
        """Return the edges between two columns, whatever the others hold."""
        if not ends:
            ends = self.ends
            if self.source.directed and self.named_ends and headings.is_target(self.names[ends[0]]):
                ends.reverse()
        if ends[0] == ends[1]:
            raise self.source.error("the two ends must be in different columns")
        named = len(self.names)
        is_ragged = any(len(row.cells) == named for row in self.rows)
        pairs = list(zip(*map(self.column, ends), strict=True))
        for row, pair in zip(self.rows, pairs, strict=True):
            if is_ragged and not all(map(NUMBER.fullmatch, filter(None, row.cells[named:]))):
                cause = "it has more cells than the heading; put quotes round a label that has a"
                raise self.source.error(f"{cause} {row.delimiter!r}", row.line)
            if any(_MISSING.fullmatch(c) or _SEVERAL_NUMBERS.fullmatch(c) for c in pair):
                raise self.source.error(f"expected two labels, not {brief(row.filled)}", row.line)
        labels = label_all(self.source, (cell for pair in pairs for cell in pair))
        graph = ListedGraph("an edge list", [(labels[u], labels[v]) for u, v in pairs])
        graph.columns = self.describe(ends)
        if self.titles:
            many = len(self.titles) > 1
            graph.ignored.append(f"{len(self.titles)} lines at the top" if many else "the heading")
        others = (cell for row in self.rows for i, cell in enumerate(row.cells) if i not in ends)
        if any(others) or any(row.has_attributes for row in self.rows):
            graph.ignored.append("weights or other data")
        if self._is_directed() and not self.source.directed:
            merged = " (--simple merges opposite ones)" if opposed(graph.edges) else ""
            graph.doubts.append(f"the graph is directed; each arc is taken as an edge{merged}")
        if size := _SNAP_SIZE.search(self.source.text):
            check_remark(self.source, graph, int(size[1]), int(size[2]))
        return graph

    def describe(self, ends: list[int]) -> str:
        has_names = self.is_headed and max(ends) < self.width
        a, b = (f"{i + 1} ({brief(self.names[i])})" if has_names else i + 1 for i in ends)
        return f"columns {a} and {b}"

    def check_weights(self) -> None:
        """Without a heading to say what further columns are, they must look like weights."""
        after = self.ends[1] + 1
        weights = len(list(filter(None, self.rows[0].cells[after:])))
        for row in self.rows:
            rest = list(filter(None, row.cells[after:]))
            if len(rest) != weights or not all(map(NUMBER.fullmatch, rest)):
                raise self.source.error(
                    "expected two labels, with numbers after them on all lines or on none, "
                    f"not {brief(row.filled)}",
                    row.line,
                )

    def _is_directed(self) -> bool:
        kinds = [self.column(i) for i, name in enumerate(self.names) if name.lower() == "type"]
        return (
            any(row.directed for row in self.rows)
            or any(kind.lower() == "directed" for column in kinds for kind in column)  # Gephi
            or bool(re.search(r"^#\s*Directed ", self.source.text, re.M))  # SNAP
        )


def check_remark(source: Source, graph: ListedGraph, order: int, size: int) -> None:
    """Compare a graph with the size in a comment, which an excerpt still has from the whole."""
    met = len(labels_of(graph.edges))
    if len(graph.edges) not in (size, 2 * size):
        graph.doubts.append(f"its header gives {size:,} edges, but it lists {len(graph.edges):,}")
    elif met < order:
        raise source.error(
            f"the header gives {order:,} vertices, but only {met:,} have an edge: the others are "
            "not connected, and have no labels"
        )


def read_edgelist(source: Source, *, headed: bool | None = None) -> ListedGraph:
    def titles_of(rows: list[Row]) -> int:
        return 0 if headed is False else max(bool(headed), headings.count_titles(rows))

    rows = rows_of(source)
    if not source.columns:
        return Table(source, rows, titles_of(rows)).read()
    if names := {column for column in source.columns if isinstance(column, str)}:
        top = enumerate(rows[: headings.MOST_TITLES], 1)
        if not (titles := next((i for i, row in top if names.issubset(row.cells)), 0)):
            raise source.error(f"no heading has {' and '.join(map(repr, sorted(names)))}")
    else:
        titles = titles_of(_turned(rows, source.columns))
    table = Table(source, rows, titles)
    return table.read([_place(table, column) for column in source.columns])


def _turned(rows: list[Row], columns: list[int | str]) -> list[Row]:
    """Put the chosen columns first, since that is where titles differ from edges."""
    if rows and rows[0].cells[:3] == ["", "0", "1"]:  # pandas' heading shows as it stands
        return rows
    cells = (sorted(enumerate(row.cells, 1), key=lambda x: x[0] not in columns) for row in rows)
    return [row._replace(cells=[c for _, c in new]) for row, new in zip(rows, cells, strict=True)]


def _place(table: Table, column: int | str) -> int:
    if isinstance(column, int):
        if not 0 < column <= table.width:
            raise table.source.error(f"its columns are 1 to {table.width}, not {column}")
        return column - 1
    if table.names.count(column) != 1 or table.lacks_a_name:
        raise table.source.error(f"it is not clear which column is {column!r}; give its number")
    return table.names.index(column)


def read_indexed(source: Source) -> ListedGraph:
    return Table(source, rows_of(source)).read([1, 2])


def read_bipartite(source: Source) -> ListedGraph:
    graph = two_sided(read_edgelist(source))
    graph.form = "a bipartite edge list"
    return graph
