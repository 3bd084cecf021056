"""What the name of an output file says of its format and its compression."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import ExitStack
from importlib import import_module
from typing import BinaryIO

import click

FORMATS = ("text", "changes", "sets", "csv", "tsv", "json", "jsonl", "npy")

_NAMED = {"ndjson": "jsonl"} | {form: form for form in ("csv", "tsv", "json", "jsonl", "npy")}
_COMPRESSORS = {"gz": "gzip", "bz2": "bz2", "xz": "lzma"}
_FOREIGN = re.compile(
    "npz|mat|h5|hdf5|parquet|feather|arrow|pkl|pickle|sqlite|db|rds|xls|xlsx|ods|doc|docx"
    "|xml|html|yaml|yml|toml|pdf|png|svg|jpg|jpeg|gif|zip|tar|tgz|7z|zst"
)


def format_for(output: str, asked: str | None) -> str:
    """Return the format to write, with a warning if the name promises another."""
    suffix = _suffixes(output)[0]
    named = _NAMED.get(suffix)
    # Text is a table of one column, and released programs read it from such files.
    form = asked or (named if named and named not in ("csv", "tsv") else "text")
    if _FOREIGN.fullmatch(suffix) or named not in (None, form) or (suffix, form) == ("txt", "npy"):
        advice = f"; give --format {named} for a column an entry" if named and not asked else ""
        click.echo(
            f"Warning: {output} ends in .{suffix}, but is written as {form}{advice}", err=True
        )
    return form


def is_for_a_spreadsheet(output: str) -> bool:
    return _suffixes(output)[0] in ("csv", "tsv")


def write(file: BinaryIO, output: str, chunks: Iterable[bytes]) -> None:
    """Write to a file, compressed if its name says so."""
    with ExitStack() as stack:
        if packing := _suffixes(output)[1]:
            try:
                module = import_module(_COMPRESSORS[packing])
            except ImportError as error:
                raise click.UsageError(f"this Python cannot write .{packing}: {error}") from None
            if packing == "gz":  # it would store the time, and the name of the temporary file
                packed = module.GzipFile("", "wb", 6, file, mtime=0)
            else:
                packed = module.open(file, "wb")
            file = stack.enter_context(packed)
        file.writelines(chunks)


def _suffixes(output: str) -> tuple[str, str]:
    """Return the suffix of the format and that of the compression. Either may be empty."""
    suffixes = os.path.basename(output).lower().split(".")[1:]
    packing = suffixes.pop() if suffixes and suffixes[-1] in _COMPRESSORS else ""
    return "".join(suffixes[-1:]), packing
