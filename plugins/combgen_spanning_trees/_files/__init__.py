"""Reading a graph from a file: work out the format, then read it strictly."""

from __future__ import annotations

import csv
import os
import sys
import warnings
from collections.abc import Sequence

from combgen import ParameterError
from combgen_spanning_trees._edges import Edges
from combgen_spanning_trees._files import notes
from combgen_spanning_trees._files.formats import FORMATS, WITH_COLUMNS, detect_and_read
from combgen_spanning_trees._files.listed_graph import ListedGraph
from combgen_spanning_trees._files.source import Source

__all__ = ["FORMATS", "read_and_report", "read_graph"]


def read_graph(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    simple: bool = False,
    columns: str | Sequence[int | str] | None = None,
) -> Edges:
    """Return the edges in a graph file, as pairs of labels.

    What may be a mistake in the file gives a warning.

    Cost: the whole file is held in memory.

    Args:
        path: The file, which may be compressed, or "-" for stdin.
        format: A name such as "edgelist", "dimacs" or "graphml": see docs/graph-files.md. By
            default it is worked out from the content and the file's name.
        simple: Whether to merge parallel edges and drop loops.
        columns: The two columns of a table that hold an edge's ends, by heading or by number
            from 1: ("From", "To"), (2, 3) or "2,3".

    Raises:
        combgen.FormatError: The file fits no format, or two with different graphs.
    """
    source, graph = _read(path, format, simple, columns)
    for doubt in notes.doubts(source, graph):
        warnings.warn(f"{os.fspath(path)}: {doubt}", stacklevel=2)
    return tuple(graph.edges)


def read_and_report(
    path: str, format: str | None = None, *, simple: bool = False, columns: str | None = None
) -> Edges:
    """Read a graph for the command line, and say on stderr what was read."""
    source, graph = _read(path, format, simple, columns)
    print(notes.summary(source, graph), file=sys.stderr)
    for doubt in notes.doubts(source, graph):
        print(f"Warning: {doubt}", file=sys.stderr)
    return tuple(graph.edges)


def _read(
    path: str | os.PathLike[str], format: str | None, simple: bool, columns: object
) -> tuple[Source, ListedGraph]:
    if not isinstance(path, str | os.PathLike):
        raise ParameterError(f"path must be the name of a file, not {type(path).__name__}")
    if format not in (None, *FORMATS):
        raise ParameterError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    if columns is not None and format not in (None, *WITH_COLUMNS):
        raise ParameterError(f"columns go with the formats {', '.join(WITH_COLUMNS)}, not {format}")
    source = Source(os.fspath(path), format, [] if columns is None else _two_columns(columns))
    graph = FORMATS[format](source) if format else detect_and_read(source)
    graph.settle(source, simple)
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
