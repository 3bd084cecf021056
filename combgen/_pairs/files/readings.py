"""Telling apart the formats that are just rows of cells, with nothing to mark them."""

from __future__ import annotations

from combgen._pairs.files import adjacency_lists, counted, headings, lookalikes, matrices
from combgen._pairs.files.cells import rows_of
from combgen._pairs.files.edge_lists import NO_EDGES, Table
from combgen._pairs.files.labels import NUMBER, is_numbering, label
from combgen._pairs.files.listed_graph import (
    ListedGraph,
    is_connected,
    is_simple,
    labels_of,
    same_graph,
)
from combgen._pairs.files.row import Row
from combgen._pairs.files.source import Source
from combgen._support.errors import FormatError

_ADVICE = "--format names a format, and --columns the ends in a table"


def read_table(source: Source) -> ListedGraph:
    """Return the one graph that the rows can sensibly stand for."""
    rows = rows_of(source)
    if not rows:
        raise source.error(NO_EDGES)
    if adjacency_lists.has_colons(rows):
        return adjacency_lists.read_adjlist(source, rows)
    if adjacency_lists.is_metis(rows):
        raise source.error(
            "it looks like METIS, with a line of neighbours for each vertex, which is not read. "
            "Start each line with its vertex, leave out sizes and weights, and give "
            "--format adjlist; or, if every line is an edge, --format edgelist"
        )
    found = _other_readings(source, rows)
    rivals = {name: graph for name, (graph, _) in found.items()}
    try:
        lookalikes.check_no_damaged_matrix(source, rows)
        table = Table(source, rows)
        own = _as_edge_list(table)
    except FormatError as error:
        if rivals:
            return _the_only(source, rivals)
        if source.has_advised:
            raise
        raise FormatError(f"{error}. {source.worded(_ADVICE)}") from None
    plain = own.get("edgelist")
    if sure := {name: graph for name, (graph, is_sure) in found.items() if is_sure}:
        graph = _the_only(source, sure)
        return plain if plain and _alike(plain, graph) else graph
    graph = _the_only(source, own | rivals)
    if graph is plain:
        lookalikes.check_first_row(table, graph)
    return graph


def _alike(one: ListedGraph, other: ListedGraph) -> bool:
    is_plain = not other.unless_simple and not other.arcs
    covered = len(other.vertices) <= len(labels_of(other.edges))
    return is_plain and covered and same_graph(one.edges, other.edges)


def _the_only(source: Source, readings: dict[str, ListedGraph]) -> ListedGraph:
    first, *others = readings.values()
    if all(_alike(first, other) for other in others):
        return first
    forms = " or ".join(graph.form for graph in readings.values())
    options = " or ".join(f"--format {name}" for name in readings)
    options += ", or --columns" * ("indexed" in readings)
    raise source.error(f"it could be {forms}, and the graphs differ; give {options}")


def _other_readings(source: Source, rows: list[Row]) -> dict[str, tuple[ListedGraph, bool]]:
    """Return each reading but the edge list, and whether it fits too well to be chance."""
    found = {}
    if source.suffix not in (".edgelist", ".edges"):
        matrix = matrices.square_matrix(rows)
        if matrix and _could_be_adjacency(matrix):
            is_sure = len(matrix.values) > 3 or (len(matrix.values) == 3 and any(matrix[1:]))
            is_sure = matrix.has_own_names or (is_sure and matrix.is_symmetric)
            found["matrix"] = matrices.read_matrix(source, matrix), is_sure
        titles = headings.count_titles(rows)
        is_table = titles and len({len(row.cells) for row in rows[titles:]}) == 1
        for body in (rows, [] if is_table else rows[titles:]):
            if body and adjacency_lists.is_adjacency_list(body):
                found["adjlist"] = adjacency_lists.read_adjlist(source, body), True
                break
    if not found and (below := _below_its_size(source, rows)):
        found["counted"] = below
    return found


def _could_be_adjacency(matrix: matrices.Matrix) -> bool:
    order = len(matrix.values)
    if matrix.has_own_names or order < 2:
        return order > 1
    if matrix.is_binary and not matrix.is_hollow and set(map(sum, matrix.values)) == {2}:
        return False  # as likely the incidence matrix of a cycle
    if order == 2:
        return matrix.is_symmetric and matrix.is_hollow
    return matrix.is_symmetric or (matrix.is_hollow and (matrix.is_binary or order > 3))


def _below_its_size(source: Source, rows: list[Row]) -> tuple[ListedGraph, bool] | None:
    if not (top := counted.size_on_top(rows)):
        return None
    try:
        graph = counted.read_counted(source, rows)
    except FormatError:
        return None
    order, labels = top[0], labels_of(graph.edges)
    numbers = [each for each in labels if isinstance(each, int)]
    if numbers and not (min(numbers) >= 0 and max(numbers) < order + (0 not in numbers)):
        return None
    if len(rows[0].filled) == 1:  # alone, it could be the number of edges too
        return None if graph.vertices and top == (len(rows) - 1, 1) else (graph, True)
    size = label(rows[0].filled[1])
    if graph.vertices and len(rows[0].filled) == len(rows[1].filled):
        return None if size != order else (graph, False)
    # As an edge it would be a loop, or lead to a vertex that no other line has.
    return graph, size == order or size not in labels


def _as_edge_list(table: Table) -> dict[str, ListedGraph]:
    """Return the edges in the likely columns, and in the next if the first may be row names."""
    if table.named_ends and not table.lacks_a_name:
        if table.ends == [0, 1]:
            lookalikes.check_no_matrix(table)
        lookalikes.check_ends(table)
        return {"edgelist": table.read()}
    indexed = _after_row_names(table)
    try:
        graph = table.read()
        if not _has_labelled_data(table):
            table.check_weights()
    except FormatError:
        if indexed:
            return {"indexed": indexed}
        lookalikes.check_ends(table)
        raise
    is_ordinary = is_connected(graph.edges) and is_simple(graph.edges)
    if indexed and table.lacks_a_name:
        return {"edgelist": graph, "indexed": indexed} if is_ordinary else {"indexed": indexed}
    lookalikes.check_no_matrix(table)
    if indexed and (not is_ordinary or len(labels_of(indexed.edges)) <= len(indexed.edges)):
        return {"edgelist": graph, "indexed": indexed}
    lookalikes.check_ends(table)
    lookalikes.check_no_matrix(table, by_names=True)
    lookalikes.warn_of_two_kinds(table, graph)
    return {"edgelist": graph}


def _after_row_names(table: Table) -> ListedGraph | None:
    """Return the edges in the second and third columns, if they make an ordinary graph."""
    first, second, third = map(table.column, range(3))
    if table.ends != [0, 1] or not (table.lacks_a_name or is_numbering(first)):
        return None
    if set(second).isdisjoint(third) and (len(set(third)) == 1 or not table.lacks_a_name):
        return None
    try:
        graph = table.read([1, 2])
    except FormatError:
        return None
    graph.form = "an edge list after row names"
    is_ordinary = is_simple(graph.edges) or not all(map(NUMBER.fullmatch, third))
    return graph if is_ordinary and is_connected(graph.edges) else None


def _has_labelled_data(table: Table) -> bool:
    """Tell whether a heading covers the further columns, and they hold no vertices."""
    if not table.is_headed:
        return False
    u, v = (set(table.column(i)) for i in table.ends)
    rest = {cell for i in range(table.ends[1] + 1, table.width) for cell in table.column(i)}
    words = {cell for cell in rest if not NUMBER.fullmatch(cell)}
    return not words or (not u.isdisjoint(v) and words.isdisjoint(u | v))
