"""Graphviz's DOT. pydot parses it, and what its statements mean is worked out here."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from itertools import accumulate
from typing import Any

from combgen._pairs.files.libraries import library
from combgen._pairs.files.listed_graph import ListedGraph, Pair, one_way
from combgen._pairs.files.source import Source

_STRING = r'"(?:[^"\\]|\\.)*"'
_COMMENT = r"/\*.*?\*/|(?://|#)[^\n]*"
_HTML = r"<(?:[^<>]|<[^<>]*>)*>"
_LIST = rf"\{{(?:{_STRING}|(?!--)[-\w\s.,;:])*\}}"  # of vertices alone
_OPENING = re.compile(rf"\s*(strict\s+)?(di)?graph\b\s*({_STRING}|[\w.]+)?\s*\{{", re.I)
_TOKEN = re.compile(rf"{_STRING}|{_COMMENT}|{_HTML}|\[|\]|--|->|-[0-9.]+|[{{}}]", re.S)
_NAME = re.compile(rf"{_STRING}|{_HTML}|[^:]*", re.S)
_MOST_EDGES = 50_000  # pydot is slow
_DEEPEST = 6  # pydot's time doubles with each level


def is_dot(source: Source) -> bool:
    bare = re.sub(f"({_STRING})|{_COMMENT}", r"\1 ", source.text[: 1 << 16], flags=re.S)
    return bool(_OPENING.match(bare))


def read_dot(source: Source) -> ListedGraph:
    text, tokens = _plain(source.text)
    source.check_size(tokens.count("--") + tokens.count("->"), _MOST_EDGES)
    if max(accumulate((t == "{") - (t == "}") for t in tokens), default=0) > _DEEPEST:
        raise source.error(f"its braces nest more than {_DEEPEST} deep")
    with library("pydot.dot_parser", source, "DOT") as parser:
        # graph_from_dot_data would print its errors, and pass over what follows a graph.
        graphs = list(parser.graphparser.parse_string(text, parse_all=True))
    if len(graphs) > 1:
        raise source.error(f"it holds {len(graphs)} graphs; give a file with one")
    top = graphs[0].obj_dict
    directed = top["type"] == "digraph"
    if ("--" if directed else "->") in tokens:
        raise source.error("a graph has only -- for its edges, and a digraph only ->")
    statements = _Statements(source, directed)
    vertices, edges = statements.visit(top), statements.edges
    if top["strict"]:
        edges = list(dict.fromkeys(edges if directed else one_way(edges)))
    ignored = ["attributes"] if "[" in tokens else []
    arcs = edges if directed else ()
    return ListedGraph("DOT", edges, vertices, arcs, ignored, is_undirected=len(arcs) < len(edges))


def _plain(text: str) -> tuple[str, list[str]]:
    """Return the text as pydot needs it, and its tokens.

    Negative numbers get quotes, and the commas of `{b, c}` go.
    """

    def plain(match: re.Match[str]) -> str:
        return re.sub(f"({_STRING})|,", r"\1 ", match[0]) if match[0][0] == "{" else match[0]

    text = re.sub(rf"{_STRING}|{_COMMENT}|{_HTML}|{_LIST}", plain, text, flags=re.S)
    quoted = _TOKEN.sub(lambda m: f'"{m[0]}"' if re.match(r"-[0-9.]", m[0]) else m[0], text)
    return quoted, _TOKEN.findall(text)


class _Statements:
    """Collects the edges in the order of the statements."""

    def __init__(self, source: Source, directed: bool) -> None:
        self.edges: list[Pair] = []
        self._source, self._directed = source, directed
        self._subgraphs: dict[str, dict[Hashable, None]] = {}  # a name may be opened again
        self._keyed: set[Hashable] = set()

    def visit(self, graph: Mapping[str, Any]) -> list[Hashable]:
        """Return the vertices of a graph or a subgraph."""
        is_named = graph["type"] == "subgraph" and graph["name"]
        inside = self._subgraphs.setdefault(_name(graph["name"]), {}) if is_named else {}
        groups = [group for key in ("nodes", "edges", "subgraphs") for group in graph[key].values()]
        head, heads = None, list[Hashable]()
        for item in sorted((x for group in groups for x in group), key=lambda x: x["sequence"]):
            if item["type"] == "edge":
                tail = item["points"][0]  # in a chain, the head of the edge before
                tails = heads if tail is head else self._end(tail)
                head = item["points"][1]
                heads = self._end(head)
                self._join(tails, heads, item["attributes"].get("key"))
                inside.update(dict.fromkeys(tails + heads))
            elif item["type"] != "node":
                inside.update(dict.fromkeys(self.visit(item)))
            elif item["name"].lower() not in ("node", "edge", "graph"):
                inside[_name(item["name"])] = None
        return list(inside)

    def _end(self, point: str | Mapping[str, Any]) -> list[Hashable]:
        return [_name(point)] if isinstance(point, str) else self.visit(point)

    def _join(self, tails: list[Hashable], heads: list[Hashable], key: str | None) -> None:
        self._source.check_size(len(self.edges) + len(tails) * len(heads))
        for edge in ((u, v) for u in tails for v in heads):
            # Statements with the same ends and the same key speak of one edge.
            ends = edge if self._directed else frozenset(edge)
            if key is None or (ends, _name(key)) not in self._keyed:
                self.edges.append(edge)
            if key is not None:
                self._keyed.add((ends, _name(key)))


def _name(text: str) -> str:
    """Return an identifier without its quotes and its port."""
    name = _NAME.findall(text)[0]
    return str(name[1:-1].replace('\\"', '"') if name.startswith(('"', "<")) else name)
