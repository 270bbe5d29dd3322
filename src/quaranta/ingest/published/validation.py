"""A source's table, typed and then checked against its pandera schema."""

import re

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera import dtypes
from pandera.errors import SchemaErrors

from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.tables.dates import parse_dates
from quaranta.ingest.tables.labels import labels
from quaranta.ingest.tables.numbers import parse_numbers
from quaranta.ingest.tables.reader import Table


def spelt(form: str, error: str) -> pa.Check:
    """A check that text matches a pattern, tried once for each distinct value."""

    def check(cells: pd.Series) -> pd.Series | bool:
        wrong = [cell for cell in cells.unique().tolist() if not re.fullmatch(form, cell)]
        return ~cells.isin(wrong) if wrong else True

    return pa.Check(check, error=error)


WHOLE = pa.Check(lambda counts: counts == counts.round(), error="is not a whole number")
NOT_NEGATIVE = pa.Check(lambda counts: counts >= 0, error="is negative")
NAMED = pa.Check(lambda names: names != "", error="is blank")
NAME = spelt(r"(?![-\d.]+$).*", "is a number, not a name")
DURING_THE_PANDEMIC = pa.Check(lambda days: days >= "2019-11-01", error="is before the outbreak")


def typed(table: Table, schema: pa.DataFrameSchema, options: ReadingOptions) -> pd.DataFrame:
    """The schema's columns in the schema's types. An optional one that is absent is blank."""
    positions = {
        name: table.position(name) if column.required else table.find(name)
        for name, column in schema.columns.items()
    }
    if table.cells.empty:
        raise table.error("has a header but no rows")
    columns = {}
    for name, position in positions.items():
        kind = schema.columns[name].dtype
        if position is None:
            columns[name] = pd.Series(
                np.nan if isinstance(kind, dtypes.Float) else "", table.cells.index
            )
        elif isinstance(kind, dtypes.Timestamp):
            columns[name] = parse_dates(table, position, options)
        elif isinstance(kind, dtypes.Float):
            columns[name] = parse_numbers(table, [position], True, options.decimal)[position]
        else:
            columns[name] = labels(table.cells[position])
    return pd.DataFrame(columns, copy=False)


def validate(rows: pd.DataFrame, schema: pa.DataFrameSchema, table: Table) -> None:
    """Raise the first failure, with its column, lines and cause."""
    try:
        schema.validate(rows, lazy=True, inplace=True)
    except SchemaErrors as failures:
        cases = failures.failure_cases
        first = failures.schema_errors[0]
        column = first.schema.name if isinstance(first.schema, pa.Column) else None
        check = str(getattr(first.check, "error", first.check))
        lines = cases.loc[cases["check"] == check]
        if column is None:
            column, _, cause = check.partition(": ")
        else:
            lines = lines[lines["column"] == column]
            cause = "is blank" if check == "not_nullable" else check
        at = sorted(map(int, lines["index"].dropna()))
        position = table.position(column)
        cell = table.cells[position].get(at[0], "") if at else ""
        subject = repr(cell[:60]) if cell else "the cell"
        raise table.error(f"{subject} {cause} ({schema.name})", at, position) from None
