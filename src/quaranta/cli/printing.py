"""A command's table, on standard output."""

from typing import TYPE_CHECKING

import click

from quaranta.outputs import csv_text

if TYPE_CHECKING:
    import pandas as pd


def print_table(table: "pd.DataFrame", digits: int | None = None) -> None:
    """Bytes, so that the CSV is UTF-8 whatever the terminal's locale."""
    click.echo(csv_text(table, digits).encode(), nl=False)
