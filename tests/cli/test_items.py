"""--items: what `list` writes, `verify --input` and `--start` read back."""

import csv
import itertools as it
import json
from pathlib import Path

import pytest

from support import invoke, reflected

PLAIN, AWKWARD = "a,b,c", ['"x, y",#1,it\'s', r"null,.,a\\b", "(a),a,é a", "2,0,1"]
AWKWARD += [
    "ab,a\u200bb,\ufeffab",
    '5" nail,a\u3000b,"""x"""',
    "=A1,'=A1,-b",
    "Cy,Lee,Cy Lee",
    "a\u200bb,a\xa0b,👩\u200d🔬",
]
FAMILIES = {
    "combinations": ["-k", 2],
    "permutations": [],
    "arrangements": ["-k", 1],
    "brgc": [],
    "subsets": ["--largest", 2],
    "middle_levels": [],
    "middle_levels_pull": [],
    "mixed_radix": ["--items", "a,z"],
    "compositions": ["--total", 2],
    "multiset_permutations": [],
    "set_partitions": [],
    "binary_trees": [],
    "spanning_trees": [],
}
NESTED = ("set_partitions", "binary_trees")
SETS = "combinations brgc subsets middle_levels middle_levels_pull compositions spanning_trees"


def output(*args, stdin=None):
    result = invoke(*args, stdin=stdin)
    assert (result.exit_code, result.stderr) == (0, ""), (args, stdin, result.output)
    return result.stdout


@pytest.mark.parametrize("name", FAMILIES)
def test_a_listing_is_read_back(name):
    special = {"spanning_trees": ["a-b,b-c,c-a"], "multiset_permutations": ["b,a,n,a", AWKWARD[0]]}
    forms = ["text", "json", "jsonl"]
    forms += ["csv", "tsv"] * (name not in NESTED) + ["sets"] * (name in SETS.split())
    lists = AWKWARD if name in ("brgc", "binary_trees") else [PLAIN]
    for items, form in it.product(special.get(name, lists), forms):
        family = [name, "--items", items, *FAMILIES[name]]
        listing = output("list", *family, "--format", form)
        assert output("verify", *family, "--input", "-", stdin=listing).startswith("OK")
        if form != "json":
            lines = listing.splitlines()
            again = output("list", *family, "--format", form, "--start", lines[1], "--limit", 2)
            assert again.splitlines() == lines[1:3]
    assert output("count", *family) == f"{len(lines)}\n"


def test_other_programs_read_the_formats():
    items = ["x, y", "a\\b", "#"]
    family = ["list", "permutations", "--items", '"x, y", a\\b, #', "--format"]
    expected = sorted(map(list, it.permutations(items)))
    assert sorted(json.loads(output(*family, "json"))) == expected
    assert sorted(csv.reader(output(*family, "csv").splitlines())) == expected
    assert sorted(csv.reader(output(*family, "tsv").splitlines(), delimiter="\t")) == expected


NAMES = ["Lee, Cy", '5" nail', "#1", "50% off", "山田\u3000太郎", "👩\u200d🔬", '"Al"']


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_has_an_item_on_each_line(encoding):
    Path("names").write_bytes(" \r\n\r\n".join(NAMES).encode(encoding))
    family = ["combinations", "--items-file", "names", "-k", 2]
    listing = output("list", *family, "--format", "csv")
    assert sorted(map(tuple, csv.reader(listing.splitlines()))) == sorted(it.combinations(NAMES, 2))
    assert output("verify", *family, "--input", "-", stdin=listing).startswith("OK")
    assert output("count", "mixed_radix", *["--items-file", "names"] * 2) == "49\n"
    assert output("count", "brgc", "--items-file", "-", stdin="a\nb\n") == "4\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Bo\nJos\xe9", "line 2 of stdin is not in UTF-8"),
        (b"a\tb", "printable"),
        (b"\n", "no items"),
    ],
)
def test_a_bad_file_of_items(data, message):
    result = invoke("count", "brgc", "--items-file", "-", stdin=data)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize(("form", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_formula_stays_text(form, delimiter):
    items = "=1+1,@SUM(A1),+a,-2+3,-2,a=b"
    line = output("list", "permutations", "--items", items, "--format", form, "--limit", 1)
    (cells,) = csv.reader([line], delimiter=delimiter)
    assert cells == ["'=1+1", "'@SUM(A1)", "'+a", "'-2+3", "-2", "a=b"]


@pytest.mark.parametrize("row", [",", ";", "\t", "; ", "{, }", "(; )"])
@pytest.mark.parametrize("items", [["Bo", "Cy", "Lee", "Cy Lee"], ["#1", "O'Neil", "a (b)", "=c"]])
def test_other_programs_need_no_quotes(items, row):
    opening, gap, closing = (row[0], row[1:-1], row[-1]) if len(row) > 2 else ("", row, "")
    chosen = [list(it.compress(items, bits)) for bits in reflected(4)]
    lines = [opening + gap.join(each) + closing for each in chosen]
    command = ["verify", "brgc", "--items", ",".join(items), "--input", "-"]
    assert output(*command, stdin="\n".join(lines)).startswith("OK")
    assert invoke(*command, stdin="\n".join([*lines[:5], *lines[6:]])).exit_code == 1


@pytest.mark.parametrize(
    ("args", "expected"),
    [
        ("brgc --items a,b", "|b|a b|a|"),
        ("brgc --items a,b --reverse --limit 2 --format sets", "{}|{a}|"),
        ("subsets --items a,b --largest 1 --format changes", ". b|b a|"),
        ("arrangements --items a,b -k 1 --format changes", "0 a b|"),
        ("set_partitions --items a,b", "((a b))|((a) (b))|"),
        ("binary_trees --items a,b", "(. a (. b .))|((. a .) b .)|"),
        ("binary_trees --items a --format jsonl", '[null, "a", null]|'),
        ("permutations --items a,b,c --start cab --limit 1", "c a b|"),
    ],
)
def test_the_notation(args, expected):
    assert output("list", *args.split()) == expected.replace("|", "\n")


@pytest.mark.parametrize(
    ("listing", "status", "message"),
    [
        ("# mine\n\nb\n\na b\n\na\n\n", 0, "OK"),
        ("a\n\nb\nb,a\n\n", 0, "OK"),
        ("()\n('b',)\n('a', 'b')\n('a',)\n()\n", 0, "OK"),
        ("\nb\na\na b\n", 1, "line 3: b to a is not a legal step"),
        ("b\na b\na\n", 1, "the others are missing"),
        ("\nb\na a\n", 1, "line 3"),
        ("00\n01\n11\n10\n", 2, "line 1: '00' is no object in these items"),
        ("Subsets\n\nb\na b\na\n", 2, "each line must hold just an object"),
        ("\nb\na b\na\n4 in all\n", 2, "line 5"),
    ],
)
def test_a_fault_fails_and_another_notation_is_refused(listing, status, message):
    result = invoke("verify", "brgc", "--items", "a,b", "--input", "-", stdin=listing)
    assert (result.exit_code, message in result.output) == (status, True), result.output


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("list combinations --items a,b", "needs the parameter k"),
        ("list combinations -k 1", "Missing option '-n'"),
        ("list brgc --items a,b -n 3", "does not fit the 2 items"),
        ("list brgc --items a,,b", "not empty"),
        ("list brgc --items a --items b", "give --items once"),
        ("list brgc --items a\x07b", "must be printable"),
        ("list brgc --items a --items-file -", "not both"),
        ("list brgc --items-file missing", "missing: No such file"),
        ("verify brgc --items-file - --input -", "cannot both read stdin"),
        ("list brgc --items a --decimal", "not for --items"),
        ("list brgc --items a --format npy", "leave out --items"),
        ("list brgc --items a --start z", "'z' is not among the items"),
        ("list permutations --items a --format sets", "not sets"),
        ("list set_partitions --items a --format csv", "nested"),
        ("verify permutations --items a,a --input -", "ambiguous"),
    ],
)
def test_refusals(args, message):
    result = invoke(*args.split(), stdin="a a\n")
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True), (
        result.stderr
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_keeps_what_is_invisible_in_a_name(encoding):
    names = ["a\u200bb", "ab", "a\ufeffb"]
    Path("names").write_text("\n".join(names), encoding)
    line = output("list", "permutations", "--items-file", "names", "--limit", 1, "--format=jsonl")
    assert json.loads(line) == names


@pytest.mark.parametrize("name", ["ann\0b", "ann\x1ab", "\x1b[1mann"])
def test_a_file_loses_no_control_character_in_silence(name):
    result = invoke("list", "brgc", "--items-file", "-", stdin=name)
    assert (result.exit_code, "must be printable" in result.stderr) == (2, True)
