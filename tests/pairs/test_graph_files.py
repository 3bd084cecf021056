"""The graph files that need no extra. Most hold a triangle, which has 3 spanning trees."""

import gzip
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import combgen
from combgen_spanning_trees import read_graph
from graph_files import GRAPHS, assert_outcome, count, count_text, kirchhoff
from support import DATA

pytestmark = pytest.mark.plain

SAMPLES = {
    "adjacency-r.csv": 3,
    "adjacency.txt": 3,
    "both-ways.txt": 12,
    "count-lines.txt": 3,
    "dimacs.col": 3,
    "full.adjlist": 3,
    "hash-in-label.csv": 3,
    "hashtags.csv": "line 5: '#ai,ann' could be an edge or a comment",
    "hex-ids.csv": 1,
    "isolated.gr": "not connected: 4 has no edge",
    "konect-bip.txt": 4,
    "leading-zeros.csv": "01 and 1 could be one vertex or two",
    "mixed-encodings.csv": "mixes encodings",
    "multi.net": "a weight or a number of parallel edges",
    "named-branches.csv": 3,
    "numbered-branches.csv": 5,
    "nx.adjlist": 3,
    "pajek.net": 3,
    "pandas-index.csv": 3,
    "plain-heading.csv": 3,
    "quoted-hash.csv": 3,
    "r-rownames.csv": 3,
    "superscript.csv": 1,
    "triangle.txt.gz": 3,
    "tuple-labels-with-data.txt": 4,
    "tuple-labels.txt": 4,
}


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_by_name_and_from_stdin(name):
    path = DATA / "graphs" / name
    assert_outcome(count(path), SAMPLES[name])
    assert_outcome(count("-", stdin=path.read_bytes()), SAMPLES[name])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 2\n2 0\n0 1",
        "A doubled triangle\r\n\r\n0\t1\r\n1\t2 # one\r\n% two\r\n2\t0\r\n0\t1\r\n",
        "u v\n0 1 {}\n1 2 {'weight': 4, 'x': 1}\n2 0 {}\n0 1 {}",
        "Source,Target\nZoë,Zoé\nZoé,New York\nNew York,Zoë\nZoë,Zoé\n,",
        "from;to;weight\n0;1;0,5\n1;2;1\n2;0;1\n0;1;2",
        '"a b" c\nc  d\nd "a b"\nc "a b"',
        "(0, 1),\n(1, 2),\n(2, 0),\n[0, 1]",
        "a -- b;\nb -- c;\nc -- a;\na -- b;",
        "0.0e+00 1.0\n1 2\n2.0 0\n0 1",
        "Roads\nkind,target,source\nlane,a,b\n,b,c\nlane,c,a\nlane,a,b",
        ",0,,1\n,1,,2\n,2,,0\n,0,,1",
    ],
    ids=range(11),
)
def test_edge_lists_as_people_save_them(text, encoding):
    assert_outcome(count_text(text, encoding=encoding), 5)


EDGE_LISTS = [
    ("Zo\u00eb a\na b\nb Zoe\u0308", "", 3),
    ("1 -> 2\n2 -> 3\n3 -> 1", "", 3),
    ("0 1 5\n1 2 5\n2 0 5", "", 3),
    ("a,b # first\nb,c #second\nc,a", "", 3),
    ("#a,#b\n#b,c\nc,#a\nc,#b", "", 5),
    ("person,friend\nann,bob\nbob,cy\ncy,ann", "", 3),
    ("hero,rival,book\nA,B,one\nB,C,two\nC,A,two", "", 3),
    ("weight,u,v\n7,1,2\n8,2,3\n9,3,1", "", 3),
    ("Source,Target,Type,Id,Label,Weight\n0,1,Undirected,0,,1\n1,2,Undirected,1,,1", "", 1),
    ('"from" "to"\n"1" 1 2\n"2" 1 3\n"3" 2 3', "", 3),
    ('"V1" "V2"\n"4" "a" "b"\n"7" "b" "c"\n"9" "c" "a"', "", 3),
    ("from to\n1 1 2\n2 1 3\n3 2 3", "", 3),
    ("from to\n1 2 5\n2 3 5\n3 1 5", "", 3),
    (",0,1\n0,a,c\n1,b,c", "", 1),
    ("My graph\n1 3 2\n2 3 4", "", "--edges-format edgelist or --edges-format indexed"),
    ("source,target\nn1,n2\nab,cd\ncd,ef", "", "not connected"),
    ("1 0 0\n2 1 1\n2 0 0", "", 3),
    ("a,b;x\nb;x,c\nc,a", "", 3),
    ("1,a,b\n2,b,c\n3,c,a", "", 3),
    ("1 1 2\n2 1 3\n3 2 3", "", "--edges-format indexed"),
    ("1 1 2\n2 1 3\n3 2 3", "--edges-format indexed", 3),
    ("0,1\n0,1\n0,2\n1,2", "", "pandas"),
    ("0,1\n0,1\n0,2\n1,2", "--edges-format headed", 3),
    ("0,1\n0,1\n0,2\n1,2", "--edges-format csv", 5),
    ("Ann,Bob\nCy,Di\nDi,Ed\nEd,Cy", "", "not connected, unless this line is a heading"),
    ("n1 n2\nn3 n4\nn4 n5\nn5 n3", "", "not connected"),
    ("source,target\nsource,a\na,target", "", "--edges-format headed"),
    ("1 1\n1 2\n2 1\n2 2", "--edges-format bipartite", 4),
    ("# Nodes: 4 Edges: 3\n0\t1\n1\t2\n2\t0", "", "not connected"),
    ("a,b\nb,Room\na,Room #1", "", "line 3: the # could start a comment"),
    ("0 1 0,5\n1 2 1,5\n2 0 2,5", "", "line 1: expected two labels"),
    ("0 1\n1\n2 0", "", "line 2: expected two labels"),
    ("0\n1 2\n2 0", "", "line 1: expected two labels"),
    ("0 1\n1 2 0", "", "line 2: expected two labels"),
    ("0,1\n,2", "", "line 2: expected two labels"),
    ("a,b,n/a\nb,c,1\nc,a,2", "", "line 1: expected two labels"),
    ("#N/A,1\n1,2\n2,0", "", "line 1: expected two labels"),
    ("Graph 1\n0 1\n1 2", "", "line 1: only this line"),
    ("a b\nc d", "", "not connected"),
    ("# nothing", "", "holds no edges"),
]
TRIANGLE = "source,target\nann,bo\nbo,cy\ncy,ann\n"
LABELS_AND_COMMENTS = [
    (TRIANGLE + "%ai,ann\n%ai,cy", "", "could be an edge or a comment"),
    (TRIANGLE + "#ai,ann\n#ai,cy", "--edges-format csv", 8),
    (TRIANGLE + "#ai,ann\n#ai,cy", "--edges-format edgelist", 3),
    (TRIANGLE + "#ai,#ml", "--edges-format csv", "not connected"),
    (TRIANGLE + '"// x",ann\n"// x",cy', "", 8),
    (TRIANGLE + "# of items,ann", "", "could be an edge or a comment"),
    (TRIANGLE + '# ann,bo\n# a 5" nail, it is\n"# so, then",', "", 3),
    (TRIANGLE + '"x\n# ""y"", z",ann\ncy,"x\n# ""y"", z"', "", 8),
    (TRIANGLE + '5" nail,ann\n5" nail,cy', "", 8),
    (TRIANGLE + '"ann" , "bo" # again', "", 5),
    (TRIANGLE + '"di,ann\ndi,cy', "", "line 5: a quoted cell must end"),
    (TRIANGLE + "bo, cy,ann", "", "line 5: it has more cells than the heading"),
    (TRIANGLE + "ann,Fire // Ice\nbo,Fire // Air", "", "could start a comment"),
    ("ann bo\nbo cy\n#ai ann\n#ai cy", "", "could be an edge or a comment"),
    ("# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n2\t0", "", 3),
    ("(0, 0),(0, 1)\n(0, 1),(1, 1)\n(1, 1),(0, 0)", "", 3),
    ("Room #1,Room #0\nRoom #2,Room #1\nRoom #2,Room #0 # note", "", 3),
    ("id u v km\nL0 #ai %x 3\nL1 bo %x 8\nL2 bo #ai 3", "--edges-columns u,v", 3),
    ("1e3,a\na,b\nb,1000", "", 1),
    ("+1,a\na,b\nb,1", "", 1),
    ("\u2460,a\na,b\nb,1", "", 1),
    ("1e+05,1\n1,2\n2,100000", "", 3),
]
GAMES = "year,home,away\n1,7,8\n1,8,9\n2,9,7\n2,7,8"
LINES = "Line,Sending,Receiving,R\n1,2,3,0.5\n2,3,1,0.5\n3,1,2,0.5\n4,1,2,0.5"
COLUMNS = [
    (GAMES, "", "--edges-columns"),
    (GAMES, "--edges-columns home,away", 5),
    (GAMES, "--edges-columns 3,2", 5),
    (GAMES, "--edges-columns home,3 --simple", 3),
    (GAMES, "--edges-columns home,guest", "no heading has"),
    (GAMES, "--edges-columns home,2", "different columns"),
    (GAMES, "--edges-columns 2,4", "columns are 1 to 3"),
    (GAMES, "--edges-columns 2", "must be two headings"),
    (GAMES, "--edges-columns 2,3 --edges-format matrix", "columns go with"),
    (LINES, "", "--edges-columns"),
    (LINES, "--edges-columns 2,3", 5),
    ("1 2 3\n2 3 1\n3 1 2\n4 1 2", "", "--edges-columns"),
    ("home,away,goals1,goals2\na,b,1,2\nb,c,2,1\nc,a,1,2", "", "--edges-columns"),
    ("a pp b\nb pp c\nc pp a", "--edges-columns 1,3", 3),
    ("x,,a,b\ny,,b,c\nz,,c,a", "--edges-columns 3,4", 3),
    (",0,1\n0,0,1\n1,0,2\n2,1,2", "--edges-columns 2,3", 3),
    ("p edge 2 1\ne 1 2", "--edges-columns 2,3", "no columns to choose"),
]
WITH_SIZES = [
    ("3 3\n1 2\n2 3\n1 3", "", 3),
    ("4 5\n1 2\n2 3\n3 4\n4 1\n1 3", "", 8),
    ("3 3 3\n2 1\n3 1\n3 2", "", 3),
    ("4\n3\n0 1\n1 2\n0 2", "", "not connected: 3 has no edge"),
    ("3 2\n1 2\n1 3", "", "--edges-format edgelist or --edges-format counted"),
    ("3 2\n1 2\n1 3", "--edges-format counted", 1),
    ("% bip unweighted\n% 4 2 3\n1 1\n1 2\n2 1\n2 2", "", "not connected"),
    ("% sym posweighted\n1 2 2\n2 3 1\n3 1 1", "", 3),
    ("% sym positive\n1 2 2\n2 3 1\n3 1 1", "", "weights or numbers of parallel edges"),
    ("% sym positive\n1 2 2\n2 3 1\n3 1 1", "--edges-format konect", 5),
    ("% asym unweighted\n1 2\n2 1\n2 3\n3 1", "", "one edge or two"),
    ("% asym unweighted\n1 2\n2 1\n2 3\n3 1", "--simple", 3),
    ("% sym dynamic\n1 2 1 10\n1 2 -1 11", "", "events"),
    ("p edge 3 4\ne 1 2\ne 2 3\ne 1 3", "", "gives 4 edges, but it lists 3"),
    ("p edge 3 1\ne 1 4", "", "line 2: the vertices are numbered from 1 to 3"),
    ("p edge 2 1\ne 1 2\ne 2 1", "", 1),
    ("p edge 1 0", "", 1),
    ("p sp 2 2\na 1 2 7\na 2 1 7", "", "one edge or two"),
    ("p cnf 2 1\n1 2 0", "", "not a graph"),
    ("p tw 999999999999 1\n1 2", "", "too large"),
    ("SECTION Graph\nNodes 3\nEdges 3\nE 1 2 4\nE 2 3 1\nE 1 3 2\nEND\nEOF", "", 3),
]
ADJACENCIES = [
    ("0 1\n1 0", "", "--edges-format edgelist or --edges-format matrix"),
    ("0 1\n1 0", "--edges-format edgelist", 2),
    ("0 1 1\n1 0 1\n1 1 0", "--edges-format matrix", 3),
    ("0 1 1 1\n0 0 1 1\n0 0 0 1\n0 0 0 0", "", 16),
    ("0 1 1 0\n1 0 1 0\n1 1 0 0\n0 0 0 0", "", "not connected: 3 has no edge"),
    ("[[0 1 1 1]\n [1 0 1 1]\n [1 1 0 1]\n [1 1 1 0]]", "", 16),
    ("[,1] [,2] [,3]\n[1,] 0 1 1\n[2,] 1 0 1\n[3,] 1 1 0", "", 3),
    (",c,a,b\na,1,,1\nb,1,1,\nc,,1,1", "", 3),
    ('"a" "b" "c"\n"a" 0 2 1\n"b" 2 0 1\n"c" 1 1 0', "", "a weight or a number of parallel"),
    ("a b c\na 0 2 1\nb 2 0 1\nc 1 1 0", "--edges-format multimatrix", 5),
    ("a b c\na 0 2 1\nb 2 0 1\nc 1 1 0", "--simple", 3),
    ("a b c\na 0 1 1\nb 1 0 1\nc 0 0 0", "", "one edge or two"),
    ("1 1 1 0\n1 1 1 1", "", "--edges-format biadjacency"),
    ("1 1 1 0\n1 1 1 1", "--edges-format biadjacency", 12),
    (",x,y\na,1,1\nb,1,1", "", "--edges-format biadjacency"),
    (",x,y\na,1,1\nb,1,1", "--edges-format biadjacency", 4),
    ("a: b c\nb: a c\nc: a b", "", 3),
    ("1: [2, 3]\n2: [1, 3]\n3: [1, 2]", "", 3),
    ("New York: Rome, Oslo\nRome: Oslo", "", 3),
    ("z\na b c\nb c\nc", "", "not connected: 'z' has no edge"),
    ("a b c\nb a\nc b", "--edges-format adjlist", "one edge or two"),
]
PAJEK = [
    ('*Network t\n*Vertices 3\n1 "a"\n2 "a"\n3 "b c" 0.1 0.2\n*Arcs\n*Edges\n1 2\n2 3\n3 1', "", 3),
    ("*Vertices 3\n*Arcslist\n1 2 3\n*Edges\n2 3 0.5", "", 3),
    ("*Vertices 3\n*Arcslist\n1 2 3\n2 1 3", "", "one edge or two"),
    ("*Vertices 4 2\n*Edgeslist\n1 3 4\n2 3 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2", "", 4),
    ("*Vertices 5 2\n*Matrix\n1 1 1\n1 1 1", "", 12),
    ("*Vertices 3\n*Matrix\n0 1 1\n1 0 1\n1 1 0", "", 3),
    ("*Vertices 4\n*Edges\n1 2\n2 3\n3 1", "", "not connected: 4 has no edge"),
    ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n*Edges\n1 2", "", "a second network"),
]
FOREIGN = [
    ("4 4\n2 4\n1 3\n2 4\n1 3", "", "METIS"),
    ("3 3 1\n2 5 3 6\n1 5 3 7\n1 6 2 7", "", "METIS"),
    ("2 3 4\n1 3 4\n1 2 4\n1 2 3", "", "METIS"),
    ("1 1 0\n1 0 1\n0 1 1", "", "looks like a matrix"),
    ("a 2\nb {}\nc {}\nb 1\nc {}\nc 0", "", "expected two labels"),
    ("a,b,c,\n0,1,1,a\n1,0,1,b\n1,1,0,c", "", "no adjacency matrix"),
    ("a pp b\nb pp c\nc pp a", "", "--edges-format"),
    ("1 pp 2\n2 pp 3\n3 pp 1", "", "SIF"),
    ("DL n=4\nformat = edgelist1\ndata:\n1 2\n2 3\n3 1", "", "UCINET"),
    ('<?xml version="1.0"?>\n<gexf>\n</gexf>', "", "XML other than GraphML"),
    ('{"nodes": [], "links": []}', "", "JSON"),
]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    EDGE_LISTS + LABELS_AND_COMMENTS + COLUMNS + WITH_SIZES + ADJACENCIES + PAJEK + FOREIGN,
)
def test_read_rightly_or_refused(text, options, expected):
    assert_outcome(count_text(text, options), expected)


WRITERS = {
    "edgelist": nx.write_edgelist,
    "bare": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "tabs": lambda graph, path: nx.write_edgelist(graph, path, delimiter="\t"),
    "weighted": nx.write_weighted_edgelist,
    "adjlist": nx.write_adjlist,
    "pajek": nx.write_pajek,
    "savetxt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
}


@pytest.mark.filterwarnings("ignore:.* attribute .* is not processed")
@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("name", GRAPHS)
def test_what_networkx_writes(name, writer):
    WRITERS[writer](GRAPHS[name], "graph.gz")
    options = ["--edges-format", "multimatrix"] * ((name, writer) == ("multigraph", "savetxt"))
    assert_outcome(count("graph.gz", *options), kirchhoff(GRAPHS[name]))


def test_a_name_settles_a_doubt():
    assert_outcome(count_text("0 1\n1 0", name="g.edgelist"), 2)
    assert_outcome(count_text("1 2 3\n2 3 4\n5 1 4", name="g.adjlist"), 11)


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("a b\nb c", "", "Read an edge list from columns 1 and 2: 3 vertices, 2 edges.\n"),
        ("id,to,from\n7,a,b", "", "from columns 2 ('to') and 3 ('from'):"),
        ("# a\n% b\n1 2 # c", "", "ignored 2 comment lines, 1 comment after a row.\n"),
        ("c x\np edge 2 1\ne 1 2", "", "ignored 1 comment line.\n"),
        ("a,b\n#a,c\nb,c", "", "look like edges are passed over, from line 2"),
        ("u v w\n1 2 4", "", "2 vertices, 1 edge; ignored the heading, weights or other data.\n"),
        ("a b\nb a\nb c\nc b", "", "Warning: every edge stands twice"),
        ("a b\nb a\nb b", "--simple", "1 edge; ignored parallel edges and loops (2).\n"),
        ("Ann b\nb ann", "", "'Ann' and 'ann' differ only in case or punctuation"),
        ("St. Ives,b\nb,St Ives", "", "differ only in case or punctuation"),
        ("# Directed graph\n# Nodes: 9 Edges: 9\n1 2", "", "directed"),
        ("# Directed graph\n# Nodes: 9 Edges: 9\n1 2", "", "gives 9 edges, but it lists 1"),
        ("Source,Target,Type\na,b,Directed", "", "directed"),
        ("user,item\n1,1\n1,2", "", "--edges-format bipartite"),
    ],
)
def test_what_is_said(text, options, said):
    result = count_text(text, options)
    assert result.exit_code == 0
    assert said in result.stderr


def test_signs_and_coordinates_are_not_mere_punctuation():
    assert "Warning" not in count_text("1 -1\n-1 (1, 11)\n(1, 11) (11, 1)\n1 (1, -11)").stderr


def test_read_graph_keeps_the_order_and_is_quiet(capsys):
    Path("g.csv").write_text("source,target\n2,b\nb,1.0\n1,2\nb,2\n")
    assert read_graph(Path("g.csv")) == ((2, "b"), ("b", 1), (1, 2), ("b", 2))
    assert combgen.get("spanning_trees", edges=read_graph("g.csv", "csv", simple=True)).count == 3
    assert read_graph("g.csv", columns=("target", 1))[0] == ("b", 2)
    assert capsys.readouterr() == ("", "")
    with pytest.warns(UserWarning, match="stands twice"):
        read_graph(DATA / "graphs" / "both-ways.txt")
    with pytest.raises(combgen.ParameterError, match="format must be one of"):
        read_graph("g.csv", "sif")


def test_the_limit_on_edges_holds_after_merging():
    text = "p tw 3 10002\n" + "1 2\n2 3\n3 1\n" * 3334
    assert_outcome(count_text(text), "at most 10,000 edges")
    assert_outcome(count_text(text, "--simple"), 3)


def test_a_compressed_file_has_the_same_limit():
    Path("g.gz").write_bytes(gzip.compress((b"#" * 1023 + b"\n") * 16385, 1))
    assert_outcome(count("g.gz"), "16,777,216 characters")


@pytest.mark.parametrize(
    ("text", "module"),
    [
        ("graph { a -- b }", "pydot.dot_parser"),
        ("Bw", "networkx"),
        ("%%MatrixMarket matrix coordinate pattern general", "scipy.io"),
    ],
)
def test_a_missing_extra_is_named(text, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    assert_outcome(count_text(text), 'pip install "combgen[graphs]"')
