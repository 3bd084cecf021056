"""The options that give a user's own items: --items and --items-file."""

from __future__ import annotations

import csv
import re
from typing import Any

import click

from combgen._items.over import translate
from combgen._items.translation import Translation
from combgen._support.compression import unpacked
from combgen._support.errors import FormatError, ParameterError, brief
from combgen._support.lines import UNDECODED, decoded_lines
from combgen.item_forms import Choices, _form_of

_UNPRINTABLE = re.compile(r"[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def item_options(others: list[click.Option]) -> list[click.Option]:
    """Return the options. One of the family's `others` that has the same name comes first."""

    def excuse_others(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> object:
        for option in others if texts else ():  # the items give one of them
            option.required = False
        return texts

    about = {
        "--items": ("A,B,...", "Your own items, which give the size."),
        "--items-file": ("FILE", "The items, one a line; - is stdin."),
    }
    return [
        click.Option(
            [flag],
            multiple=True,
            is_eager=True,
            callback=excuse_others,
            metavar=metavar,
            help=f"{text} For mixed_radix, once for each place.",
        )
        for flag, (metavar, text) in about.items()
        if not any(flag in option.opts for option in others)
    ]


def translation(
    cls: type, texts: tuple[str, ...], paths: tuple[str, ...], params: dict[str, Any]
) -> Translation:
    if texts and paths:
        raise click.UsageError("give --items or --items-file, not both")
    by_places = issubclass(_form_of(cls), Choices)
    if len(texts) > 1 and not by_places:
        raise click.UsageError("give --items once, with commas between the items")
    if len(paths) > 1 and not by_places:
        raise click.UsageError("give --items-file once")
    lists = [*map(_split, texts), *map(_read, paths)]
    return translate(cls, lists if by_places else lists[0], params)


def _split(text: str) -> list[str]:
    """Read a list such as a,b,"c, d".

    >>> _split('Ann, Bo,"Cy, Jr."')
    ['Ann', 'Bo', 'Cy, Jr.']
    """
    try:
        cells = next(csv.reader([text], skipinitialspace=True, strict=True), [])
    except csv.Error as error:
        raise ParameterError(f"--items must be like a,b,c, not {brief(text)}: {error}") from None
    return [_checked(cell.strip(), "--items") for cell in cells]


def _read(path: str) -> list[str]:
    name, items = "stdin" if path == "-" else path, []
    with unpacked(path) as (head, stream):
        for number, line in decoded_lines(head, stream, raw=True, exact=True, marked=True):
            if UNDECODED in line:
                raise FormatError(f"line {number} of {name} is not in UTF-8: save it as UTF-8")
            if item := line.strip():
                items.append(_checked(item, f"line {number} of {name}"))
    if not items:
        raise FormatError(f"{name} holds no items")
    return items


def _checked(item: str, source: str) -> str:
    if not item or _UNPRINTABLE.search(item):
        raise ParameterError(
            f"{source} holds {brief(item)}, but an item must be printable, and not empty"
        )
    return item
