"""The command line."""

from __future__ import annotations

import warnings

import click

from combgen._cli import exits, streams
from combgen._cli.count_command import count
from combgen._cli.list_command import list_objects
from combgen._cli.plot_command import plot
from combgen._cli.plugins_command import plugins
from combgen._cli.verify_command import verify


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with exits.on_error():  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with exits.on_error():
            return super().invoke(ctx)


@click.group(
    cls=_Commands,
    commands=[plugins, count, list_objects, verify, plot],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="combgen", prog_name="combgen")
def cli() -> None:
    """Combinatorial Gray codes. For a family's options: combgen list NAME --help"""


def main() -> None:
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    streams.prepare()
    # On Windows, click would expand *, ~ and variables in every argument, even in an item.
    cli(prog_name="combgen", windows_expand_args=False)
