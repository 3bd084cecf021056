"""combgen count"""

from __future__ import annotations

from decimal import Decimal

import click

from combgen._cli.family_options import family_command
from combgen._protocols import Generator


@family_command("count", items=True)
def count(code: Generator, items: object) -> None:
    """Print the exact number of objects."""
    click.echo(Decimal(code.count))  # str() refuses an int of some thousand digits
