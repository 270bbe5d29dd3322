"""The options that say how to read FILE, shared by the commands that take case counts."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from quaranta.errors import InputError

_OPTIONS: dict[str, dict[str, Any]] = {
    "--column": {
        "multiple": True,
        "metavar": "ROLE=COLUMN",
        "help": "The header, or position from 1, of date, confirmed, recovered, dead, region, "
        "country or city.",
    },
    "--daily/--cumulative": {
        "default": None,
        "help": "Counts are each day's new ones, or running totals.  [default: as the headers say]",
    },
    "--day-first": {"is_flag": True, "help": "01/02/2020 is 1 February."},
    "--month-first": {"is_flag": True, "help": "01/02/2020 is January 2."},
    "--day-one": {
        "type": click.DateTime(["%Y-%m-%d"]),
        "metavar": "DATE",
        "help": "Rows are numbered, and day 1 is this date.",
    },
    "--year": {"type": int, "help": "Dates have no year, and begin in this one."},
    "--duplicates": {
        "type": click.Choice(["first", "last", "sum"]),
        "help": "What to take where rows of one region and day disagree.",
    },
    "--decimal": {"type": click.Choice(["point", "comma"]), "help": "The decimal mark."},
    "--encoding": {"metavar": "NAME", "help": "The text's encoding, such as cp1251 or big5."},
    "--sheet": {"metavar": "SHEET", "help": "A workbook's sheet: its name, or position from 1."},
}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options to a command, which gets them as one argument, `options`."""

    @wraps(command)
    def with_options(column: tuple[str, ...], **arguments: Any) -> None:
        from quaranta.documents import Document
        from quaranta.ingest.options import ReadingOptions

        given = {key: arguments.pop(key) for key in ReadingOptions.model_fields if key != "columns"}
        given["columns"] = _columns(column)
        command(options=Document("", given, {}).validated(ReadingOptions), **arguments)

    for flag, settings in reversed(_OPTIONS.items()):
        click.option(flag, **settings)(with_options)
    return with_options


def _columns(pairs: tuple[str, ...]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for pair in pairs:
        role, _, column = (part.strip() for part in pair.partition("="))
        if not column:
            raise InputError("write it as ROLE=COLUMN, such as dead=4", place=f"--column {pair}")
        if columns.setdefault(role, column) != column:
            raise InputError(f"{role} is already {columns[role]!r}", place=f"--column {pair}")
    return columns
