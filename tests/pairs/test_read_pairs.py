from pathlib import Path

import pytest

import combgen
from combgen_spanning_trees import read_graph

pytestmark = pytest.mark.plain


def read(text, *args, **options):
    Path("graph").write_text(text, encoding="utf-8")
    return combgen.read_pairs("graph", *args, **options)


def test_isolated_labels_are_kept():
    assert read("p edge 4 1\ne 3 1\n") == ((1, 2, 3, 4), ((2, 0),))
    assert read("b a c c\n", "tsort") == (("b", "a", "c"), ((0, 1),))


def test_opposite_arcs():
    text = "p sp 2 3\na 1 2\na 2 1\na 2 1\n"
    assert read(text, directed=True)[1] == ((0, 1), (1, 0), (1, 0))
    assert read(text, directed=True, simple=True)[1] == ((0, 1), (1, 0))
    with pytest.warns(UserWarning, match="directed"):
        assert read(text, simple=True)[1] == ((0, 1),)
    with pytest.raises(combgen.FormatError, match="simple=True"):
        read(text)


def test_an_undirected_graph_gives_no_directed_pairs():
    with pytest.raises(combgen.FormatError, match="undirected"):
        read("p edge 2 1\ne 1 2\n", directed=True)


@pytest.mark.parametrize("gap", [",", "\t", " "])
@pytest.mark.parametrize("label", ["R&amp;", "x-ray", "dir\\xab", "a\xa0b", "x" * 140_000], ids=len)
def test_unusual_labels(label, gap):
    edges = (("u", label), (label, "diré"), ("diré", "u"))
    Path("graph").write_text("".join(f"{u}{gap}{v}\n" for u, v in edges), encoding="utf-8")
    assert read_graph("graph") == edges


def test_a_label_may_end_in_a_semicolon():
    assert read("u,v;\nv;,w\nw,u\n")[0] == ("u", "v;", "w")
