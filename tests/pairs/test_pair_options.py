"""--before and --conflicts read a file rightly, or refuse it and name the way on."""

from pathlib import Path

import pytest

from graph_files import assert_outcome
from support import invoke

pytestmark = pytest.mark.plain

RING = "c a ring\np edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"
SIZED, MATRIX = "4 3\n1 2\n1 3\n1 4\n", "0 1 1 0\n0 0 0 1\n0 0 0 0\n0 0 0 0\n"
BAKING = "buy flour\tbake bread\nlight oven\tbake bread\n"


def run(command, family, name, text, options=""):
    Path(name).write_text(text, encoding="utf-8")
    flag = "--before" if family == "linear_extensions" else "--conflicts"
    return invoke(command, family, flag, name, *options.split())


@pytest.mark.parametrize(
    ("name", "text", "options", "expected"),
    [
        ("x.txt", SIZED, "", "--before-format counted"),
        ("x.txt", SIZED, "--before-format counted", 6),
        ("x.txt", SIZED, "--before-format tsort", 3),
        ("x.txt", SIZED, "--before-format counted -n 4 --one-based", 6),
        ("x.txt", MATRIX, "", "--before-format matrix"),
        ("x.txt", MATRIX, "--before-format matrix", 3),
        ("x.txt", MATRIX, "--before-format matrix -n 4 --one-based", 3),
        ("x.txt", "0 1 0\n1 0 0\n0 0 0\n", "--before-format matrix", "cycle"),
        ("x.txt", "app: lib\nlib: util\n", "", "--before-format adjlist"),
        ("x.txt", "a: b\nb: a\n", "--before-format adjlist", "cycle"),
        ("x.txt", "#before after\nwash dry\nwash iron\n", "", "comment on line 1"),
        ("x.txt", "wash dry\n#wash iron\n", "", "comment on line 2"),
        ("x.txt", "from to\n1 2\n1 3\n", "", "--before-format headed"),
        ("x.txt", "from to\n1 2\n1 3\n", "--before-format headed", 2),
        ("x.txt", BAKING, "", "--before-format tsv"),
        ("x.txt", BAKING, "--before-format tsv", 2),
        ("x.txt", "buy flour,bake\nlight oven,bake\n", "", "--before-format csv"),
        ("x.txt", '"buy flour" "bake bread"\n', "", "--before-format"),
        ("x.txt", "1 2 {'weight': 3}\n", "", "--before-format edgelist"),
        ("x.txt", "a -> b c\n", "", "--before-format"),
        ("x.tsv", BAKING, "", 2),
        ("x.tsv", "source\ttarget\na\tb\na\tc\n", "", 2),
        ("x.tsv", "before\tafter\nwash\tdry\n", "", "--before-columns"),
        ("x.csv", "cut,sew\ncut,dye\nsew,pack\n", "", 3),
        ("x.csv", "cut;sew;1.5\ncut;dye;2\n", "", 2),
        ("x.csv", "a,b\nc,d\n", "", 6),
        ("x.csv", "1,2,3\n2,3,4\n", "", "--before-columns"),
        ("x.csv", "wash,dry\ncook,eat\n", "", "--before-format unheaded"),
        ("x.csv", "wash,dry\ncook,eat\n", "--before-format unheaded", 6),
        ("x.csv", "task,needs\ndry,wash\niron,wash\n", "", "line 1"),
        ("x.csv", "a,a\n", "", "cycle"),
        ("x.col", RING, "", "undirected"),
        ("x.gr", "p sp 3 1\na 3 1 7\n", "-n 3", 3),
        ("x.net", "*Vertices 3\n*Arcs\n1 2\n", "", 3),
        ("x.json", '{"a": ["b"]}', "", "JSON"),
        # These are tsort's pairs, however they look to a reader of graphs.
        ("x.txt", "a b c d\n", "", 6),
        ("x.txt", "1 2 3 4\n2 5 4 6\n", "", 20),
        ("x.txt", "source target\na b\n", "", 6),
        ("x.txt", "1 01\n", "", 1),
        ("x.txt", "#1 #2\n#3 #4\n", "", 6),
        ("x.txt", "0,0 0,1\n0,0 1,0\n", "", 2),
        ("x.txt", "std::a std::b\n", "", 1),
        ("x.txt", "a\xa0b\n", "", 1),
        ("x.tsv", "wash\tdry\ncook\teat\n", "", 6),
        ("x.tsv", "1\t01\n", "", 1),
        ("x.csv", "a b\na c\n", "", 2),
    ],
)
def test_counts_of_orders(name, text, options, expected):
    assert_outcome(run("count", "linear_extensions", name, text, options), expected)


@pytest.mark.parametrize(
    ("name", "text", "options", "order"),
    [
        ("x.csv", "to,from\nb,a\nc,b\n", "", "a b c"),
        ("x.csv", "task,needs\nb,a\nc,b\n", "--before-columns needs,task", "a b c"),
        ("x.csv", "02,01\n01,3\n", "", "02 01 3"),
        ("x.txt", "x-ray dir\\xab\ndir\\xab a\xa0b\n", "", 'x-ray dir\\xab "a\xa0b"'),
        ("x.csv", "x-ray,dir\\xab\ndir\\xab,R&amp;\n", "", 'x-ray dir\\xab "R&amp;"'),
    ],
)
def test_the_one_order(name, text, options, order):
    assert run("list", "linear_extensions", name, text, options).stdout == f"{order}\n"


@pytest.mark.extras
@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("x.dot", "digraph { a -> b -> c; d }", 4),
        ("x.dot", "digraph { a -> b [key=1]; b -> a [key=1] }", "cycle"),
        ("x.dot", "graph { a -- b }", "undirected"),
        ("x.gml", "graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]", 1),
    ],
)
def test_the_formats_of_libraries(name, text, expected):
    pytest.importorskip("pydot")
    assert_outcome(run("count", "linear_extensions", name, text), expected)


@pytest.mark.parametrize(
    ("name", "text", "options", "expected"),
    [
        ("ring.col", RING, "", 11),
        ("ring.col", RING, "-n 5", 11),
        ("ring.col", RING, "-n 5 --weights 1,1,1,1,1 --limit 1", 6),
        ("ring.col", RING, "--weights 1,1,1,1,1 --limit 1", "by position"),
        ("x.col", "p edge 3 1\ne 1 2\n", "", 6),
        ("x.csv", "a,b\nb,a\nb,c\n", "", 5),
        ("x.txt", "0 1\n1 2\n", "-n 4", 10),
    ],
)
def test_conflicts(name, text, options, expected):
    assert_outcome(run("count", "constrained_subsets", name, text, options), expected)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("linear_extensions --before a->b,b->c", 1),
        ("linear_extensions --before x-ray->scan", 1),
        ("linear_extensions --before x-ray<scan", 1),
        ("linear_extensions --before a-b,b-c;", "pairs like"),
        ("linear_extensions --before a<-b", "pairs like"),
        ("linear_extensions --before [0-1,1-2]", "pairs like"),
        ("linear_extensions --before my-file.txt", "no file"),
        ("linear_extensions -n 3 --before 0-1 --before 1-2", 1),
        ("linear_extensions -n 3 --before 1-2,2-3", "--one-based"),
        ("linear_extensions -n 3 --before 1-2,2-3 --one-based", 1),
        ("linear_extensions -n 3 --before 0-1 --one-based", "from 1"),
        ("constrained_subsets -n 3 --conflicts 0-1 --conflicts 1-2", 5),
        ("constrained_subsets --conflicts x-ray--scan", 3),
        ("constrained_subsets --items a.b,c.d --conflicts a.b-c.d", 3),
        ("constrained_subsets -n 3 --weights 1.5,2.25,3.5 --family-limit 4", 5),
        ("constrained_subsets -n 2 --weights 1,2 --weights 2,1 --family-limit 2", "once"),
        ("mixed_radix --radices 2 --radices 3", "once"),
    ],
)
def test_pairs_that_are_written_out(words, expected):
    assert_outcome(invoke("count", *words.split()), expected)


def test_one_based_pairs_in_each_command():
    words = "linear_extensions", "-n", "3", "--one-based", "--before", "1-2"
    assert sorted(invoke("list", *words).stdout.split()) == ["123", "132", "312"]
    assert invoke("verify", *words).exit_code == 0
    assert invoke("verify", *words, "--input", "-", stdin="123\n132\n312\n").exit_code == 0
