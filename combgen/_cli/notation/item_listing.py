"""A listing of objects in items."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from combgen._cli.notation.item_spelling import InItems
from combgen._cli.notation.json_arrays import one_to_a_line
from combgen._codes.code import Code
from combgen._protocols import Array, Object
from combgen._support.compression import unpacked
from combgen._support.errors import FormatError, ObjectError, brief
from combgen._support.finder import AmbiguousError
from combgen._support.lines import decoded_lines
from combgen._verify.listing import Line, Listing, first_lines
from combgen.item_forms import ItemForm


class ItemListing(Listing):
    """One object on each line, and besides only comments and blank lines."""

    spelling: InItems

    def __init__(self, code: Code, form: ItemForm, path: str) -> None:
        lines = _lines(path, InItems.like(code, form, []))
        sample = first_lines(lines)
        filled = [line for line in sample if line[1]]
        super().__init__(
            InItems.like(code, form, [text for _, text in filled]), chain(sample, lines)
        )
        if filled:  # the first must even be a member
            self._understood(self.spelling.read, filled[0])
        self.lines = self._with_the_empty_object(self.lines)

    def skim(self, texts: list[str]) -> Array | None:
        rows = self.spelling.skim(texts)
        if rows is None or rows.min() < 0 or rows.max() >= self.code.alphabet:
            return None
        return rows.astype(self.code.dtype)

    def member(self, lines: list[Line], i: int) -> Object:
        try:
            return self.spelling.read(lines[i][1])
        except ObjectError:
            self._understood(self.spelling.entries, lines[i])
            raise

    def surplus(self) -> Iterator[tuple[Line, Object]]:
        return ((line, self._understood(self.spelling.entries, line)) for line in self.lines)

    def _understood(self, read: Callable[[str], Object], line: Line) -> Object:
        number, text = line
        try:
            return read(text)
        except AmbiguousError as error:
            raise FormatError(f"line {number}: {error}; give different items") from None
        except ObjectError as error:
            like = brief(self.spelling.show(self.code.first))
            raise FormatError(
                f"line {number}: {error}. With items, each line must hold just an object, "
                f"like {like}; put a # before any other"
            ) from None

    def _with_the_empty_object(self, lines: Iterator[Line]) -> Iterator[Line]:
        """Leave out the blank lines, but for one that stands where the empty object fits."""
        empty = self.spelling.try_read("") if self.code.width else None
        before, blank = None, None
        for line in lines:
            if not line[1]:
                blank = blank or line
                continue
            if blank and empty is not None and self._fits(empty, before, line[1]):
                yield blank
                empty = None
            yield line
            before, blank = line[1], None
        if blank and empty is not None and self._fits(empty, before):
            yield blank

    def _fits(self, empty: Object, *neighbours: str | None) -> bool:
        objects = [self.spelling.try_read(text) for text in neighbours if text]
        return all(
            obj is not None and self.code.change_between(empty, obj) is not None for obj in objects
        )


def _lines(path: str, spelling: InItems) -> Iterator[Line]:
    """Yield the lines, but no comments, nor the brackets round a JSON array."""
    exact = any("\u200b" in name or "\ufeff" in name for name in spelling.names)
    with unpacked(path) as (head, stream):
        if head.startswith(np.lib.format.MAGIC_PREFIX):
            raise FormatError("an npy file holds indexes, not items: leave out the items")
        lines = decoded_lines(head, stream, raw=True, exact=exact)
        for number, line in one_to_a_line(lines, spelling.try_read):
            text = line.strip()
            if text[:1] not in "#[],;":
                yield number, text
            elif not text.strip(",; \t"):  # a spreadsheet's empty row
                yield number, ""
            elif text not in ("[", "]") and not _is_comment(text, spelling):
                yield number, text


def _is_comment(text: str, spelling: InItems) -> bool:
    """An item may begin with # too, and other programs do not put it in quotes."""
    return text.startswith("#") and (text == "#" or spelling.try_read(text) is None)
