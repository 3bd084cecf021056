"""The output formats of `combgen list`, a block of lines at a time."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from combgen._cli.notation.spellings import Number, Options, Spelling, plainest
from combgen._codes.bits import BitCode
from combgen._codes.code import Code
from combgen._codes.subsets import SubsetCode
from combgen._cursor.walking.laps import OneLap
from combgen._cursor.walking.walkers import Limited, skip
from combgen._protocols import Array, Object, Walker
from combgen._segments import iterators
from combgen._support.arrays import dtype_for, rows_per_block
from combgen._support.errors import ParameterError
from combgen._support.text import is_compact

Encoder = Callable[[Array], bytes]

PUNCTUATION = {  # what opens a line, separates its entries, and closes it
    "text": (b"", b" ", b""),
    "sets": (b"{", b", ", b"}"),
    "csv": (b"", b",", b""),
    "tsv": (b"", b"\t", b""),
    "json": (b"[", b", ", b"]"),
    "jsonl": (b"[", b", ", b"]"),
}


def render(
    code: Code, form: str, start: Object, backward: bool, limit: int | None, options: Options
) -> Iterator[bytes]:
    """Yield the listing from `start`: at most `limit` lines, and at most one lap."""
    if form == "changes":
        if any(options):
            raise ParameterError("--one-based and --decimal are for objects, not for changes")
        for changes in changes_from(code, start, backward, limit):
            yield _lines(changes, b"", b" ", b"")
        return
    spelling = plainest(code, options)
    encode = _encoder(spelling, form, options)
    batches = objects_from(code, start, backward, limit)
    if form == "npy":
        yield _npy_header(spelling, start, backward, limit)
    yield from json_array(map(encode, batches)) if form == "json" else map(encode, batches)


def changes_from(code: Code, start: Object, backward: bool, limit: int | None) -> Iterator[Array]:
    """Yield the changes in blocks, with a row for each even if it is one int."""
    for block in iterators.change_batches(code, _lap(code, start, backward, limit), 1 << 16):
        yield block.reshape(len(block), -1)


def objects_from(code: Code, start: Object, backward: bool, limit: int | None) -> Iterator[Array]:
    if limit == 0:
        return iter(())
    walker = _lap(code, start, backward, limit and limit - 1)
    return iterators.batches(code, start, walker, rows_per_block(code.width))


def _lap(code: Code, start: Object, backward: bool, steps: int | None) -> Walker:
    is_whole = start == code.first and not backward
    walker = OneLap(code, code.walker(start, backward), start, exact=is_whole)
    return walker if steps is None else Limited(code, walker, steps, exact=False)


def _encoder(spelling: Spelling, form: str, options: Options) -> Encoder:
    code = spelling.code
    if isinstance(spelling, Number):
        if form in ("sets", "npy"):
            raise ParameterError(f"--decimal does not go with the format {form}")
        return lambda batch: "".join(f"{spelling.write(row)}\n" for row in batch.tolist()).encode()
    if form == "sets":
        return partial(_sets, code, int(options.one_based))
    if form == "text" and not spelling.least and type(code).format is not Code.format:
        return lambda batch: "".join(code.format(row) + "\n" for row in batch).encode()

    def encode(batch: Array) -> bytes:
        if spelling.least:
            batch = batch.astype(dtype_for(spelling.alphabet - 1)) + spelling.least
        if form == "npy":
            return batch.tobytes()
        if form == "text" and is_compact(spelling.alphabet):
            return _runs(batch)
        return _lines(batch, *PUNCTUATION[form])

    return encode


def _runs(batch: Array) -> bytes:
    lines = np.empty((len(batch), batch.shape[1] + 1), np.int8)
    lines[:, :-1], lines[:, -1] = batch + ord("0"), ord("\n")
    return lines.tobytes()


def _sets(code: Code, least: int, batch: Array) -> bytes:
    if isinstance(code, SubsetCode):
        return _lines(batch.astype(dtype_for(code.alphabet)) + least, *PUNCTUATION["sets"])
    if not isinstance(code, BitCode):
        raise ParameterError(f"the objects of {code} are not sets; use another --format")
    positions = np.arange(least, code.width + least, dtype=dtype_for(code.width))
    return _lines(np.broadcast_to(positions, batch.shape), *PUNCTUATION["sets"], shown=batch != 0)


def json_array(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Make one array of lines that each hold a value."""
    yield b"["
    for i, block in enumerate(blocks):
        yield (b",\n" if i else b"\n") + block[:-1].replace(b"\n", b",\n")
    yield b"\n]\n"


def _lines(
    rows: Array, opening: bytes, separator: bytes, closing: bytes, shown: Array | None = None
) -> bytes:
    """Write rows of integers in decimal. Cells are padded with NULs, which are then dropped."""
    cells = _decimal(rows, separator)
    if shown is not None:
        cells[~shown] = 0
    body = cells.reshape(len(rows), -1 if rows.size else 0)
    left, right = (
        np.broadcast_to(np.frombuffer(edge, np.uint8), (len(rows), len(edge)))
        for edge in (opening, closing + b"\n")
    )
    text = np.hstack((left, body, right)).tobytes().translate(None, b"\0")
    return text.replace(separator + closing + b"\n", closing + b"\n")


def _decimal(rows: Array, separator: bytes) -> Array:
    """Return the bytes of each number and a separator, along a new last axis."""
    low, high = int(rows.min(initial=0)), int(rows.max(initial=0))
    if high - low <= rows.size:
        numbers, index = np.arange(low, high + 1), rows.astype(np.intp) - low
    else:
        numbers, index = rows.reshape(-1), np.arange(rows.size).reshape(rows.shape)
    table = np.array([b"%d%b" % (number, separator) for number in numbers.tolist()])
    return table[index.reshape(-1)].view(np.uint8).reshape(*rows.shape, table.itemsize)


def _npy_header(spelling: Spelling, start: Object, backward: bool, limit: int | None) -> bytes:
    code = spelling.code
    if code.cyclic and (limit is None or limit > 1 << 16):  # too far to walk twice
        count = code.count if limit is None else min(code._ruleset.count_up_to(limit), limit)
    elif count := code.count if limit is None else limit:  # the end may come first
        count = 1 + skip(code, _lap(code, start, backward, None), count - 1)
    if count * max(code.width, 1) >= 1 << 60:
        raise ParameterError(f"{code} is too large for an npy file; give a --limit")
    header = io.BytesIO()
    fields = {
        "descr": np.dtype(dtype_for(spelling.alphabet - 1) if spelling.least else code.dtype).str,
        "fortran_order": False,
    }
    np.lib.format.write_array_header_1_0(header, {**fields, "shape": (count, code.width)})
    return header.getvalue()
