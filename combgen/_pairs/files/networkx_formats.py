"""GML, GraphML, graph6 and sparse6, through networkx."""

from __future__ import annotations

import re
from typing import Any
from xml.etree import ElementTree

import attrs

from combgen._pairs.files.libraries import library
from combgen._pairs.files.listed_graph import ListedGraph
from combgen._pairs.files.source import Source

GML = re.compile(r"^[ \t]*graph\s*\[(?=\s*(?:#|\]|\w+[\s\[]))", re.M)
GRAPHML = re.compile(r"<(\w+:)?graphml[\s>]")

_SIX = re.compile(r"(>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def read_gml(source: Source) -> ListedGraph:
    # networkx wants ASCII, and parallel edges announced, which other writers do not do.
    text = source.text.encode("ascii", "xmlcharrefreplace").decode()
    text = GML.sub("graph [ multigraph 1 ", text, count=1)
    with library("networkx", source, "GML") as nx:
        graph = nx.parse_gml(text, label=None)
        names = dict(graph.nodes(data="label"))
        usable = {name for name in names.values() if isinstance(name, str | int)}
    return _listed("GML", graph, names if len(usable) == len(graph) else {})


def read_graphml(source: Source) -> ListedGraph:
    if "<!ENTITY" in source.text:
        raise source.error("GraphML that defines XML entities is not read")
    with library("networkx", source, "GraphML") as nx:
        text = source.text.strip()
        tags = [each.tag.rpartition("}")[2] for each in ElementTree.fromstring(text).iter()]
        if tags.count("graph") != 1:
            raise source.error(f"it holds {tags.count('graph')} graphs, nested or not; give one")
        graph = nx.parse_graphml(text, force_multigraph=True)
    if graph.number_of_edges() != tags.count("edge"):
        raise source.error("two edges between the same vertices have the same id or key")
    return _listed("GraphML", graph, {})


def is_graph6(source: Source) -> bool:
    lines = source.filled()
    return bool(lines) and all(_order(line) is not None for _, line in lines)


def read_graph6(source: Source) -> ListedGraph:
    lines = source.filled()
    for number, line in lines:
        if _order(line) is None:
            raise source.error("this is neither graph6 nor sparse6", number)
    if len(lines) != 1:
        raise source.error(f"it holds {len(lines):,} graphs, one a line; give one, as by head -1")
    ((_, line),) = lines
    body = line.rpartition("<<")[2]
    form = "sparse6" if body.startswith(":") else "graph6"
    bits = sum((ord(c) - 63).bit_count() for c in body) if form == "graph6" else len(body) // 5
    source.check_size(max(_order(line) or 0, bits))
    with library("networkx", source, form) as nx:
        graph = getattr(nx, f"from_{form}_bytes")(body.encode())
    return attrs.evolve(_listed(form, graph, {}), vertices=range(len(graph)))


def _order(line: str) -> int | None:
    """Return the number of vertices, if the line has the form and length of graph6 or sparse6."""
    if not (match := _SIX.fullmatch(line)):
        return None
    _, sparse, size, body = match.groups()
    digits = size[{1: 0, 4: 1, 8: 2}[len(size)] :]
    order = sum((ord(c) - 63) << (6 * i) for i, c in enumerate(reversed(digits)))
    return order if sparse or len(body) == (order * (order - 1) // 2 + 5) // 6 else None


def _listed(form: str, graph: Any, names: dict[Any, Any]) -> ListedGraph:
    edges = [(names.get(u, u), names.get(v, v)) for u, v in graph.edges()]
    vertices = [names.get(v, v) for v in graph]
    has_data = any(data.keys() - {"id"} for *_, data in graph.edges(data=True))
    ignored = ["weights or other data"] if has_data else []
    arcs = edges if graph.is_directed() else ()
    return ListedGraph(form, edges, vertices, arcs, ignored, is_undirected=len(arcs) < len(edges))
