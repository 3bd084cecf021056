"""Tables that pass for an edge list, and may be something else."""

from __future__ import annotations

import re
from itertools import combinations

from combgen._pairs.files import headings
from combgen._pairs.files.edge_lists import Table
from combgen._pairs.files.labels import NUMBER, is_numbering, label
from combgen._pairs.files.listed_graph import ListedGraph, is_connected, is_simple, tally
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source


def check_no_damaged_matrix(source: Source, rows: list[Row]) -> None:
    names = {cell for cell in rows[0].filled if not NUMBER.fullmatch(cell)}
    named = [row for row in rows[1:] if len(names.intersection(row.cells)) == 1]
    if len(names) > 2 and len(named) == len(rows) - 1 > 2 and any("0" in r.cells for r in named):
        raise source.error(
            "rows and columns are named alike, but it is no adjacency matrix: that has the "
            "names in its first column, and beside them a square of numbers"
        )


def check_no_matrix(table: Table, *, by_names: bool = False) -> None:
    """Refuse what has the entries of a matrix or, `by_names`, just a name for each row."""
    if table.width < 3 or len(table.rows) < 2 or headings.named_ends(table.names):
        return
    first, second, *rest = map(table.column, range(table.width))
    further = [label(cell) for column in rest for cell in column]
    is_binary = 0 in further and {0, 1}.issuperset([*further, *map(label, second)])
    is_binary &= len(set(first)) == len(first) or {0, 1}.issuperset(map(label, first))
    is_sparse = table.width > 4 and 3 * further.count(0) > len(further) and "0" in second
    is_named = len(set(first)) == len(first) and not any(map(NUMBER.fullmatch, first))
    if is_binary or is_sparse or (by_names and is_named and all(map(NUMBER.fullmatch, second))):
        raise table.source.error(
            "it looks like a matrix, but not one of an undirected graph's vertices against "
            "themselves. If rows and columns are two kinds of vertex, give --format "
            "biadjacency; if each row is an edge, name its ends with --columns"
        )


def check_ends(table: Table) -> None:
    """Refuse a table in which two other columns could as well hold the ends."""
    ends, is_headed = table.ends, table.is_headed
    others = headings.possible_ends(table.names) if is_headed else range(table.width)
    others = [i for i in others[:12] if not table.named_ends or i < ends[0]]
    columns = {i: list(map(label, table.column(i))) for i in {*others, *ends}}

    def overlap(i: int, j: int) -> float:
        return len({*columns[i]} & {*columns[j]}) / len({*columns[i], *columns[j]})

    own, is_numbered = overlap(*ends), is_numbering(table.column(ends[0]))
    for i, j in sorted(combinations(others, 2), key=lambda pair: -overlap(*pair)):
        edges = list(zip(columns[i], columns[j], strict=True))
        if [i, j] == ends or "" in columns[i] + columns[j]:
            continue
        if table.named_ends:  # the names may be those of two scores, or of two dates
            is_rival = overlap(i, j) > 0 or not (own or headings.named_ends(table.names))
        else:
            is_likely = is_connected(edges) and all(u != v for u, v in edges)
            is_weak = not own or (is_numbered and i > ends[0] and len(edges) > 2)
            is_rival = overlap(i, j) > 0 and is_weak and (is_headed or is_likely)
            is_rival |= is_headed and is_likely and overlap(i, j) >= own > 0
        if is_rival:
            rival = table.describe([i, j]) + ", as in SIF" * ([i, j] == [0, 2] and not is_headed)
            raise table.source.error(
                f"the ends could be in {table.describe(ends)}, or in {rival}; name them with "
                "--columns, or the file's format with --format"
            )


def warn_of_two_kinds(table: Table, graph: ListedGraph) -> None:
    names = [table.names[i] for i in table.ends if i < len(table.names)]
    left, right = (set(column) for column in zip(*graph.edges, strict=True))
    are_words = len(names) == 2 and all(re.match(r"[^\W\d]{3}", name) for name in names)
    if are_words and any(isinstance(each, int) for each in left & right):
        graph.doubts.append(
            f"a number is one vertex under {names[0]!r} and under {names[1]!r}; "
            "--format bipartite gives each column its own"
        )


def check_first_row(table: Table, graph: ListedGraph) -> None:
    """Refuse a first edge that could as well be a heading."""
    (row, *below), (edge, *others) = table.rows, graph.edges
    if not below or table.named_ends or table.ends != [0, 1]:
        return
    either = "give --format headed if it is a heading, or --format edgelist if an edge"
    is_numbered = [isinstance(u, int) and isinstance(v, int) for u, v in graph.edges]
    if headings.stands_apart(row, below) and not is_numbered[0] and is_connected(others):
        cause = "the graph is not connected, unless this line is a heading"
    elif len(below) > 1 and not is_numbered[0] and all(is_numbered[1:]):
        cause = "only this line has a label that is no number"
    elif headings.named_ends(row.cells):
        cause = "this line names the columns, but its words are labels further down"
    elif table.source.lines[row.line - 1].startswith("0,1") and is_numbering(row.cells):
        if not (is_simple(others) and tally(others)[frozenset(edge)]):
            return
        cause = "0,1 is the one edge that stands twice, and also the heading that pandas writes"
        if others[0] != edge:
            graph.doubts.append(f"{cause}; --format headed passes over it")
            return
    else:
        return
    raise table.source.error(f"{cause}; {either}", row.line)
