"""What every repaired series must satisfy."""

import pandas as pd
import pandera.pandas as pa

from quaranta.errors import InputError
from quaranta.ingest.reports import COUNTS
from quaranta.ingest.tables.reader import listed

_ROUNDING = 1e-6


def _change(rows: pd.DataFrame, column: str) -> pd.Series:
    return rows[column].diff().where(rows["region"] == rows["region"].shift())


def _never_falls(count: str) -> pa.Check:
    return pa.Check(lambda rows: ~(_change(rows, count) < -_ROUNDING), error=f"{count}: falls")


def _daily(rows: pd.DataFrame) -> pd.Series:
    step = _change(rows, "date")
    return step.isna() | (step == pd.Timedelta(days=1))


def _resolved_within_confirmed(rows: pd.DataFrame) -> pd.Series:
    return ~(rows[["recovered", "dead"]].sum(axis=1) > rows["confirmed"] + _ROUNDING)


SERIES = pa.DataFrameSchema(
    {
        **{name: pa.Column(str) for name in ("region", "name")},
        "date": pa.Column("datetime64[s]"),
        **{
            count: pa.Column(float, pa.Check.ge(0, error="is negative"), nullable=True)
            for count in COUNTS
        },
        "source": pa.Column(str),
    },
    checks=[
        pa.Check(_daily, error="date: is not the day after the row before"),
        *map(_never_falls, COUNTS),
        pa.Check(_resolved_within_confirmed, error="recovered: with dead, exceeds confirmed"),
    ],
    strict=True,
    ordered=True,
)


def check_series(series: pd.DataFrame, file: str) -> None:
    """A failure names the file, the column, the rows (from 1) and the cause."""
    try:
        SERIES.validate(series, lazy=True)
    except pa.errors.SchemaErrors as failure:
        cases = failure.failure_cases
        cases = cases[cases["check"] == cases["check"].iloc[0]]
        column, _, cause = str(cases["check"].iloc[0]).rpartition(": ")
        rows = listed("row", (int(row) + 1 for row in cases["index"].dropna()))
        first = cases.iloc[0]
        column = column or (first["failure_case"] if pd.isna(first["column"]) else first["column"])
        place = ", ".join(filter(None, [f"column {column!r}", rows]))
        raise InputError(cause, file, place) from None
