import codecs
from pathlib import Path

import pytest

import combgen
from combgen_middle_levels import paper
from support import Thermometer, invoke

LAP = [
    "11000",
    "11010",
    "01010",
    "01110",
    "00110",
    "10110",
    "10010",
    "10011",
    "10001",
    "10101",
    "10100",
    "11100",
    "01100",
    "01101",
    "00101",
    "00111",
    "00011",
    "01011",
    "01001",
    "11001",
]


def check(lines, *options, family=("middle_levels", "-n", 2)):
    data = lines if isinstance(lines, bytes) else "\n".join(lines).encode()
    Path("listing").write_bytes(data)
    result = invoke("verify", *family, "--input", "listing", *options)
    piped = invoke("verify", *family, "--input", "-", *options, stdin=data)
    assert (piped.exit_code, piped.output) == (result.exit_code, result.output)
    return result.exit_code, result.output


TEXT = "\r\n".join(["Le cycle à n = 2", "", *LAP, ""])


@pytest.mark.parametrize(
    "lines",
    [
        LAP,
        LAP[7:] + LAP[:8],
        LAP[::-1],
        ["n=2", "# made on Monday", *(f"  {x}\t# an object" for x in LAP), "", "// end"],
        ["a,b,c,d,e", *(",".join(x) + "," for x in LAP), ",,,,,"],
        ["```", *(" ".join(x) for x in LAP), "```"],
        [" ".join(f"{int(bit):.18e}" for bit in x) for x in LAP],
        [f'"{x}"' for x in LAP],
        [str([int(bit) for bit in x]) for x in LAP],
        TEXT.replace("\n", "").encode("cp1252"),
        TEXT.encode("utf-8-sig") + b"\x1a",
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-32"),
    ],
    ids=range(15),
)
def test_files_as_people_save_them(lines):
    status, output = check(lines)
    assert status == 0
    assert "20 objects" in output


def test_another_cycle_passes():
    """Mirrored, and long enough to be read in several blocks."""
    lap = ["".join(map(str, x[::-1])) for x in paper.ham_cycle(7, "1" * 7 + "0" * 8, 12870)]
    family = ("middle_levels", "-n", 7)
    assert check(lap, family=family)[0] == 0
    assert "line 9001: " in check([*lap[:9000], *lap[9001:]], family=family)[1]
    assert "line 9001: " in check([*lap[:9000], *lap[8998::-1]], family=family)[1]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["title", "", *LAP[:3], "0111", *LAP[4:]], "line 6: 0111 has 4 bits"),
        (["11x00", *LAP[1:]], "line 1: '11x00' holds 'x'"),
        (["1 1 0.5 0 0"], "line 1: '1 1 0.5 0 0' holds '0.5'"),
        ([*LAP[:3], "01120", *LAP[4:]], "line 4: 01120 holds 2"),
        ([*LAP[:3], "01000", "junk"], "line 4: 01000 has weight 1"),
        ([*LAP[:3], *LAP[4:]], "line 4: 01010 to 00110 is not a legal step"),
        ([*LAP[:3], LAP[1], "00000"], "line 4: 11010 is repeated"),
        (LAP[:-1], "line 19: it ends after 19 of 20 objects"),
        ([*LAP, LAP[0], LAP[1]], "line 22: '11010' comes after all 20"),
        ([*LAP, "the end", LAP[5]], "line 22: '10110' comes after all 20"),
        ([*LAP[:-1], "the end", "in 0.1 s"], "line 19: it ends after 19 of 20 objects"),
        (["only a title"], "holds no objects"),
        (b"", "holds no objects"),
    ],
)
def test_the_first_bad_line_is_named(lines, message):
    status, output = check(lines)
    assert status == 1
    assert message in output


@pytest.mark.parametrize(
    "footer",
    [
        ["the end"],
        ["2*binomial(5, 2)=20"],
        [LAP[0], "ct=20", "real 0m0.003s", "user 0m0.001s", "sys 0m0.002s"],
        ["Made on 2024-05-06", "20"],
    ],
)
@pytest.mark.parametrize("row", ["{x}", "{i}: {x}", "{x} even"])
def test_a_footer_is_passed_over_with_a_note(footer, row):
    lines = [row.format(i=i, x=x) if x in LAP else x for i, x in enumerate(LAP + footer)]
    status, output = check(lines)
    assert (status, "a footer is passed over, from line 2" in output) == (0, True), output


@pytest.mark.parametrize(
    ("lines", "number"),
    [
        ([*LAP, "0.003"], 21),
        ([*LAP, "11010 steps a second"], 21),
        ([*LAP, "n = 3", "1110000"], 22),
        ([*LAP[:9], "Page 2", *LAP[9:]], 10),
        ([*LAP[:18], "0100l", "1100l"], 19),
    ],
)
def test_a_line_that_is_not_understood_is_refused(lines, number):
    status, output = check(lines)
    assert (status, f"line {number}: " in output, "not understood" in output) == (2, True, True)


def test_a_cycle_must_close_unless_allowed_not_to():
    path, family = ["000", "001", "011", "010", "110", "100", "101", "111"], ("brgc", "-n", 3)
    assert "line 8: the cycle does not close" in check(path, family=family)[1]
    assert check(path, "--allow-open", family=family)[0] == 0
    combgen.register(Thermometer)
    assert check(["11", "10", "00"], family=("thermometer", "-n", 2))[0] == 0
    assert check([""], family=("brgc", "-n", 0))[0] == 0


def test_a_part_of_a_huge_code():
    output = check(["1" * 40 + "0" * 41], family=("middle_levels", "-n", 40))[1]
    assert "ends after 1 of" in output


def test_bad_usage():
    assert invoke("verify", "brgc", "-n", 2, "--input", "missing").exit_code == 2
    assert check(LAP, "--jobs", 2)[0] == 2
    assert check(b"0" * 5_000_000) == (2, "Error: line 1 is longer than 4,194,304 characters\n")
