"""read_lines, on plain and compressed files."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

import combgen
from support import run


def zipped(data, names=("data.txt",), method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name in names:
            archive.writestr(name, data)
    return file.getvalue()


def lines(data, **options):
    Path("file").write_bytes(data)
    return list(combgen.read_lines("file", **options))


TEXT = "\ufeff# note\r\n a b # more\r\n\r\nc"
each_packing = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])


@each_packing
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_compressed_files_are_known_by_their_content(pack, encoding):
    assert lines(pack(TEXT.encode(encoding))) == [(2, "a b"), (4, "c")]


def test_raw_lines():
    assert lines(TEXT.encode(), raw=True) == [(1, "# note"), (2, " a b # more"), (3, ""), (4, "c")]


def test_a_zip_file_from_a_pipe():
    data = zipped(b"a", ["d/", "d/a.mtx", "d/readme.html", "__MACOSX/a"])
    program = "import combgen; print(*combgen.read_lines('-'))"
    assert run(sys.executable, "-c", program, input=data, text=False).stdout.strip() == b"(1, 'a')"


@each_packing
def test_a_compressed_line_has_the_same_limit(pack):
    with pytest.raises(combgen.FormatError, match="line 1 is longer"):
        lines(pack(b"0" * (1 << 22)))


@each_packing
def test_damage_is_never_read_past(pack):
    data = pack(b"0 1\n1 2\n" * 50)
    for end in range(10, len(data)):
        with pytest.raises(combgen.FormatError, match="damaged"):
            lines(data[:end])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped(b"", ["a", "b"]), r"holds the files \['a', 'b'\]"),
        (zipped(b"", ["[Content_Types].xml", "xl/workbook.xml"]), "save it as CSV"),
        (zipped(b"", method=zipfile.ZIP_BZIP2), "rare method"),
        (bz2.compress(tarfile.TarInfo("a").tobuf()), "holds tar data"),
        (gzip.compress(gzip.compress(b"")), "holds gzip data"),
    ],
    ids=range(5),
)
def test_what_must_be_unpacked_first(data, message):
    with pytest.raises(combgen.FormatError, match=message):
        lines(data)


def test_only_xz_needs_the_lzma_module(monkeypatch):
    monkeypatch.setitem(sys.modules, "lzma", None)
    assert lines(gzip.compress(b"a")) == [(1, "a")]
    with pytest.raises(combgen.FormatError, match="lacks xz"):
        lines(lzma.compress(b"a"))


def test_text_that_starts_like_bzip2():
    assert lines(b"BZh1 BZh2") == [(1, "BZh1 BZh2")]
