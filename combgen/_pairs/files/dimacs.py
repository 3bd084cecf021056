"""The formats of the DIMACS and PACE challenges."""

from __future__ import annotations

import re
from reprlib import repr as brief

from combgen._pairs.files.listed_graph import ListedGraph, Pair, is_symmetric, one_way
from combgen._pairs.files.source import Source

PROBLEM = re.compile(r"^[ \t]*p[ \t]+([a-z]{2,})[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})\s*$", re.M)
STEINER = re.compile(r"^SECTION Graph\s+Nodes\s+([0-9]{1,18})\s+Edges\s+([0-9]{1,18})", re.M | re.I)

_EDGE = re.compile(r"(?:([eaE])\s+)?([0-9]{1,18})\s+([0-9]{1,18})((?:\s+[-+.0-9eE]+)*)")


def read_dimacs(source: Source) -> ListedGraph:
    if not (found := header(source)):
        raise source.error("expected a line like 'p edge 3 3' before the edges")
    problem, order, size, lines = found
    if problem in ("cnf", "wcnf", "hs"):
        raise source.error(f"'p {problem}' marks clauses or sets, not a graph")
    source.check_size(order)
    edges: list[Pair] = []
    arcs: list[Pair] = []
    graph = ListedGraph("PACE", edges, range(1, order + 1), arcs)
    for number, line in source.limited(item for item in lines if item[1].split()[0] not in "nv"):
        if not (match := _EDGE.fullmatch(line)):
            raise source.error(f"expected an edge, as in 'e 1 2', not {brief(line)}", number)
        u, v = int(match[2]), int(match[3])
        if not (0 < u <= order and 0 < v <= order):
            raise source.error(f"the vertices are numbered from 1 to {order}", number)
        edges.append((u, v))
        arcs.extend([(u, v)] if match[1] == "a" else [])
        graph.form = "DIMACS" if match[1] in ("e", "a") else graph.form
        graph.ignored = ["weights"] if match[4] else graph.ignored
    graph.is_undirected = len(arcs) < len(edges)
    if len(edges) == 2 * size and not arcs and is_symmetric(edges):
        graph.edges = one_way(edges)
    elif len(edges) != size:
        raise source.error(f"its header gives {size:,} edges, but it lists {len(edges):,}")
    return graph


def header(source: Source) -> tuple[str, int, int, list[tuple[int, str]]] | None:
    """Return the problem, the numbers of vertices and edges, and the lines below them."""
    lines = source.filled(("c", "#", "%"))
    if lines and (match := PROBLEM.match(lines[0][1])):
        return match[1], int(match[2]), int(match[3]), lines[1:]
    if match := STEINER.search(source.text):
        return "stp", int(match[1]), int(match[2]), [x for x in lines if x[1].split()[0] == "E"]
    return None
