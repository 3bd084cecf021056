"""Each of our parsers as a function of bytes, which asserts that what it accepts is right.

test_parsers.py feeds them seeded input, and fuzz.py input guided by coverage.
"""

import hashlib
import json
import re
import warnings
import zlib
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import combgen
from combgen._cli.notation.index_listing import IndexListing
from combgen._cli.notation.listing_files import listing_lines
from combgen._cli.notation.spellings import Options
from combgen._verify.listing_check import verify_listing
from combgen_spanning_trees import read_graph
from support import DATA, reflected

STORED = DATA / "stored"
CODES = [
    combgen.get("middle_levels", n=2),
    combgen.get("combinations", n=12, k=2),
    combgen.get("mixed_radix", radices=[300]),
    combgen.get("binary_trees", n=3),
    combgen.get("permutations", n=0),
]
MEMBERS = [set(code) for code in CODES]


def object_text(data):
    text = data.decode(errors="surrogateescape")
    for code, members in zip(CODES, MEMBERS, strict=True):
        with suppress(combgen.ObjectError):
            obj = code.parse(text)
            assert obj in members
            if re.fullmatch(r"[0-9]+( [0-9]+)+", text):
                assert obj == tuple(map(int, text.split()))


def verdict(code):
    return verify_listing(IndexListing(code, listing_lines("input"), Options()), closed=code.cyclic)


def listing(data):
    Path("input").write_bytes(data)
    for code in CODES:
        with suppress(combgen.FormatError):
            str(verdict(code))
    report = verdict(combgen.get("brgc", n=2))
    if re.fullmatch(rb"([01]+\n)*", data):
        lines = data.split()
        if not any(re.match(b"0.", line) for line in lines):  # leading zeros are left out
            lines = [line.zfill(2) for line in lines]
        lines = lines[:4] if lines[4:] == lines[:1] else lines
        steps = {int(a, 2) ^ int(b, 2) for a, b in pairwise(lines)}
        assert report.ok == (sorted(lines) == [b"00", b"01", b"10", b"11"] and steps <= {1, 2})


def edge_list(data):
    Path("input").write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        code = combgen.get("spanning_trees", edges=read_graph("input"))
    assert combgen.restore(json.loads(json.dumps(code.cursor().checkpoint()))).code == code
    if re.fullmatch(rb"([0-9]{1,9} [0-9]{1,9}\n)+", data):
        assert code.params["edges"] == tuple(tuple(map(int, x.split())) for x in data.splitlines())


def checkpoint(data):
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError):
        return
    keys = ("format", "name", "params", "object", "steps")
    with suppress(combgen.CombgenError):  # what is accepted as it is must be the original
        assert combgen.restore(fields).checkpoint() == json.loads(SEEDS[checkpoint][0])
    if isinstance(fields, dict):  # and what lies behind the checksum must hold too
        fields["checksum"] = zlib.crc32(
            json.dumps([fields.get(k) for k in keys], sort_keys=True).encode()
        )
        cursor = combgen.restore(fields)
        assert (list(cursor.current), cursor.code.name) == (fields["object"], fields["name"])


def rank_index(data):
    Path("input").write_bytes(data)
    with suppress(combgen.CombgenError):
        combgen.RankIndex.load("input")
        assert data == SEEDS[rank_index][0]
    Path("input").write_bytes(data[:-32] + hashlib.sha256(data[:-32]).digest())
    index = combgen.RankIndex.load("input")
    assert index.unrank(0) == index.code.first


LISTING = "".join(f"{a}{b}\n" for a, b in reflected(2))
SEEDS = {
    object_text: [b"11000", b"(1, 1, 0, 0, 0)", b"3 11", b"2.5e2", b'"012"', b""],
    listing: [LISTING.encode(), f"Title\r\n# note\r\n{LISTING}0,0".encode("utf-16")],
    edge_list: [b"0 1\n1 2\n2 0\n", b'from,to,w\na,"b c",1.5\n"b c",a,2\n', b"(0, 1),\n0 -- 1;\n"],
    checkpoint: [(STORED / "checkpoint-1.json").read_bytes()],
    rank_index: [(STORED / "rank-index-1.bin").read_bytes()],
}
