"""Matrices that are written out as tables."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.headings import MOST_TITLES, named_ends
from combgen._pairs.files.labels import NUMBER, is_numbering, label, label_all
from combgen._pairs.files.listed_graph import ListedGraph, Pair, is_symmetric, one_way
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source

_WORDS = {"": 0.0, "0": 0.0, "1": 1.0, "false": 0.0, "true": 1.0}
_BY_DEFAULT = re.compile(r"[VX]|\[,?|,?\]")  # as R names and prints rows and columns


class Matrix(NamedTuple):
    values: list[list[float]]
    row_names: list[str]
    column_names: list[str]

    @property
    def is_binary(self) -> bool:
        return all({0, 1}.issuperset(row) for row in self.values)

    @property
    def is_hollow(self) -> bool:
        return not any(row[i] for i, row in enumerate(self.values))

    @property
    def is_symmetric(self) -> bool:
        return self.values == [list(column) for column in zip(*self.values, strict=True)]

    @property
    def has_own_names(self) -> bool:
        """Whether rows and columns have the same names, and more than their numbers."""
        same = sorted(map(_key, self.row_names)) == sorted(map(_key, self.column_names))
        return same and not _are_default(self.row_names)


def square_matrix(rows: list[Row]) -> Matrix | None:
    """Find a square of numbers at the end, with only names beside it and titles above."""
    width = max((len(row.cells) for row in rows), default=0)
    for named in (1, 0):
        order = width - named
        if not (0 < order <= len(rows) <= order + MOST_TITLES):
            continue
        above, body = rows[:-order], rows[-order:]
        heading = above[-1].cells if above and len(above[-1].filled) >= order else []
        matrix = _matrix(body, named, width, heading[-order:])
        titles = above[:-1] if heading else above
        words = [*(row.filled[0] for row in titles), *heading[:-order]]
        if any(map(NUMBER.fullmatch, words)) or named_ends(heading):
            continue
        if matrix and _names_fit(matrix):
            return _aligned(matrix)
    return None


def read_matrix(
    source: Source, matrix: Matrix | None = None, *, multi: bool = False
) -> ListedGraph:
    if not (matrix := matrix or square_matrix(rows_of(source))):
        raise source.error("expected a square of numbers, whose rows and columns are named alike")
    names = matrix.row_names
    if _are_default(names) and not _are_default(matrix.column_names):
        names = matrix.column_names
    labels = label_all(source, names)
    vertices: Sequence[Hashable] = [labels[name] for name in names] or range(len(matrix.values))
    entries = _entries(source, matrix, vertices, vertices, multi)
    graph = from_entries(source, "an adjacency matrix", [ends for ends, _ in entries], vertices)
    if not multi:
        note_weights(graph, entries, ", and --format multimatrix that many times")
    return graph


def read_biadjacency(source: Source) -> ListedGraph:
    rows = rows_of(source)
    if not rows:
        raise source.error("it holds no matrix")
    width, first = max(len(row.cells) for row in rows), rows[0].cells
    headed = len(first) < width or not first[0] or None in map(_value, first[1:])
    headed = headed or (width > 2 and is_numbering(first))
    body = rows[headed:]
    named = (headed and not first[0]) or len(first) < width
    named = named or any(_value(row.cells[0]) is None for row in body)
    if not body or not (matrix := _matrix(body, named, width, [])):
        raise source.error("expected rows of numbers, all of one length")
    left = [("left", i) for i in range(len(body))]
    right = [("right", j) for j in range(width - named)]
    entries = _entries(source, matrix, left, right, False)
    graph = ListedGraph("a biadjacency matrix", [ends for ends, _ in entries], left + right)
    note_weights(graph, entries)
    return graph


def from_entries(
    source: Source, form: str, arcs: list[Pair], vertices: Sequence[Hashable]
) -> ListedGraph:
    """Return the graph whose adjacency matrix has these entries, or half of them."""
    if is_symmetric(arcs) and not source.directed:
        return ListedGraph(form, one_way(arcs), vertices)
    place = {vertex: i for i, vertex in enumerate(vertices)}
    is_triangular = len({place[u] < place[v] for u, v in arcs if u != v}) == 1
    return ListedGraph(form, arcs, vertices, arcs=() if is_triangular else arcs)


def _entries(
    source: Source, matrix: Matrix, left: Sequence[Hashable], right: Sequence[Hashable], multi: bool
) -> list[tuple[Pair, float]]:
    if multi and not all(x >= 0 and x.is_integer() for row in matrix.values for x in row):
        raise source.error("numbers of parallel edges must be whole, and not negative")
    return source.limited(
        ((u, v), value)
        for u, row in zip(left, matrix.values, strict=True)
        for v, value in zip(right, row, strict=True)
        for _ in range(int(value) if multi else value != 0)
    )


def note_weights(
    graph: ListedGraph, entries: Sequence[tuple[Pair, float]], otherwise: str = ""
) -> None:
    """Whole entries above 1 may count parallel edges, so they need --simple."""
    weights = {abs(value) for (u, v), value in entries if u != v} - {1}
    if weights:
        graph.ignored.append("weights")
    if weights and all(weight.is_integer() for weight in weights):
        graph.unless_simple = (
            f"the entry {max(weights):g} could be a weight or a number of parallel edges; "
            f"--simple takes each edge once{otherwise}"
        )


def _matrix(body: list[Row], named: int, width: int, column_names: list[str]) -> Matrix | None:
    values = []
    for row in body:
        numbers = [value for cell in row.cells[named:] if (value := _value(cell)) is not None]
        if len(numbers) != len(row.cells) - named:
            return None
        if len(row.cells) < width and row.delimiter != "\t":  # only tabs get lost at the end
            return None
        values.append(numbers + [0.0] * (width - len(row.cells)))
    return Matrix(values, [row.cells[0] for row in body] if named else [], column_names)


def _value(cell: str) -> float | None:
    if (word := cell.lower()) in _WORDS:
        return _WORDS[word]
    return float(cell.replace(",", ".")) if NUMBER.fullmatch(cell) else None


def _names_fit(matrix: Matrix) -> bool:
    rows, columns = matrix.row_names, matrix.column_names
    if any(len(set(map(label, names))) < len(names) for names in (rows, columns)):
        return False
    if rows and columns:
        return matrix.has_own_names or _are_default(rows) or _are_default(columns)
    names = rows or columns
    if not any(map(NUMBER.fullmatch, names)):
        return True
    return len(names) > 2 and matrix.is_symmetric


def _aligned(matrix: Matrix) -> Matrix:
    """Put the columns in the order of the rows."""
    rows, columns = (list(map(_key, names)) for names in matrix[1:])
    if rows == columns or sorted(rows) != sorted(columns):
        return matrix
    order = [columns.index(name) for name in rows]
    return matrix._replace(values=[[row[j] for j in order] for row in matrix.values])


def _are_default(names: list[str]) -> bool:
    return is_numbering(_BY_DEFAULT.sub("", name) for name in names)


def _key(name: str) -> str:
    """R turns a column's `New York` into `New.York`, and `7` into `X7`."""
    return re.sub(r"\W", ".", re.sub(r"^X(?=[0-9])", "", name))
