"""The formats, and the marks by which a file shows its own."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from combgen._pairs.files import (
    adjacency_lists,
    counted,
    dimacs,
    dot,
    edge_lists,
    matrices,
    matrix_market,
    networkx_formats,
    pajek,
    plain_tables,
    readings,
    tsort,
)
from combgen._pairs.files.listed_graph import ListedGraph
from combgen._pairs.files.source import Source


def _read_biadjacency(source: Source) -> ListedGraph:
    if matrix_market.BANNER.match(source.text):
        return matrix_market.read_matrix_market(source, bipartite=True)
    return matrices.read_biadjacency(source)


FORMATS: dict[str, Callable[[Source], ListedGraph]] = {
    "edgelist": edge_lists.read_edgelist,
    "csv": edge_lists.read_edgelist,
    "tsv": edge_lists.read_edgelist,
    "headed": partial(edge_lists.read_edgelist, headed=True),
    "unheaded": partial(edge_lists.read_edgelist, headed=False),
    "indexed": edge_lists.read_indexed,
    "bipartite": edge_lists.read_bipartite,
    "counted": counted.read_counted,
    "konect": counted.read_konect,
    "adjlist": adjacency_lists.read_adjlist,
    "matrix": matrices.read_matrix,
    "multimatrix": partial(matrices.read_matrix, multi=True),
    "biadjacency": _read_biadjacency,
    "tsort": tsort.read_tsort,
    "dimacs": dimacs.read_dimacs,
    "pace": dimacs.read_dimacs,
    "pajek": pajek.read_pajek,
    "mtx": matrix_market.read_matrix_market,
    "dot": dot.read_dot,
    "gml": networkx_formats.read_gml,
    "graphml": networkx_formats.read_graphml,
    "graph6": networkx_formats.read_graph6,
    "sparse6": networkx_formats.read_graph6,
}
WITH_COLUMNS = ("edgelist", "csv", "tsv", "headed", "unheaded", "bipartite")

_SUFFIXES = {".adjlist": "adjlist", ".g6": "graph6", ".s6": "sparse6"}
# Formats that are not read, and parts of which would pass for an edge list: suffix and start.
_FOREIGN = {
    "SIF": (".sif", None),
    "METIS": (".metis", None),
    "TGF": (".tgf", None),
    "LGL": (".lgl", None),
    "digraph6": (".d6", r">>digraph6<<|&[?-~]+$"),
    "XML other than GraphML": (".gexf", r"<\?xml|<gexf|<!DOCTYPE|<html"),
    "JSON": (None, r'\{\s*"[^"]*"\s*:'),
    "UCINET's DL": (None, r"(?i:dl\s+n[rc]?\s*=)"),
    "LEDA": (None, r"LEDA\.GRAPH"),
    "Mermaid": (".mmd", r"(graph|flowchart) (TD|TB|LR|RL|BT)\b"),
}


def detect_and_read(source: Source) -> ListedGraph:
    return _as_declared(source) or readings.read_table(source)


def read_as_declared_or_tsort(source: Source) -> ListedGraph:
    """Go by a mark or a suffix alone. `read_table` expects a graph that is connected."""
    if graph := _as_declared(source):
        return graph
    if plain_tables.is_table(source):
        return plain_tables.read_plain_table(source)
    return tsort.read_tsort(source)


def _as_declared(source: Source) -> ListedGraph | None:
    name = _marked_format(source)
    if source.columns:
        if name:
            raise source.error(f"it is in the format {name}, which has no columns to choose")
        return edge_lists.read_edgelist(source)
    if name == "konect":
        return counted.read_konect(source, by_hand=False)
    if name := name or _SUFFIXES.get(source.suffix):
        return FORMATS[name](source)
    for form, (suffix, start) in _FOREIGN.items():
        if source.suffix == suffix or (start and re.match(start, source.text.strip())):
            raise source.error(
                f"it looks like {form}, which is not read; convert it to a format that "
                "--format lists, or name its format with that option"
            )
    return None


def _marked_format(source: Source) -> str | None:
    text = source.text
    if counted.KONECT.match(text):
        return "konect"
    if matrix_market.BANNER.match(text):
        return "mtx"
    if text.lstrip().startswith("<") and networkx_formats.GRAPHML.search(text):
        return "graphml"
    if dot.is_dot(source):
        return "dot"
    if networkx_formats.GML.search(text):
        return "gml"
    if pajek.VERTICES.search(text):
        return "pajek"
    if dimacs.header(source):
        return "dimacs"
    return "graph6" if networkx_formats.is_graph6(source) else None
