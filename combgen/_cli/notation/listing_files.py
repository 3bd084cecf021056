"""The lines of a listing's file, which is text or a NumPy array."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from tokenize import TokenError

import numpy as np

from combgen._cli.notation.json_arrays import one_to_a_line
from combgen._protocols import Array
from combgen._support.arrays import allocate, rows_per_block
from combgen._support.compression import unpacked
from combgen._support.errors import FormatError
from combgen._support.lines import LONGEST_LINE, decoded_lines
from combgen._verify.listing import Line

_OPENS = re.compile(r'[,;\t]"[^"]*$')
_CLOSES = re.compile(r'[^"]*(?<![,;\t])"([,;\t]|$)')
_LINES_IN_A_CELL = 20


def listing_lines(path: str) -> Iterator[Line]:
    """Yield the lines that hold something. Row i of an array, from 1, is line i."""
    with unpacked(path) as (head, stream):
        if head.startswith(np.lib.format.MAGIC_PREFIX):
            rows = (row for block in _blocks(stream) for row in block.tolist())
            yield from enumerate((" ".join(map(str, row)) for row in rows), 1)
        else:
            yield from _without_wrapped_cells(one_to_a_line(decoded_lines(head, stream)))


def _without_wrapped_cells(lines: Iterator[Line]) -> Iterator[Line]:
    """Leave out the further lines of a remark in quotes, as CSV allows them.

    A quote that nothing closes soon may have lost its partner with a comment.
    """
    held: list[Line] | None = None
    for line in lines:
        text = line[1]
        if held is not None:
            if '"' not in text and len(held) < _LINES_IN_A_CELL:
                held.append(line)
                continue
            if _CLOSES.match(text):
                held = None
                continue
            yield from held
        held = [] if '"' in text and text.count('"') % 2 and _OPENS.search(text) else None
        yield line
    yield from held or ()


def _blocks(stream: io.BufferedReader) -> Iterator[Array]:
    shape, by_columns, dtype = _header(stream)
    count, width = shape[0], math.prod(shape[1:])
    step = max(count, 1) if by_columns else rows_per_block(width * dtype.itemsize // 8)
    for start in range(0, count if width else 0, step):
        size = min(step, count - start)
        data = allocate((size * width * dtype.itemsize,), "uint8")
        if stream.readinto(data.data) < len(data):
            raise FormatError(f"the npy file is cut short: it should have {count:,} rows")
        block = data.view(dtype).reshape((size, width), order="F" if by_columns else "C")
        for at in range(0, size, 1024):
            yield block[at : at + 1024].view(np.uint8 if dtype.kind == "b" else dtype)


def _header(stream: io.BufferedReader) -> tuple[tuple[int, ...], bool, np.dtype[np.generic]]:
    npy = np.lib.format
    try:
        old = npy.read_magic(stream) == (1, 0)
        read = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
        shape, by_columns, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError) as error:
        raise FormatError(f"the npy file has a damaged header: {error}") from None
    regular = len(shape) in (1, 2) and min(shape) >= 0 and dtype.kind in "biufU"
    if not (regular and dtype.itemsize and math.prod(shape[1:]) < LONGEST_LINE):
        raise FormatError(
            f"the npy file holds {dtype} in the shape {shape}; it needs a row of numbers an object"
        )
    return shape, by_columns, dtype
