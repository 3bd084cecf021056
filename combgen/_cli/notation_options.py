"""The options that say how objects are written."""

from __future__ import annotations

from collections.abc import Callable

import click


def notation_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command `one_based` and `decimal`."""
    one_based = click.option("--one-based", is_flag=True, help="Entries and elements count from 1.")
    decimal = click.option("--decimal", is_flag=True, help="An object is one number: 6 for 110.")
    return one_based(decimal(command))


def check_notation(items: object, one_based: bool, decimal: bool) -> None:
    if items and (one_based or decimal):
        raise click.UsageError("--one-based and --decimal are for indexes, not for --items")
