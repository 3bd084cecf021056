"""Reading pairs from a file: work out the format, then read it strictly."""

from __future__ import annotations

import csv
import os
import warnings
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias

from combgen._pairs.files import notes
from combgen._pairs.files.formats import FORMATS, WITH_COLUMNS, detect_and_read
from combgen._pairs.files.listed_graph import ListedGraph
from combgen._pairs.files.source import MOST_CHARACTERS, Source
from combgen._support.errors import ParameterError
from combgen._support.files import PathLike

LabelledPairs: TypeAlias = tuple[tuple[Hashable, ...], tuple[tuple[int, int], ...]]


def read_pairs(
    path: PathLike,
    format: str | None = None,
    *,
    directed: bool = False,
    simple: bool = False,
    columns: str | Sequence[int | str] | None = None,
) -> LabelledPairs:
    """Return every label in a graph file, isolated ones too, and the pairs as indexes into those.

    What may be a mistake in the file gives a warning.

    Cost: the whole file is held in memory.

    Args:
        path: The file, which may be compressed, or "-" for stdin.
        format: A name such as "csv", "tsort", "dimacs" or "dot": see docs/graph-files.md. By
            default it is worked out from the content and the file's name.
        directed: Whether (a, b) differs from (b, a). A file that declares its edges to have no
            direction is then refused.
        simple: Whether to merge equal pairs, and drop those of a label with itself.
        columns: The two columns of a table that hold a pair, by heading or by number from 1:
            ("From", "To"), (2, 3) or "2,3".

    Raises:
        FormatError: The file fits no format, or two with different pairs.
    """
    source, graph = read_file(path, format, columns, directed=directed)
    graph.settle(source, simple)
    for doubt in notes.doubts(source, graph):
        warnings.warn(f"{os.fspath(path)}: {doubt}", stacklevel=2)
    return graph.in_indexes()


def read_file(
    path: PathLike,
    format: str | None,
    columns: object,
    detect: Callable[[Source], ListedGraph] = detect_and_read,
    **how: Any,
) -> tuple[Source, ListedGraph]:
    """`how` goes to `Source`."""
    if not isinstance(path, str | os.PathLike):
        raise ParameterError(f"path must be the name of a file, not {type(path).__name__}")
    if format not in (None, *FORMATS):
        raise ParameterError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if columns is not None and format not in (None, *WITH_COLUMNS):
        raise ParameterError(f"columns go with the formats {', '.join(WITH_COLUMNS)}, not {format}")
    chosen = [] if columns is None else _two_columns(columns)
    source = Source(os.fspath(path), format, chosen, **how)
    limit = csv.field_size_limit(max(MOST_CHARACTERS, csv.field_size_limit()))
    try:
        graph = (FORMATS[format] if format else detect)(source)
    finally:
        csv.field_size_limit(limit)
    if not graph.edges and not graph.vertices:
        raise source.error("it holds no edges and no vertices")
    if source.directed and graph.is_undirected:
        raise source.error(f"it is an undirected graph in {graph.form}, so nothing is first")
    return source, graph


def _two_columns(given: object) -> list[int | str]:
    columns = given
    if isinstance(given, str):
        cells = next(csv.reader([" ".join(given.splitlines())], skipinitialspace=True))
        columns = [int(cell) if cell.isdecimal() else cell for cell in map(str.strip, cells)]
    match columns:
        case [int() | str() as a, int() | str() as b] if a != b and a and b:
            return [a, b]
    raise ParameterError(f"columns must be two headings, or two numbers from 1, not {given!r}")
