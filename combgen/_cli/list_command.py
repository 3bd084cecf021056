"""combgen list"""

from __future__ import annotations

import sys
from contextlib import nullcontext

import click

from combgen._cli import outputs
from combgen._cli.family_options import family_command
from combgen._cli.notation_options import check_notation, notation_options
from combgen._codes.code import Code
from combgen._items.translation import Translation
from combgen._support.files import replacing


@family_command("list", items=True)
@click.option("--start", metavar="OBJECT", help="Begin here, not at the first object.")
@click.option("--limit", type=click.IntRange(min=0), metavar="COUNT", help="Print at most so many.")
@click.option("--reverse", is_flag=True, help="Step backwards.")
@click.option(
    "--format",
    "form",
    type=click.Choice(outputs.FORMATS),
    help="[default: by the suffix of FILE, else text]",
)
@click.option("-o", "--output", metavar="FILE", default="-", help="Write here, all or nothing.")
@notation_options
def list_objects(
    code: Code,
    items: Translation | None,
    start: str | None,
    limit: int | None,
    reverse: bool,
    form: str | None,
    output: str,
    one_based: bool,
    decimal: bool,
) -> None:
    """Print the objects in order, one a line."""
    from combgen._cli import formats, item_formats
    from combgen._cli.notation.item_spelling import InItems
    from combgen._cli.notation.spellings import Options, read_object

    form, options = outputs.format_for(output, form), Options(one_based, decimal)
    check_notation(items, one_based, decimal)
    if start is not None and items:
        obj = InItems.like(code, items.form, [start.strip()]).read(start.strip())
    elif start is not None:
        obj = read_object(code, start, options)
    else:  # nothing comes before the first object of a code with ends
        obj = code.last if reverse and not code.cyclic else code.first
    if form == "npy" and output == "-" and sys.stdout.isatty():
        raise click.UsageError("npy is binary: give -o FILE, or redirect the output")
    if items:
        as_cells = outputs.is_for_a_spreadsheet(output)
        chunks = item_formats.render(code, items, form, obj, reverse, limit, as_cells)
    else:
        chunks = formats.render(code, form, obj, reverse, limit, options)
    with nullcontext(sys.stdout.buffer) if output == "-" else replacing(output) as file:
        outputs.write(file, output, chunks)
