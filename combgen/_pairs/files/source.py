"""A file's text, within the limits that hold for every format."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import TypeVar

from combgen._support.compression import unpacked
from combgen._support.errors import FormatError
from combgen._support.lines import UNDECODED, decoded_lines

T = TypeVar("T")

MOST_CHARACTERS = 1 << 24
MOST_LINES = MOST_LISTED = 500_000


class Source:
    """The whole text is kept, since stdin can be read only once.

    `option` is the one that named the file on a command line, such as "--edges".
    """

    def __init__(
        self,
        path: str,
        format: str | None,
        columns: list[int | str],
        *,
        directed: bool = False,
        option: str | None = None,
        any_length: bool = False,
    ) -> None:
        self.format, self.columns, self.directed = format, columns, directed  # as the user asked
        self.name, self._option = "stdin" if path == "-" else path, option
        self.suffix = PurePath(re.sub(r"\.(gz|bz2|xz|zip)$", "", path.lower())).suffix
        self.lines: list[str] = []
        self.undecoded: set[int] = set()  # the lines with bytes that are no text, shown as \xe9
        self.spellings: dict[Hashable, str] = {}  # of the labels that are numbers with zeros first
        # What the reader passed over: whole lines, ends of lines, and lines that are like edges.
        self.comments, self.remarks, self.dropped = 0, 0, list[int]()
        self.has_advised = False  # whether the last error names an option
        size = 0
        with unpacked(path) as (head, stream):
            for number, line in decoded_lines(head, stream, raw=True, marked=True):
                size += len(line) + 1
                if (size > MOST_CHARACTERS or number > MOST_LINES) and not any_length:
                    raise self.error(
                        f"a graph file may have {MOST_LINES:,} lines and {MOST_CHARACTERS:,} "
                        "characters"
                    )
                if UNDECODED in line:
                    self.undecoded.add(number)
                self.lines.append(line.replace(UNDECODED, ""))

    @cached_property
    def text(self) -> str:
        return "\n".join(self.lines)

    def filled(self, comments: tuple[str, ...] = ()) -> list[tuple[int, str]]:
        """Return the number and text of each line that is neither blank nor a comment."""
        filled = [(i, line) for i, line in enumerate(map(str.strip, self.lines), 1) if line]
        kept = [(i, line) for i, line in filled if not line.startswith(comments)]
        self.comments = len(filled) - len(kept)
        return kept

    def limited(self, items: Iterable[T]) -> list[T]:
        """Return the edges, or whatever stands for them, unless they are far too many."""
        taken = list(islice(items, MOST_LISTED + 1))
        self.check_size(len(taken))
        return taken

    def check_size(self, size: int, most: int = MOST_LISTED) -> None:
        if size > most:
            raise self.error(f"the graph is too large: it may list {most:,} vertices and edges")

    def worded(self, text: str) -> str:
        """Turn --format, --columns and --simple into what this user can give."""
        if self._option:
            return re.sub("--(format|columns)", rf"{self._option}-\1", text)
        return re.sub("--(format|columns)", r"\1", text).replace("--simple", "simple=True")

    def error(self, cause: str, line: int | None = None) -> FormatError:
        self.has_advised = "--format" in cause or "--columns" in cause
        return FormatError(f"{self.name}{f', line {line}' if line else ''}: {self.worded(cause)}")
