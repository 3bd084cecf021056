"""combgen plugins"""

from __future__ import annotations

from typing import Any

import click

from combgen._cli.family_options import flags, summary
from combgen._contract.class_checks import check_class
from combgen._registry import families
from combgen._support.errors import PluginError
from combgen._support.parameters import parameters_of


@click.command()
def plugins() -> None:
    """Show the installed families, their options and their engines."""
    for name in families.available():
        try:
            cls: Any = families.load(name)
            options = " ".join(flags(key)[0] for key in parameters_of(cls))
            lines = [summary(cls), _status(cls), *check_class(cls, "WARNING")]
        except PluginError as error:
            options, lines = "", [f"BROKEN: {error}"]
        click.echo(f"{click.style(name, bold=True)}  {options}".rstrip())
        for line in filter(None, lines):
            click.echo(f"    {line}")


def _status(cls: Any) -> str:
    try:
        return str(cls.status() or "")
    except Exception as error:  # one plugin must not hide the others
        return f"WARNING: status() raised {type(error).__name__}: {error}"
