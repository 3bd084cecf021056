"""What the check of a listing asks of it, whatever its notation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np

from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.errors import ObjectError

Line = tuple[int, str]  # its number, and its text

SAMPLE = 100  # so many lines settle a notation
_SAMPLE_CHARACTERS = 1 << 15


class Listing(ABC):
    """The `lines` of a listing, each with one object, and how to turn them into objects.

    A line that is not understood says nothing against the listing. It is passed over, with one
    of the `notes`, or raises FormatError.
    """

    def __init__(self, spelling: Any, lines: Iterator[Line]) -> None:
        self.code: Code = spelling.code
        self.spelling, self.lines = spelling, lines  # `spelling.show` writes an object
        self.headings: list[Line] = []
        self.notes: list[str] = []

    @abstractmethod
    def skim(self, texts: list[str]) -> Array | None:
        """Return the entries at once if the lines are regular. They may be no members."""

    @abstractmethod
    def member(self, lines: list[Line], i: int) -> Object | None:
        """Return the member on line i of a block, or None if the objects have ended above it.

        Raise ObjectError if the line holds a wrong object.
        """

    @abstractmethod
    def surplus(self) -> Iterator[tuple[Line, Object]]:
        """Yield the objects on the lines that come after all that are due."""

    def doubt_the_missing(self) -> None:  # noqa: B027 (it is optional)
        """Raise FormatError if a line that was passed over may be the one object that lacks."""

    def read(self, lines: list[Line]) -> tuple[Array, str | None]:
        """Return the members above the first line that holds none, and why, if that is a fault."""
        objects: list[Object] = []
        why = None
        try:
            for i in range(len(lines)):
                if (obj := self.member(lines, i)) is None:
                    break
                objects.append(obj)
        except ObjectError as error:
            why = str(error)
        return np.array(objects, self.code.dtype).reshape(len(objects), self.code.width), why


def first_lines(lines: Iterator[Line]) -> list[Line]:
    """Take the lines that settle the notation."""
    sample, size = [], 0
    for line in lines:
        sample.append(line)
        size += len(line[1])
        if len(sample) == SAMPLE or (size > _SAMPLE_CHARACTERS and len(sample) > 3):
            break
    return sample
