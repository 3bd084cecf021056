"""What the user is told about a graph that was read."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from reprlib import repr as brief
from unicodedata import normalize

from combgen._pairs.files.listed_graph import ListedGraph, labels_of, tally
from combgen._pairs.files.source import Source


def summary(source: Source, graph: ListedGraph) -> str:
    vertices = _many(len(graph.labels), "vertex", "vertices")
    ignored = [*graph.ignored]
    if source.comments:
        ignored.append(_many(source.comments, "comment line", "comment lines"))
    if source.remarks:
        ignored.append(_many(source.remarks, "comment after a row", "comments after rows"))
    columns = f" from {graph.columns}" if graph.columns else ""
    edges = _many(len(graph.edges), "edge", "edges")
    rest = f"; ignored {', '.join(ignored)}" if ignored else ""
    return f"Read {graph.form}{columns}: {vertices}, {edges}{rest}."


def _many(number: int, one: str, more: str) -> str:
    return f"{number:,} {one if number == 1 else more}"


def doubts(source: Source, graph: ListedGraph) -> Iterator[str]:
    yield from map(source.worded, _doubts_of_edges(source, graph))
    yield from doubts_of_labels(source, graph)


def _doubts_of_edges(source: Source, graph: ListedGraph) -> Iterator[str]:
    yield from graph.doubts
    if graph.arcs and not source.directed:
        yield "the graph is directed; its arcs are taken as undirected edges"
    counts = [times for ends, times in tally(graph.edges).items() if len(ends) == 2]
    if counts and not source.directed and not any(times % 2 for times in counts):
        yield "every edge stands twice, and counts as two parallel edges; --simple merges them"


def doubts_of_labels(source: Source, graph: ListedGraph) -> Iterator[str]:
    if source.dropped:
        yield source.worded(
            f"comments that look like edges are passed over, from line {source.dropped[0]} on; "
            "--format csv takes them as edges"
        )
    seen: dict[Hashable, Hashable] = {}
    for label in labels_of(graph.edges):
        if (other := seen.setdefault(_essence(label), label)) != label:
            yield (
                f"the labels {brief(other)} and {brief(label)} differ only in case or "
                "punctuation or the form of a letter, and are two vertices"
            )
            return


def _essence(label: Hashable) -> Hashable:
    """Drop case and punctuation, but for signs and what parts two numbers."""
    if not isinstance(label, str | int):
        return label
    text = re.sub(r"(?<=\d)[\W_]+?(?=-?\d)", "\0", normalize("NFKC", str(label)).casefold())
    return "".join(re.findall(r"[^\W_]|\0|(?<!\w)-(?=\d)", text)) or label
