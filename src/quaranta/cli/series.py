"""`quaranta series`."""

import logging
from typing import TYPE_CHECKING

import click

from quaranta.cli.printing import print_table
from quaranta.cli.reading import reading_options

if TYPE_CHECKING:
    from quaranta.ingest.options import ReadingOptions

log = logging.getLogger(__name__)


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--region",
    "names",
    multiple=True,
    metavar="NAME",
    help="A name as the file has it, an English name or a code.  [default: every region]",
)
@click.option("--clean", is_flag=True, help="Print the repaired series that models use.")
@reading_options
def series(
    files: tuple[str, ...], names: tuple[str, ...], clean: bool, options: "ReadingOptions"
) -> None:
    """Print the cumulative counts in FILE, one row for each region and day."""
    import pandas as pd

    from quaranta.series.loading import load_series
    from quaranta.series.tables import whole_numbers

    regions = load_series(files, options, names, clean)
    if names or len(regions) == 1:
        for region in regions:
            for doubt in region.doubts:
                log.info("%s: %s", region.name, doubt)
    table = pd.concat([region.counts for region in regions], ignore_index=True)
    labels = pd.Index([region.name for region in regions])
    table.insert(0, "region", labels.repeat([len(region.counts) for region in regions]))
    print_table(whole_numbers(table))
