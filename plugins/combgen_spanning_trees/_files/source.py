"""A file's text, within the limits that hold for every format."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import TypeVar

import combgen
from combgen import FormatError
from combgen_spanning_trees._edges import MOST_EDGES

T = TypeVar("T")

MOST_CHARACTERS = 1 << 24
MOST_LINES = 500_000
MOST_LISTED = 5 * MOST_EDGES  # before parallel edges are merged


class Source:
    """The whole text is kept, since stdin can be read only once."""

    def __init__(self, path: str, format: str | None, columns: list[int | str]) -> None:
        self.format, self.columns = format, columns  # as the user gave them
        self.name = "stdin" if path == "-" else path
        self.suffix = PurePath(re.sub(r"\.(gz|bz2|xz|zip)$", "", path.lower())).suffix
        self.lines: list[str] = []
        # What the reader passed over: whole lines, ends of lines, and lines that are like edges.
        self.comments, self.remarks, self.dropped = 0, 0, list[int]()
        size = 0
        for number, line in combgen.read_lines(path, raw=True):
            size += len(line) + 1
            if size > MOST_CHARACTERS or number > MOST_LINES:
                raise self.error(
                    f"a graph file may have {MOST_LINES:,} lines and {MOST_CHARACTERS:,} "
                    f"characters, and the graph at most {MOST_EDGES:,} edges"
                )
            self.lines.append(line)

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

    def check_size(self, size: int) -> None:
        if size > MOST_LISTED:
            raise self.error(
                f"the graph is too large: it must have at most {MOST_EDGES:,} edges, and connect"
                " its vertices"
            )

    def error(self, cause: str, line: int | None = None) -> FormatError:
        return FormatError(f"{self.name}{f', line {line}' if line else ''}: {cause}")
