"""`quaranta grey`."""

import logging
from typing import Any

import click

from quaranta.cli.printing import print_table

log = logging.getLogger(__name__)

_TABLES = ("forecast", "loss", "yearly", "models", "fitted", "backtest")


@click.command()
@click.argument("file")
@click.option(
    "--until",
    type=click.IntRange(1700, 2200),
    metavar="YEAR",
    help="Last year to fit.  [default: the last whole one]",
)
@click.option("--years", type=click.IntRange(1, 1000), default=1, help="Years to forecast.")
@click.option("--window", type=click.IntRange(4), help="Fit only so many years.  [default: all]")
@click.option("--weight", type=float, default=0.5, show_default=True, help="Background weight.")
@click.option(
    "--table",
    type=click.Choice(_TABLES),
    default="forecast",
    show_default=True,
    help="What to print.",
)
@click.option("--column", help="The figures' header, or position from 1, if there are several.")
@click.option("--sheet", help="A workbook's sheet: its name, or position from 1.")
@click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251 or big5.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark.")
@click.option("--country", help="For Eurostat's table of nights: a country's code or name.")
@click.option(
    "--guests",
    type=click.Choice(["foreign", "domestic", "all"]),
    default="foreign",
    show_default=True,
    help="For Eurostat's table of nights: whose.",
)
def grey(
    file: str,
    until: int | None,
    years: int,
    window: int | None,
    weight: float,
    table: str,
    **reading: Any,
) -> None:
    """Forecast FILE with one GM(1,1) for each season, beside what happened.

    FILE has period,value rows (2019, 2019-Q3, 2019-07), or is a table of years by months.
    """
    from quaranta.documents import Document
    from quaranta.economy.loss import estimate_loss
    from quaranta.ingest.periods.options import PeriodOptions
    from quaranta.ingest.periods.reader import read_periods

    series = read_periods(file, Document("", reading, {}).validated(PeriodOptions))
    loss = estimate_loss(series, until, years, window, weight)
    log.info("fitted to %d to %d", loss.fit.since, loss.fit.until)
    for doubt in loss.fit.doubts():
        log.warning("warning: %s", doubt)
    print_table(loss.tables()[table])
