"""A valid listing in another notation is read or refused, and a faulty one fails."""

import gzip
import io
from itertools import combinations

import numpy as np
import pytest

from support import DATA, invoke, reflected, revolving_door

BRGC, PERMUTATIONS, COMBINATIONS = "brgc -n 3", "permutations -n 3", "combinations -n 5 -k 2"
ORDERS = {
    "brgc -n 2": reflected(2),
    BRGC: reflected(3),
    PERMUTATIONS: [(0, 1, 2), (0, 2, 1), (2, 0, 1), (2, 1, 0), (1, 2, 0), (1, 0, 2)],
    COMBINATIONS: revolving_door(5, 2),
    "mixed_radix --radices 12": [(i,) for i in range(12)],
    "mixed_radix --radices 2,12": [(i // 12, min(i, 23 - i)) for i in range(24)],
}


def verify(family, lines, *options):
    data = lines if isinstance(lines, bytes) else "\n".join(lines)
    result = invoke("verify", *family.split(), "--input", "-", *options, stdin=data)
    return result.exit_code, result.output


def joined(obj, gap=" ", plus=0):
    return gap.join(str(entry + plus) for entry in obj)


def run(obj):
    return joined(obj, "")


def value(bits):
    return int(run(bits), 2)


@pytest.mark.parametrize(
    ("name", "family", "option"),
    [
        ("numbered.lst", "brgc -n 2", None),
        ("formula-footer.lst", "combinations -n 4 -k 2", None),
        ("signed.lst", "permutations -n 2", None),
        ("remarks.csv", "middle_levels -n 2", None),
        ("perm-1based.lst", PERMUTATIONS, "--one-based"),
        ("comb-1based.lst", "combinations -n 3 -k 2", "--one-based"),
        ("decimal.lst", "brgc -n 2", "--decimal"),
        ("bfile.lst", "brgc -n 2", "--decimal"),
    ],
)
def test_published_files(name, family, option):
    data = (DATA / "listings" / name).read_bytes()
    status, output = verify(family, data)
    if option:
        assert (status, f"give {option}" in output) == (2, True)
        status, output = verify(family, data, option)
    assert status == 0, output


def test_a_damaged_first_row_is_no_heading():
    data = (DATA / "listings" / "damaged-first-row.csv").read_bytes()
    status, output = verify("middle_levels -n 2", data)
    assert (status, "line 2: 'n/a,1,0,0,0'" in output) == (1, True)
    status, output = verify("brgc -n 2", ["n/a", "01", "11", "10"])
    assert (status, "Line 1, 'n/a', was taken for a heading" in output) == (1, True)


LAYOUTS = {  # the lines above, each row, and the lines below
    "colon": ("", "{j}: {spaced}", ""),
    "point": ("Gray code, n = 3\n-----", "{j}. {spaced}", "Total: {count}"),
    "bracket": ("{count}", "{i}) {list}", ""),
    "tab": ("Made 2024-05-06 12:00", "{j}\t{spaced}", ""),
    "index": ("rank,a,b", "{i},{commas}", ""),
    "pandas": (",{columns}", "{i},{commas}", ""),
    "r": ('"","V1"', '"{j}",{commas}', ""),
    "r printed": ("", "[{j},] {spaced}", ""),
    "words": ("", "Step {j} = {tuple} ok", "{count} objects"),
    "markdown": ("| # | code |\n|---|:-:|", "| {j} | {spaced} |", ""),
    "latex": ("\\hline", "{j} & {spaced} \\\\", "\\hline"),
    "sign": ("", "{spaced} Sign: {sign}", ""),
    "number": ("", "{j} {spaced} {sign}", ""),
    "footer": ("", "{i}: {spaced}", "f(3, 2)={count}\nElapsed time: 3 ms"),
    "cell": ("object,note", '"{tuple}","seen, twice"', ""),
    "c": ("{{", "  {{{commas}}},", "}};"),
}


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("family", ORDERS)
def test_layouts(family, layout):
    above, row, below = LAYOUTS[layout]
    order = ORDERS[family]
    whole = {"count": len(order), "columns": joined(range(len(order[0])), ",")}

    def status(objects):
        rows = [
            row.format(
                i=i,
                j=i + 1,
                spaced=joined(x),
                commas=joined(x, ","),
                list=list(x),
                tuple=x,
                sign=(-1) ** i,
            )
            for i, x in enumerate(objects)
        ]
        return verify(family, [above.format(**whole), *rows, below.format(**whole)])[0]

    assert status(order) == 0
    assert status(order[1:]) == 1
    assert status([order[0], *order[:-1]]) == 1
    assert status([order[0], order[3], *order[1:3], *order[4:]]) == 1


BITS, SETS = ORDERS[BRGC], ORDERS[COMBINATIONS]


@pytest.mark.parametrize(
    ("family", "lines", "options"),
    [
        (BRGC, [f"{i}:{run(x)}" for i, x in enumerate(BITS)], ""),
        (BRGC, [f"{i} {i:03b} {run(x)} {value(x)}" for i, x in enumerate(BITS)], ""),
        (BRGC, [f"{run(x)} {value(x)}" for x in BITS], ""),
        (BRGC, [run(x) + " <- half way" * (x == BITS[4]) for x in BITS], ""),
        (BRGC, [f'{joined(x, ",")},"two\nor three\nlines"' for x in BITS], ""),
        (BRGC, [f'{joined(x, ",")},"see #1"' for x in BITS], ""),
        (BRGC, ["a,b,c", "-,-,-", *(run(x).replace("1", "\uff11") for x in BITS)], ""),
        (BRGC, [bin(value(x)) for x in BITS], ""),
        (BRGC, [str(int(run(x))) for x in BITS], ""),
        (BRGC, [" ".join(map(run, BITS))], ""),
        (BRGC, [str(list(map(run, BITS)))], ""),
        (BRGC, [str(BITS)], ""),
        (BRGC, [str(np.array(BITS))], ""),
        (BRGC, [str(list(map(bool, x))) for x in BITS], ""),
        (BRGC, [str({i for i in range(3) if x[i]}) for x in BITS], ""),
        (BRGC, [str([i + 1 for i in range(3) if x[i]]) for x in BITS], "--one-based"),
        (BRGC, ["0,1,2", *(joined(x, ",") for x in BITS)], ""),
        (BRGC, ["0, 1, 3, 2, 6,", "7, 5, 4"], "--decimal"),
        (BRGC, [f"{i}: {value(x):#x}" for i, x in enumerate(BITS, 1)], "--decimal"),
        (BRGC, [f"{joined(x)} {sum(x) % 2}" for x in BITS], "--input-column 1"),
        (BRGC, [f"{run(x)} {run(x[::-1])}" for x in BITS], "--input-column 2"),
        (COMBINATIONS, [run(x[::-1]) for x in SETS], ""),
        (COMBINATIONS, [run(int(i in x) for i in range(5)) for x in SETS], ""),
        (COMBINATIONS, [str(2**a + 2**b) for a, b in SETS], "--decimal"),
        (
            COMBINATIONS,
            [f"{i}. {{{joined(x, ',', 1)}}}" for i, x in enumerate(SETS)],
            "--one-based",
        ),
        (
            "combinations -n 30 -k 2",
            [joined(x, " ", 1) for x in revolving_door(30, 2)],
            "--one-based",
        ),
        ("mixed_radix --radices 3,3", list("012543678"), "--decimal"),
        ("brgc -n 8", [str(int(run(x))) for x in reflected(8)[::-1]], ""),
    ],
    ids=range(28),
)
def test_an_option_is_named_where_one_is_needed(family, lines, options):
    assert verify(family, lines, *options.split())[0] == 0
    if options:
        status, output = verify(family, lines)
        assert (status, options in output) == (2, True), output


@pytest.mark.parametrize(
    ("family", "lines", "options", "message"),
    [
        (BRGC, map(run, BITS), "--decimal", "leave out --decimal"),
        (COMBINATIONS, map(run, SETS), "--one-based", "leave out --one-based"),
        (PERMUTATIONS, ["012"], "--decimal", "--decimal is for bits"),
        (PERMUTATIONS, ["abc", "acb", "cab", "cba", "bca", "bac"], "", "no notation"),
        (PERMUTATIONS, ["0,1,2", *(joined(x, ",") for x in ORDERS[PERMUTATIONS])], "", "heading"),
        ("set_partitions -n 3", ["012", "01|2", "0|1|2", "0|12", "02|1"], "", "no notation"),
        (
            "binary_trees -n 3",
            ["101010", "101100", "110100", "111000", "110010"],
            "",
            "no notation",
        ),
        (BRGC, "2120212", "", "no notation"),
        ("permutations -n 4", (DATA / "listings/dot-for-zero.lst").read_bytes(), "", "no notation"),
        (BRGC, [run(x).replace("0", ".") for x in BITS], "", "line "),
        (BRGC, [joined(x).replace("0", "-1") for x in BITS], "", "no notation"),
        (BRGC, [joined(x, " ", 1) for x in BITS], "", "no notation"),
        (PERMUTATIONS, ["000", "001", "002", "012", "011", "010"], "", "no notation"),
        ("brgc -n 2", ["empty", "{1}", "{0, 1}", "{0}"], "", "line 1: 'empty' is not understood"),
        ("brgc -n 2", ["{1}", "{0, 1}", "{0}", "-"], "", "line 4: '-' is not understood"),
        ("brgc -n 2", ["{0}", "none", "{1}", "{0, 1}"], "", "line 2: 'none' is not understood"),
        (
            "combinations -n 16 -k 3",
            [f"{a:X} {b:X} {c:X}" for a, b, c in revolving_door(16, 3)],
            "",
            "line 121: ",
        ),
    ],
)
def test_refusals(family, lines, options, message):
    status, output = verify(family, lines, *options.split())
    assert (status, message in output) == (2, True), output


@pytest.mark.parametrize(
    ("family", "lines", "options", "message"),
    [
        (BRGC, [f"{i:03b}" for i in range(8)], "", "line 3: 001 to 010"),
        (BRGC, "01234567", "--decimal", "line 3: 1 to 2"),
        (BRGC, "01326758", "--decimal", "line 8: '8' is too large"),
        (BRGC, map(run, reflected(4)), "", "line 1: 0000 has 4 bits"),
        (BRGC, map(joined, reflected(4)[::-1]), "", "line 1: 1000 has 4 bits"),
        (BRGC, [run(x).replace("011", "11") for x in BITS], "", "line 3: 11 has 2 bits"),
        (BRGC, [joined(x) + " 1" * (x == BITS[2]) for x in BITS], "", "line 3: 0111 has 4"),
        (BRGC, [f"{run(x).replace('011', '001')} {value(x)}" for x in BITS], "", "line 3: "),
        ("brgc -n 4", [",0,0,0,ok", "0,0,0,1,ok", "0,0,1,1,ok"], "", "line 1: "),
        ("brgc -n 2", ["{}", "{1}", "{0}"], "", "line 3: {1} to {0}"),
        ("brgc -n 2", ["00 11 01 10"], "", "line 1: 00 to 11"),
        (PERMUTATIONS, ["123", "321"], "--one-based", "line 2: 123 to 321"),
        (PERMUTATIONS, ["123", "132", "012"], "--one-based", "line 3: '012'"),
        (PERMUTATIONS, ["1: 000", "2: 001", "3: 011"], "", "line 1: 000 repeats"),
        ("combinations -n 4 -k 2", map(run, [*combinations(range(4), 2)]), "", "line 4: 03 to 12"),
    ],
)
def test_faults(family, lines, options, message):
    status, output = verify(family, lines, *options.split())
    assert (status, message in output) == (1, True), output


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def test_arrays():
    for dtype in (bool, ">i4", float):
        assert verify(BRGC, npy(np.array(BITS, dtype)))[0] == 0
    assert verify(BRGC, npy(np.asfortranarray(BITS)))[0] == 0
    assert verify(BRGC, gzip.compress(npy(list(map(run, BITS)))))[0] == 0
    assert verify(BRGC, npy(list(map(value, BITS))), "--decimal")[0] == 0
    assert "line 3: 001 to 010" in verify(BRGC, npy(np.delete(BITS, 2, 0)))[1]
    for data in (npy(BITS)[:-1], npy(BITS)[:20], npy([BITS]), npy(np.array(BITS, object))):
        status, output = verify(BRGC, data)
        assert (status, "the npy file" in output) == (2, True)
