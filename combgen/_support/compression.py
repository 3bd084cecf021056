"""Opening a file that may be compressed. Its first bytes tell, not its name."""

from __future__ import annotations

import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, Any

from combgen._support.errors import FormatError, brief
from combgen._support.files import PathLike

LARGEST_PIPED_ZIP = 1 << 26  # a zip's directory is at its end, so a pipe must be read whole

_HEAD = 263  # enough for the mark of a tar archive
_PACKINGS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\0",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "tar": rb"(?s).{257}ustar[ \0]",
    "Zstandard": rb"\x28\xb5\x2f\xfd",
    "7z": rb"7z\xbc\xaf",
}
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}
_BESIDE_THE_DATA = re.compile(r"__MACOSX/|(^|/)(\.|readme|licen[cs]e|$)", re.I)


@contextmanager
def unpacked(path: PathLike) -> Iterator[tuple[bytes, io.BufferedReader]]:
    """Give the first bytes of a file's content, and a stream of all of it. "-" is stdin."""
    name = os.fspath(path)
    with ExitStack() as stack:
        file = sys.stdin.buffer if name == "-" else stack.enter_context(open(name, "rb"))
        head, stream = _peek(file)
        name = "stdin" if name == "-" else name
        outer = _packing(head)
        if outer == "zip":
            stack.enter_context(_blaming(name, outer))
            whole = file if file.seekable() else _in_memory(name, stream)
            head, stream = _peek(stack.enter_context(_only_member(name, whole)))
        elif outer in _MODULES:
            stack.enter_context(_blaming(name, outer))
            head, stream = _peek(stack.enter_context(_module(name, outer).open(stream)))
        if inner := _packing(head):
            raise FormatError(f"{name} holds {inner} data: unpack it, and give the file inside")
        yield head, stream


def _packing(head: bytes) -> str | None:
    return next((packing for packing, mark in _PACKINGS.items() if re.match(mark, head)), None)


def _module(name: str, packing: str) -> Any:
    try:
        return import_module(_MODULES[packing])
    except ImportError as error:
        raise FormatError(f"{name}: this Python lacks {packing}, so unpack it first") from error


@contextmanager
def _blaming(name: str, packing: str) -> Iterator[None]:
    """Turn what the decompressors raise into one error."""
    from zipfile import BadZipFile

    damage: list[type[Exception]] = [
        OSError,
        EOFError,
        UnicodeError,
        NotImplementedError,
        zlib.error,
        BadZipFile,
    ]
    if packing == "xz":
        damage.append(_module(name, packing).LZMAError)
    try:
        yield
    except tuple(damage) as error:
        raise FormatError(f"{name} is a damaged {packing} file: {error}") from error


def _in_memory(name: str, stream: IO[bytes]) -> IO[bytes]:
    data = stream.read(LARGEST_PIPED_ZIP + 1)
    if len(data) > LARGEST_PIPED_ZIP:
        raise FormatError(f"{name}: a zip file from a pipe may have {LARGEST_PIPED_ZIP:,} bytes")
    return io.BytesIO(data)


def _only_member(name: str, file: IO[bytes]) -> IO[bytes]:
    import zipfile

    archive = zipfile.ZipFile(file)
    if {"[Content_Types].xml", "mimetype"}.intersection(archive.namelist()):
        raise FormatError(f"{name} is a spreadsheet or a document: save it as CSV or text")
    members = [info for info in archive.infolist() if not _BESIDE_THE_DATA.search(info.filename)]
    if len(members) != 1:
        names = brief([info.filename for info in members])
        raise FormatError(f"{name} holds the files {names}: unpack it, and give one of them")
    (member,) = members
    # zipfile expands the other methods without bound, however little is asked for.
    if member.flag_bits & 1 or member.compress_type not in (0, zipfile.ZIP_DEFLATED):
        raise FormatError(f"{name} is encrypted, or packed by a rare method: unpack it first")
    return archive.open(member)


def _peek(file: IO[bytes]) -> tuple[bytes, io.BufferedReader]:
    head = file.read(_HEAD)
    return head, io.BufferedReader(_Rejoined(head, file), 1 << 16)


class _Rejoined(io.RawIOBase):
    """A file with the bytes that were read from it put back: a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)
