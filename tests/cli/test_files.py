"""Files that a command must not overwrite, misread, or hand to a spreadsheet as formulas."""

import csv
import json
import os
from pathlib import Path

import pytest

import combgen
from support import COMBGEN, invoke, reflected, run


@pytest.mark.parametrize(
    "output",
    [
        "it.txt/",
        "it.txt/.",
        "nodir/../it.txt",
        "results/",
        pytest.param("link", marks=pytest.mark.posix),
    ],
)
def test_an_output_is_the_path_that_was_given(output):
    Path("it.txt").write_text("a\nb\n")
    if output == "link":
        Path("link").symlink_to("nodir/../it.txt")
    before = os.listdir()
    assert invoke("list", "brgc", "--items-file", "it.txt", "-o", output).exit_code == 2
    assert (os.listdir(), Path("it.txt").read_text()) == (before, "a\nb\n")


def test_an_item_may_look_like_an_escape():
    result = invoke("list", "permutations", "--items-file", "-", stdin="dir\\xab\n")
    assert result.stdout == "dir\\xab\n"


@pytest.mark.parametrize("indent", [None, 0, 2, "\t"])
def test_json_however_it_is_indented(indent):
    def verdict(listing, *words):
        text = json.dumps(listing, indent=indent)
        return invoke("verify", *words, "--input", "-", stdin=text).exit_code

    rows = reflected(10)  # more lines than are read at once
    assert verdict(rows, "brgc", "-n", 10) == 0
    assert verdict(["".join(map(str, row)) for row in rows], "brgc", "-n", 10) == 0
    assert verdict([*rows[:-2], *rows[:-3:-1]], "brgc", "-n", 10) == 1
    assert verdict(rows[:-1], "brgc", "-n", 10) == 1
    items = ["é", 'say "a"', "#b, c"]
    Path("items").write_text("\n".join(items), encoding="utf-8")
    for name in "brgc", "permutations", "set_partitions", "binary_trees":
        listing = list(combgen.over(items, name))
        assert verdict(listing, name, "--items-file", "items") == 0
        assert verdict([listing[0], *listing], name, "--items-file", "items") == 1


def test_a_fault_in_json_is_named_by_its_line():
    rows = reflected(10)
    text = json.dumps([*rows[:900], rows[0], *rows[901:]], indent=1)
    assert "line 10802:" in invoke("verify", "brgc", "-n", 10, "--input", "-", stdin=text).stdout
    text = json.dumps({"code": rows}, indent=1)
    assert "JSON object" in invoke("verify", "brgc", "-n", 10, "--input", "-", stdin=text).stderr


@pytest.mark.parametrize("n", [4, 12])
@pytest.mark.parametrize("form", ["{}", "({})", "# n = 4\n{}"])
@pytest.mark.parametrize("gap", [" ", "+", " + ", ", "])
def test_partitions_without_their_zeros(gap, form, n):
    code = combgen.get("integer_partitions", n=n)
    lines = [form.format(gap.join(str(part) for part in x if part)) for x in code]
    for listing, status in (lines, 0), ([*lines[:2], *lines[3:]], 1):
        words = "verify", "integer_partitions", "-n", n, "--input", "-"
        assert invoke(*words, stdin="\n".join(listing)).exit_code == status


@pytest.mark.parametrize("form", [[], ["--format", "text"], ["--format", "changes"]])
def test_no_formula_reaches_a_csv_file(form):
    words = "brgc", "--items", "=1+1,b"
    assert invoke("list", *words, *form, "-o", "a.csv").exit_code == 0
    cells = [cell for row in csv.reader(Path("a.csv").read_text().splitlines()) for cell in row]
    assert [cell[:5] for cell in cells if "=" in cell][-1] == "'=1+1"
    assert "changes" in form or invoke("verify", *words, "--input", "a.csv").exit_code == 0
    assert invoke("list", "brgc", "--items", 'a,"b,=1+1"', *form, "-o", "b.csv").exit_code == 2


def test_a_failure_is_printed_in_any_encoding():
    words = "verify", "permutations", "--items", "λ,b", "--input", "-"
    options = {"env": {**os.environ, "PYTHONIOENCODING": "latin-1"}, "encoding": "utf-8"}
    result = run(*COMBGEN, *words, input="λ b\nλ b\n", **options)
    assert (result.returncode, result.stdout[:6], "\\u03bb" in result.stdout) == (1, "FAILED", True)
