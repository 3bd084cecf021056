"""What `list` writes, `verify --input` and `--start` read back."""

import csv
import gzip
import io
import json
import lzma
from pathlib import Path

import attrs
import numpy as np
import pytest

import combgen
from support import Thermometer, invoke, reflected

pytestmark = pytest.mark.search

SIZES = {  # the smallest, a width of 1 or 2, and entries above 9
    "arrangements": ["-n 0 -k 0", "-n 12 -k 1", "-n 10 -k 2"],
    "binary_trees": ["-n 0", "-n 1", "-n 4"],
    "brgc": ["-n 0", "-n 1", "-n 2", "-n 4"],
    "combinations": ["-n 3 -k 0", "-n 2 -k 1", "-n 2 -k 2", "-n 12 -k 2", "-n 128 -k 1"],
    "compositions": ["--total 0 --parts 0", "--total 12 --parts 1", "--total 11 --parts 2"],
    "middle_levels": ["-n 1", "-n 2"],
    "middle_levels_pull": ["-n 2"],
    "mixed_radix": ["--radices 1", "--radices 10", "--radices 12,2", "--radices 2,3"],
    "multiset_permutations": ["--counts 0", "--counts 1", "--counts 2,0,0,0,0,0,0,0,0,0,1"],
    "permutations": ["-n 0", "-n 1", "-n 3"],
    "set_partitions": ["-n 0", "-n 1", "-n 4", "-n 11 --blocks 11"],
    "spanning_trees": ["--edges edge", "--edges bundle"],
    "subsets": ["-n 1 --smallest 1", "-n 2 --largest 0", "-n 2 --smallest 2", "-n 12 --largest 1"],
    "teams": ["--sizes 1", "--sizes 1,1", "--sizes 2,1,2", "--sizes 1,1,1,1,1,1,1,1,1,1,2"],
    "integer_partitions": ["-n 1", "-n 6 --largest 4", "-n 11"],
    "necklaces": ["-n 1", "-n 6 --aperiodic"],
}
SETS = {"brgc", "combinations", "middle_levels", "middle_levels_pull", "spanning_trees", "subsets"}
NUMBERS = SETS | {"binary_trees", "mixed_radix", "set_partitions"}


def output(*args):
    result = invoke(*args)
    assert result.exit_code == 0, (args, result.output)
    return result.stdout


def round_trip(family, form, *options):
    output("list", *family, "--format", form, *options, "-o", "out")
    assert output("verify", *family, "--input", "out", *options).startswith("OK")
    if form != "npy":
        lines = Path("out").read_text().splitlines()
        lines = lines[1:-1] if form == "json" else lines
        for line in {lines[0], lines[len(lines) // 2]}:
            again = output("list", *family, "--format", form, *options, "--start", line)
            assert again.splitlines()[form == "json"].rstrip(",") == line.rstrip(",")


@pytest.mark.sampled(3)
@pytest.mark.parametrize(("name", "size"), [(name, x) for name in SIZES for x in SIZES[name]])
def test_every_family_and_format(name, size):
    Path("edge").write_text("a b\n")
    Path("bundle").write_text("a b\n" * 11 + "b c\n")
    family = (name, *size.split())
    for form in ["text", "csv", "tsv", "json", "jsonl", "npy"] + ["sets"] * (name in SETS):
        round_trip(family, form)
        if form in ("text", "sets", "npy"):
            round_trip(family, form, "--one-based")
    if name in NUMBERS:
        round_trip(family, "text", "--decimal")


def test_a_family_with_its_own_text():
    @attrs.frozen
    class Drawn(Thermometer):
        name = "drawn"

        def format(self, obj):
            return "".join("ox"[bit] for bit in obj)

        def parse(self, text):
            return self.coerce(["ox".find(mark) for mark in text])

    combgen.register(Drawn)
    for form in ("text", "csv", "jsonl", "sets", "npy"):
        round_trip(("drawn", "-n", 3), form)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("brgc -n 2 --start {0,1}", "11 10"),
        ("brgc -n 1 --start {0}", "1 0"),
        ("brgc -n 3 --start {0,1,1}", "011 010"),
        ("brgc -n 3 --start {1,3} --one-based --format sets", "{1, 3} {1}"),
        ("brgc -n 3 --start 6 --decimal", "6 7"),
        ("permutations -n 3 --start 312 --one-based", "312 321"),
        ("combinations -n 3 -k 2 --start {2,1}", "12 02"),
        ("combinations -n 3 -k 2 --decimal", "3 6"),
    ],
)
def test_starts(command, expected):
    assert output("list", *command.split(), "--limit", 2).split() == expected.split()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("list brgc -n 3 --start 6", "If you mean 110, give --decimal"),
        ("list brgc -n 3 --start {1,3}", "If you mean 101, give --one-based"),
        ("list permutations -n 3 --start 012 --one-based", "leave out --one-based"),
        ("plot permutations -n 3 --start 123 -o a.png", "give --one-based"),
        ("list brgc -n 3 --one-based --format changes", "not for changes"),
        ("list brgc -n 3 --decimal -o a.npy", "--decimal does not go with"),
        ("verify brgc -n 3 --decimal", "go with --input"),
    ],
)
def test_refusals(command, message):
    result = invoke(*command.split())
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("a.npy", np.load),
        ("a.NPY.xz", lambda name: np.load(io.BytesIO(lzma.decompress(Path(name).read_bytes())))),
        ("a.json", lambda name: json.loads(Path(name).read_text())),
        ("a.jsonl", lambda name: map(json.loads, Path(name).read_text().splitlines())),
        ("a.txt.gz", lambda name: gzip.decompress(Path(name).read_bytes()).decode().split()),
        ("npy", lambda name: Path(name).read_text().split()),
    ],
)
def test_the_suffix_chooses_the_format(name, load):
    output("list", "brgc", "-n", 13, "-o", name)
    assert [tuple(map(int, row)) for row in load(name)] == reflected(13)


@pytest.mark.parametrize(("form", "dialect"), [("csv", "excel"), ("tsv", "excel-tab")])
def test_tables(form, dialect):
    rows = csv.reader(output("list", "brgc", "-n", 13, "--format", form).splitlines(), dialect)
    assert [tuple(map(int, row)) for row in rows] == reflected(13)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("--format text -o a.npy", "a.npy ends in .npy, but is written as text\n"),
        ("-o a.xlsx", "a.xlsx ends in .xlsx, but is written as text\n"),
        ("-o a.csv", "a.csv ends in .csv, but is written as text; give --format csv"),
    ],
)
def test_text_under_another_name_is_written_with_a_warning(options, warning):
    assert warning in invoke("list", "brgc", "-n", 2, *options.split()).stderr
    assert Path(options.split()[-1]).read_text() == "00\n01\n11\n10\n"
