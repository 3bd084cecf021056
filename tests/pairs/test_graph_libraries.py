"""The graph files that networkx, SciPy and pydot read."""

import networkx as nx
import pytest

from combgen_spanning_trees import read_graph
from graph_files import GRAPHS, assert_outcome, count, count_text, kirchhoff
from support import DATA

pytest.importorskip("scipy")

import scipy.io
import scipy.sparse

pytestmark = pytest.mark.extras

WRITERS = {
    "gml": lambda graph, path: nx.write_gml(graph, path, stringizer=str),
    "graphml": nx.write_graphml,
    "sparse6": nx.write_sparse6,
    "dot": nx.nx_pydot.write_dot,
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("name", GRAPHS)
def test_what_networkx_writes(name, writer):
    WRITERS[writer](GRAPHS[name], "graph")
    assert_outcome(count("graph"), kirchhoff(GRAPHS[name]))


@pytest.mark.parametrize("header", [True, False])
def test_graph6(header):
    nx.write_graph6(nx.petersen_graph(), "graph", header=header)
    assert_outcome(count("graph"), 2000)


@pytest.mark.parametrize("form", [scipy.sparse.coo_array, scipy.sparse.tril, lambda dense: dense])
@pytest.mark.parametrize("symmetry", [None, "general"])
def test_what_scipy_writes(form, symmetry):
    scipy.io.mmwrite("graph.mtx", form(nx.to_numpy_array(GRAPHS["wheel"])), symmetry=symmetry)
    assert_outcome(count("graph.mtx"), 121)


@pytest.mark.parametrize(
    "name", ["comma-group.dot", "oneline.dot", "multiline.dot", "pattern.mtx", "weighted.mtx"]
)
def test_samples(name):
    assert_outcome(count(DATA / "graphs" / name), 3)


def test_edges_come_in_the_order_of_the_file():
    assert read_graph(DATA / "graphs" / "weighted.mtx") == ((2, 1), (3, 1), (3, 2))
    assert read_graph(DATA / "graphs" / "multiline.dot") == (("1", "2"), ("2", "3"), ("3", "1"))


MARKET = "%%MatrixMarket matrix coordinate "
NODES = "node [ id 1 ] node [ id 2 ] "
XML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'
EDGE = '<edge id="{}" source="a" target="b"/>'


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("/* c */ graph { node [shape=box]; rankdir=LR; a -- b -- c -- a [weight=2] }", "", 3),
        ('graph { a:n -- "b":p:s; b -- "c:d"; "c:d":e -- <a> }', "", 3),
        ("graph { {a b} -- {c d e} }", "", 12),
        ("graph { a -- {b -- c} -- d }", "", 8),
        ("graph { subgraph s { a -- b } subgraph s { c } d -- subgraph s {} }", "", 3),
        ("graph { -1 -- 0 -- 1--2; 2 -- -1 }", "", 4),
        ("graph { a -- b; b -- a; a -- b }", "", 3),
        ("strict graph { a -- b; b -- a; a -- b }", "", 1),
        ("graph { a -- b [key=x]; b -- a [key=x]; a -- b [key=y] }", "", 2),
        ("digraph { a -> b -> c -> a }", "", 3),
        ("digraph { a -> b -> c -> a -> c }", "", "one edge or two"),
        ("digraph { a -> b -> c -> a -> c }", "--simple", 3),
        ("graph { a -- b; subgraph { c } }", "", "not connected: 'c' has no edge"),
        ("graph { a -- b } graph { c -- d }", "", "2 graphs"),
        ("graph { a -- b } b -- c }", "", "cannot be read as DOT"),
        ("graph { a -> b }", "", "only --"),
        ("graph " + "{" * 30 + "a" + "}" * 30, "", "nest"),
        (MARKET + "pattern general\n2 2 2\n1 2\n2 1", "", 1),
        (MARKET + "pattern general\n3 3 3\n1 2\n2 1\n2 3", "", "one edge or two"),
        (MARKET + "pattern symmetric\n3 3 1\n2 1", "", "not connected: 3 has no edge"),
        (MARKET + "pattern symmetric\n3 3 3\n2 1\n3 1", "", "cannot be read"),
        (MARKET + "pattern symmetric\n3 3 99999999999\n2 1", "", "too large"),
        (MARKET + "real symmetric\n3 3 4\n1 1 4\n2 1 -1\n3 1 -1\n3 2 0", "", 1),
        (MARKET + "pattern general\n1 2 2\n1 1\n1 2", "", "is 1 by 2"),
        (MARKET + "pattern general\n2 2 4\n1 1\n1 2\n2 1\n2 2", "--edges-format biadjacency", 4),
        (f'Creator "é"\ngraph\n[\n{NODES}' + "edge [ source 1 target 2 ]\n" * 2 + "]", "", 2),
        (f"graph [ {NODES}]", "", "not connected: 1 has no edge"),
        (f"graph [ {NODES}", "", "cannot be read as GML"),
        (XML.format(f"<graph>{EDGE.format(1)}{EDGE.format(2)}</graph>"), "", 2),
        (XML.format(f"<graph>{EDGE.format(1) * 2}</graph>"), "", "same id"),
        (XML.format("<graph/><graph/>"), "", "2 graphs"),
        ("Bw\nBg\n", "", "2 graphs"),
        (":~~~~~~~~", "", "too large"),
    ],
)
def test_read_rightly_or_refused(text, options, expected):
    assert_outcome(count_text(text, options), expected)
