"""`quaranta forecast`."""

from datetime import datetime
from typing import TYPE_CHECKING

import click

from quaranta.cli.printing import print_table
from quaranta.cli.reading import reading_options

if TYPE_CHECKING:
    from quaranta.ingest.options import ReadingOptions


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--region",
    "names",
    multiple=True,
    metavar="NAME",
    help="Forecast this region; the file's others are still learnt from.  [default: every region]",
)
@click.option(
    "--as-of",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="The last day of data to use, as YYYY-MM-DD.  [default: the file's last]",
)
@click.option("--all-models", is_flag=True, help="Add the members and the baseline.")
@reading_options
def forecast(
    files: tuple[str, ...],
    names: tuple[str, ...],
    as_of: datetime | None,
    all_models: bool,
    options: "ReadingOptions",
) -> None:
    """Forecast weekly cases and deaths 1 to 4 weeks ahead, as quantiles in hubverse format."""
    from quaranta.forecasting.files import forecast_files

    print_table(forecast_files(files, options, names, as_of.date() if as_of else None, all_models))
