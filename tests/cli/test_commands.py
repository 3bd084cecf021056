import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import combgen
from support import (
    COMBGEN,
    Thermometer,
    digits,
    in_a_terminal,
    invoke,
    press_ctrl_c,
    reflected,
    revolving_door,
    run,
)


def lines(*args):
    result = invoke(*args)
    assert (result.exit_code, result.stderr) == (0, "")
    return result.stdout.splitlines()


def test_count():
    assert lines("count", "middle_levels", "-n", 19) == ["137846528820"]
    (huge,) = lines("count", "brgc", "-n", 100_000)
    assert int(Decimal(huge)) == 2**100_000


def test_start_limit_and_reverse(vectors):
    lap = vectors["laps"]["3"].split()
    command = ("list", "middle_levels", "-n", 3)
    assert lines(*command) == lines(*command, "--limit", 1000) == lap
    assert lines(*command, "--start", lap[5]) == lap[5:] + lap[:5]
    assert lines(*command, "--start", lap[1], "--reverse", "--limit", 3) == [*lap[1::-1], lap[-1]]
    assert lines(*command, "--limit", 0) == []


def test_a_code_with_ends():
    combgen.register(Thermometer)
    command = ("list", "thermometer", "-n", 2)
    assert lines(*command, "--start", "10") == ["10", "11"]
    assert lines(*command, "--reverse") == ["11", "10", "00"]
    lines(*command, "--start", "10", "--format", "npy", "-o", "rest.npy")
    assert np.load("rest.npy").tolist() == [[1, 0], [1, 1]]


def test_long_rows_of_numbers():
    """The order for n = 100 begins with the one for n = 52."""
    expected = [" ".join(map(str, subset)) for subset in revolving_door(52, 50)]
    assert lines("list", "combinations", "-n", 100, "-k", 50, "--limit", len(expected)) == expected


@pytest.mark.parametrize("n", [0, 2, 12])
def test_formats(n):
    expected, command = reflected(n), ("list", "brgc", "-n", n, "--format")
    assert [digits(line) for line in lines(*command, "text")] == expected
    assert lines(*command, "jsonl") == [json.dumps(x) for x in expected]
    sets = ["{" + ", ".join(str(i) for i in range(n) if x[i]) + "}" for x in expected]
    assert lines(*command, "sets") == sets
    assert lines(*command, "changes") == [str(n - (r & -r).bit_length()) for r in range(1, 2**n)]
    assert lines(*command, "npy", "-o", "out.npy") == []
    assert list(map(tuple, np.load("out.npy").tolist())) == expected


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("list middle_level -n 3", "did you mean middle_levels"),
        ("list middle_levels", "Missing option '-n'"),
        ("list middle_levels -n 2.5", "not a valid integer"),
        ("list middle_levels -n 0", "n must be at least 1"),
        ("list middle_levels -n 3 --start 110 -o kept", "110 has 3 bits"),
        ("list middle_levels -n 3 --limit -1", "--limit"),
        ("list middle_levels -n 3 -o missing/out", "missing/out: "),
        ("list middle_levels -n 3 -o .", "Is a directory"),
        ("list brgc -n 100 --format npy -o kept", "too large for an npy file"),
    ],
)
def test_bad_input(args, message):
    Path("kept").write_text("old")
    result = invoke(*args.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("kept", "old")]


def test_help_comes_from_the_fields():
    text = " ".join(invoke("list", "middle_levels", "--help").stdout.split())
    assert "Strings have 2n+1 bits. From 1 to 100,000." in text
    assert "[auto|native|python|paper]" in text
    assert "--limit" in invoke("list", "--help").stdout


@pytest.mark.parametrize(("ending", "status"), [("close", 0), ("ctrl-c", 130)])
def test_an_endless_listing_stops_quietly(ending, status):
    command = [*COMBGEN, "list", "middle_levels", "-n", "40"]
    with in_a_terminal(*command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"1" * 40 + b"0" * 41 + b"\n"
        if ending == "close":
            process.stdout.close()
        else:
            press_ctrl_c(process)
            if len(process.stdout.read(1 << 26)) == 1 << 26:  # it would fill the memory
                process.kill()
        assert process.stderr.read().splitlines() in ([], [b"Interrupted."])
    assert process.returncode == status


@pytest.mark.posix
def test_output_through_a_link_keeps_the_link_and_the_mode():
    Path("real").write_text("old")
    Path("real").chmod(0o600)
    Path("link").symlink_to("real")
    lines("list", "brgc", "-n", 1, "-o", "link")
    assert Path("link").is_symlink()
    assert (Path("real").read_text(), Path("real").stat().st_mode & 0o777) == ("0\n1\n", 0o600)


@pytest.mark.parametrize(
    "link", [None, pytest.param(Path.symlink_to, marks=pytest.mark.posix), Path.hardlink_to]
)
@pytest.mark.parametrize(
    "command",
    [
        "list spanning_trees --edges in.svg -o",
        "plot spanning_trees --edges in.svg -o",
        "verify spanning_trees --edges in.svg --journal",
        "list permutations --items-file in.svg -o",
        "verify permutations --items-file in.svg --journal",
    ],
)
def test_no_output_overwrites_an_input(command, link):
    Path("in.svg").write_text("a b\nb c\n")
    if link:
        link(Path("out.svg"), "in.svg")
    result = invoke(*command.split(), "out.svg" if link else "./in.svg")
    assert (result.exit_code, "would be overwritten" in result.stderr) == (2, True)
    assert Path("in.svg").read_text() == "a b\nb c\n"


def test_nor_the_file_behind_stdin():
    Path("in").write_text("a\nb\n")
    with Path("in").open() as file:
        result = run(*COMBGEN, "list", "brgc", "--items-file", "-", "-o", "in", stdin=file)
    assert (result.returncode, Path("in").read_text()) == (2, "a\nb\n")


def test_a_compression_that_python_lacks_is_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    result = invoke("list", "brgc", "-n", 1, "-o", "out.xz")
    assert (result.exit_code, "cannot write .xz" in result.stderr) == (2, True)
    assert not Path("out.xz").exists()
