"""Pajek's networks.

networkx's reader is not used: it needs a line for each vertex, merges vertices of one name, and
takes every section after the first for more edges.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from reprlib import repr as brief

from combgen._pairs.files.labels import NUMBER, label
from combgen._pairs.files.listed_graph import ListedGraph, Pair, is_symmetric, one_way
from combgen._pairs.files.matrices import note_weights
from combgen._pairs.files.source import Source

VERTICES = re.compile(r"^[ \t]*\*vertices[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?", re.M | re.I)

Lines = list[tuple[int, list[str]]]

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist")
_ABOUT_VERTICES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(source: Source) -> ListedGraph:
    if not (header := VERTICES.search(source.text)):
        raise source.error("expected a line like '*Vertices 3'")
    order, first_mode = int(header[1]), int(header[2] or 0)
    source.check_size(order)
    names: dict[Hashable, Hashable] = {vertex: vertex for vertex in range(1, order + 1)}
    graph, arcs = ListedGraph("Pajek", []), []
    for kind, lines in _sections(source):
        if kind == "*vertices":
            given = {_vertex(source, i, words[0], order): words[1:] for i, words in lines}
            named = {v: label(words[0].strip('"')) for v, words in given.items() if words}
            names = names | named if len(set((names | named).values())) == order else names
            continue
        if kind == "*matrix":
            links = _matrix(source, lines, order, first_mode, graph)
            directed = not first_mode and (source.directed or not is_symmetric(links))
            links = links if directed else one_way(links)
        else:
            links = source.limited(_links(source, lines, order, kind.endswith("list")))
            directed = kind.startswith("*arcs")
            if not kind.endswith("list") and any(len(words) > 2 for _, words in lines):
                graph.ignored = ["weights or other data"]
        graph.edges += links
        source.check_size(len(graph.edges))
        arcs += links if directed else []
    graph.edges = [(names[u], names[v]) for u, v in graph.edges]
    graph.arcs = [(names[u], names[v]) for u, v in arcs]
    graph.is_undirected = len(arcs) < len(graph.edges)
    labels, numbers = list(names.values()), range(1, order + 1)
    graph.vertices = numbers if labels == list(numbers) else labels
    return graph


def _sections(source: Source) -> list[tuple[str, Lines]]:
    sections: list[tuple[str, Lines]] = []
    current: Lines | None = None
    in_network = True
    for number, line in source.filled(("%", "#")):
        words = re.findall(r'"[^"]*"|\S+', line)
        kind = words[0].lower()
        if not kind.startswith("*"):
            if current is None:
                raise source.error(f"expected a section such as *Vertices: {brief(line)}", number)
            current.append((number, words))
        elif kind == "*network" or kind in _ABOUT_VERTICES:
            in_network, current = kind == "*network", None if kind == "*network" else []
        elif kind not in ("*vertices", "*matrix", *_LINKS):
            raise source.error(f"the section {brief(words[0])} is unknown", number)
        elif in_network:
            if kind == "*vertices" and sections:
                raise source.error("a second network starts here; give a file with one", number)
            current = []
            sections.append((kind, current))
    return sections


def _vertex(source: Source, line: int, word: str, order: int) -> int:
    if not isinstance(vertex := label(word), int) or not 0 < vertex <= order:
        raise source.error(f"expected a vertex from 1 to {order}, not {brief(word)}", line)
    return vertex


def _links(source: Source, lines: Lines, order: int, as_lists: bool) -> Iterator[Pair]:
    for number, words in lines:
        if words[0].endswith(":"):  # the number of a relation
            words = words[1:]
        if len(words) < 2 - as_lists:
            raise source.error("expected two vertices", number)
        u, *others = (_vertex(source, number, w, order) for w in (words if as_lists else words[:2]))
        yield from ((u, v) for v in others)


def _matrix(source: Source, lines: Lines, order: int, first: int, graph: ListedGraph) -> list[Pair]:
    """With two modes, the `first` vertices are the rows and the others the columns."""
    words, width = [word for _, row in lines for word in row], order - first
    if len(words) != (first or order) * width or not all(map(NUMBER.fullmatch, words)):
        raise source.error(f"*Matrix should have {first or order} rows of {width} numbers")
    values = [float(word.replace(",", ".")) for word in words]
    entries = source.limited(
        ((i // width + 1, first + i % width + 1), x) for i, x in enumerate(values) if x
    )
    note_weights(graph, entries)
    return [ends for ends, _ in entries]
