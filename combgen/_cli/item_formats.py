"""The output formats of `combgen list --items`."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from combgen._cli import formats
from combgen._cli.notation.item_writing import (
    NONE,
    as_cell,
    hides_a_formula,
    is_flat,
    quoted,
    words_of,
    writer,
)
from combgen._codes.code import Code
from combgen._items.translation import Translation
from combgen._protocols import Array, Object
from combgen._support.errors import ParameterError
from combgen.item_forms import Counts, Subset


def render(
    code: Code,
    items: Translation,
    form: str,
    start: Object,
    backward: bool,
    limit: int | None,
    as_cells: bool,
) -> Iterator[bytes]:
    """Yield the listing from `start`: at most `limit` lines, and at most one lap.

    With `as_cells` a spreadsheet may open it, whatever the form.
    """
    is_table, words = form in ("csv", "tsv"), words_of(items.form)
    for word in filter(hides_a_formula, words if as_cells and not is_table else ()):
        raise ParameterError(f"a spreadsheet would run a part of {word!r}: give --format csv")
    cell = partial(as_cell, words=words) if as_cells or is_table else str
    if form == "changes":
        line, source = _change_writer(items, cell), formats.changes_from
    else:
        line, source = _object_writer(items, form, cell), formats.objects_from
    blocks = source(code, start, backward, limit)

    def encode(block: Array) -> bytes:
        return "".join([line(row) + "\n" for row in block.tolist()]).encode()

    return formats.json_array(map(encode, blocks)) if form == "json" else map(encode, blocks)


def _change_writer(items: Translation, cell: Callable[[str], str]) -> Callable[[list[int]], str]:
    form = items.cursor_form

    @cache
    def word(i: int, value: int) -> str:
        part = form.part(i, value)
        return quoted(cell(part)) if isinstance(part, str) else NONE if part is None else str(part)

    return lambda change: " ".join(map(word, range(len(change)), change))


def _object_writer(
    items: Translation, form: str, cell: Callable[[str], str]
) -> Callable[[Any], str]:
    code, write = items.code, items.form.write
    flat = is_flat(write(code.first))
    if form == "npy":
        raise ParameterError("an npy file holds indexes, not items: leave out --items")
    if form == "sets" and not isinstance(items.form, Counts | Subset):
        raise ParameterError(f"the objects of {code} are not sets; use another --format")
    if form in ("csv", "tsv") and not flat:
        raise ParameterError(f"the objects of {code} are nested; use --format text or jsonl")
    is_json = form in ("json", "jsonl")

    @cache
    def word(item: str) -> str:
        if is_json:
            return json.dumps(item, ensure_ascii=False)
        return quoted(cell(item))

    opening, separator, closing = (each.decode() for each in formats.PUNCTUATION[form])
    if flat:
        return lambda row: opening + separator.join(map(word, write(row))) + closing
    nested = writer(word, separator, opening + closing or "()", "null" if is_json else NONE)
    return lambda row: nested(write(row))
