"""combgen plot"""

from __future__ import annotations

import os
from typing import Any

import click

from combgen._cli.family_options import family_command
from combgen._cli.notation_options import notation_options
from combgen._codes.code import Code
from combgen._support.files import replacing


@family_command("plot")
@click.option("-o", "--output", metavar="FILE", required=True, help="A .png or .svg file.")
@click.option("--start", metavar="OBJECT", help="Begin here, not at the first object.")
@click.option("--limit", type=int, metavar="COUNT", help="Draw at most so many.  [default: 128]")
@click.option("--kind", type=click.Choice(["auto", "strip", "wheel"]))
@notation_options
def plot(code: Code, output: str, one_based: bool, decimal: bool, **options: Any) -> None:
    """Draw the objects over the steps, with each change marked."""
    from combgen._cli.notation.spellings import Options, read_object
    from combgen._tools.picture import plot

    form = os.path.splitext(output)[1][1:].lower()
    if form not in ("png", "svg"):
        raise click.UsageError(f"{output} must end in .png or .svg")
    if options["start"] is not None:
        options["start"] = read_object(code, options["start"], Options(one_based, decimal))
    elif one_based or decimal:
        raise click.UsageError("--one-based and --decimal go with --start")
    figure = plot(code, **{key: value for key, value in options.items() if value is not None})
    with replacing(output) as file:
        figure.savefig(file, format=form)
