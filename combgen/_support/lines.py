"""Reading a text file as people save it."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from functools import partial

from combgen._support.compression import unpacked
from combgen._support.errors import FormatError
from combgen._support.files import PathLike

LONGEST_LINE = 1 << 22
UNDECODED = "\ud800"  # no decoded text has this

_MARKS = (  # UTF-32 first: one of its marks starts with one of UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# A spreadsheet's #N/A or #REF! is bad data, which must not pass for a comment.
_COMMENT = re.compile(r"(?:^\"?|(?<=[\s,;]))(?:#(?!N/A|[A-Z/0]+[!?])|//|%|```).*")
_INVISIBLE = re.compile("[\ufeff\u200b\x1a\0]|\x1b\\[[0-9;]*m")  # and a terminal's colours
_EMPTY_CELLS = re.compile(r"[\s,;\"]*")


def read_lines(path: PathLike, *, raw: bool = False) -> Iterator[tuple[int, str]]:
    """Yield the number and the text of each line that holds something.

    It streams UTF-8, UTF-16 or UTF-32 with any line ends, and leaves out blank lines,
    rows of empty cells, Markdown fences, and comments from #, // or % on. Other bytes
    become escapes such as \\xe9, so that different words stay different. The file may be
    compressed with gzip, bzip2 or xz, or be the one file in a zip archive.

    Cost: one pass, with one line in memory.

    Args:
        path: The file, or "-" for stdin.
        raw: Whether to yield every line, with its comments and spaces but without its line end.

    Raises:
        FormatError: A line has 2**22 characters or more, or a compressed file is damaged.
    """
    with unpacked(path) as (head, stream):
        yield from decoded_lines(head, stream, raw=raw)


def decoded_lines(
    head: bytes,
    stream: io.BufferedReader,
    *,
    raw: bool = False,
    exact: bool = False,
    marked: bool = False,
) -> Iterator[tuple[int, str]]:
    """Do as `read_lines` with what `unpacked` gives.

    Raw lines that are `exact` keep what is invisible, but for a byte-order mark at their start.
    If they are `marked`, UNDECODED stands before each escape, which tells it from the same text.
    """
    text = io.TextIOWrapper(
        stream, _encoding(head[:4]), "combgen.mark" if marked else "backslashreplace"
    )
    for number, line in enumerate(iter(partial(text.readline, LONGEST_LINE), ""), 1):
        if len(line) == LONGEST_LINE:
            raise FormatError(f"line {number} is longer than {LONGEST_LINE:,} characters")
        if raw:
            line = line.removeprefix("\ufeff") if exact else _INVISIBLE.sub("", line)
            yield number, line.removesuffix("\n")
            continue
        line = line.strip()
        if not line.isalnum():
            line = _COMMENT.sub("", _INVISIBLE.sub("", line)).strip()
            if _EMPTY_CELLS.fullmatch(line):
                continue
        yield number, line


def _mark(error: UnicodeError) -> tuple[str, int]:
    escapes, end = codecs.backslashreplace_errors(error)
    return f"{UNDECODED}{escapes!s}", end


codecs.register_error("combgen.mark", _mark)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) > 1 and 0 in head[:2]:  # no mark, but ASCII in wider units
        bits = 32 if head.count(0) == 3 else 16
        return f"utf-{bits}-{'le' if head[0] else 'be'}"
    return "utf-8"
