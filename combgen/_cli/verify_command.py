"""combgen verify"""

from __future__ import annotations

import sys
from contextlib import nullcontext

import click

from combgen._cli.exits import conclude
from combgen._cli.family_options import family_command, once
from combgen._cli.notation_options import check_notation, notation_options
from combgen._codes.code import Code
from combgen._items.translation import Translation


@family_command("verify", items=True)
@click.option("--exact/--fingerprint", default=None, help="The check.  [default: by size]")
@click.option(
    "--jobs", type=click.IntRange(-1, 1024), help="Processes; -1 is one a core.  [default: by size]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--journal", metavar="FILE", help="Keep the progress here, and resume from it.")
@click.option(
    "--input",
    "listing",
    metavar="FILE",
    multiple=True,
    callback=once,
    help="Check this listing instead; - is stdin.",
)
@click.option("--allow-open", is_flag=True, help="With --input: a cycle need not close.")
@click.option(
    "--input-column",
    "column",
    type=click.IntRange(min=1),
    metavar="N",
    help="With --input: where on a line the object begins, from 1.  [default: by content]",
)
@notation_options
def verify(
    code: Code,
    items: Translation | None,
    exact: bool | None,
    jobs: int | None,
    scheduler: str | None,
    journal: str | None,
    listing: str | None,
    allow_open: bool,
    column: int | None,
    one_based: bool,
    decimal: bool,
) -> None:
    """Check that every object comes once, and that every step is legal."""
    from combgen._cli.cluster import cluster
    from combgen._cli.notation.index_listing import IndexListing
    from combgen._cli.notation.item_listing import ItemListing
    from combgen._cli.notation.listing_files import listing_lines
    from combgen._cli.notation.spellings import Options
    from combgen._parallel.tasks import check_walkable
    from combgen._verify import code_check
    from combgen._verify.listing import Listing
    from combgen._verify.listing_check import verify_listing

    check_notation(items, one_based, decimal)
    if listing is not None:
        if jobs is not None or scheduler or journal or exact is False:
            raise click.UsageError("--input is read in order by one process, and checked exactly")
        if not items:
            options = Options(one_based, decimal)
            found: Listing = IndexListing(code, listing_lines(listing), options, column)
        elif column:
            raise click.UsageError("with --items a line holds just an object: no --input-column")
        else:
            found = ItemListing(code, items.form, listing)
        try:
            report = verify_listing(found, closed=code.cyclic and not allow_open)
        finally:
            for note in found.notes:
                click.echo(f"Note: {note}.", err=True)
    elif jobs is not None and scheduler:
        raise click.UsageError("give --jobs or --scheduler, not both")
    elif allow_open:
        raise click.UsageError("--allow-open goes with --input")
    elif column or one_based or decimal:
        raise click.UsageError("--input-column, --one-based and --decimal go with --input")
    else:
        check_walkable(code)
        if jobs is None and not scheduler and code.count > code_check.SMALL:
            jobs = -1
        with cluster(scheduler) if scheduler else nullcontext() as executor:
            report = code_check.verify(
                code,
                jobs=jobs,
                executor=executor,
                journal=journal,
                progress=sys.stderr.isatty(),
                exact=exact,
            )
    conclude(report, report.ok)
