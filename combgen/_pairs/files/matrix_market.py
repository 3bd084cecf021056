"""Matrix Market, through SciPy."""

from __future__ import annotations

import io
import re

import numpy as np

from combgen._pairs.files.libraries import library
from combgen._pairs.files.listed_graph import ListedGraph, Pair, two_sided
from combgen._pairs.files.matrices import from_entries
from combgen._pairs.files.source import Source

BANNER = re.compile(r"\s*%+[ \t]*MatrixMarket(.*)", re.I)

_FORM = "Matrix Market"


def read_matrix_market(source: Source, *, bipartite: bool = False) -> ListedGraph:
    if not (banner := BANNER.match(source.text)):
        raise source.error("expected %%MatrixMarket on the first line")
    lines = [line for _, line in source.filled(("%",))]
    data = "\n".join([f"%%MatrixMarket{banner[1].lower()}", *lines, ""]).encode()
    with library("scipy.io", source, _FORM) as scipy_io:
        height, width, size, layout, _, symmetry = scipy_io.mminfo(io.BytesIO(data))
        if height != width and (not bipartite or symmetry != "general"):
            raise source.error(
                f"the matrix is {height} by {width}, so it is no adjacency matrix; "
                "--format biadjacency takes rows and columns as two kinds of vertex"
            )
        # SciPy allocates what the header asks for.
        source.check_size(max(height, width, size if layout == "coordinate" else 0))
        if size > 2 * len(data):
            raise source.error("it has fewer entries than its header gives")
        matrix = scipy_io.mmread(io.BytesIO(data))
    if layout == "coordinate":  # in the file's order, and then their mirror images
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    source.check_size(len(values) // 2)
    entries: list[Pair] = [
        (int(i) + 1, int(j) + 1) for i, j, x in zip(rows, columns, values, strict=True) if x
    ]
    if bipartite:
        sides = [("left", i + 1) for i in range(height)] + [("right", j + 1) for j in range(width)]
        graph = two_sided(ListedGraph(_FORM, entries, sides))
    else:
        graph = from_entries(source, _FORM, entries, range(1, height + 1))
    if not values.all():
        graph.doubts.append("entries that are stored as 0 are not taken as edges")
    weights = np.abs(values[(values != 0) & ((rows != columns) | bipartite)])
    if (weights != 1).any():
        graph.ignored.append("weights")
        if (weights == weights.round()).all():
            graph.doubts.append("whole entries are taken as weights, not as parallel edges")
    return graph
