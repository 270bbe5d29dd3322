"""Banca d'Italia's workbook on international tourism: a row is a quarter, a column an origin."""

from dataclasses import replace

import pandera.pandas as pa

from quaranta.ingest.periods.layouts import dated_seasons, figures_at
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.periods.seasonal import Periods
from quaranta.ingest.published import validation as rules
from quaranta.ingest.tables.numbers import parse_numbers
from quaranta.ingest.tables.reader import Table

_YEAR, _QUARTER, _TOTAL = "Anno", "Trimestre", "Totale"

SCHEMA = pa.DataFrameSchema(
    {
        _YEAR: pa.Column(str, pa.Check.str_matches(r"(\d{4}.*)?$", error="is not a year")),
        _QUARTER: pa.Column(str, pa.Check.str_matches(r"[1-4]. trim", error="is not a quarter")),
        _TOTAL: pa.Column(float, rules.NOT_NEGATIVE),
    },
    name="Banca d'Italia's schema",
)


def read(table: Table, options: PeriodOptions) -> Periods:
    """Foreign travellers' spending by quarter: the total, or the `column` of one origin."""
    body = table.headed(_TOTAL)
    body = replace(body, header=(_YEAR, _QUARTER, *body.header[2:]))
    total = body.position(_TOTAL)
    # The header goes on for some rows, in English and with the countries of each continent.
    body = body.only((body.cells[1] != "") | body.cells[total].str.match(r"-?\d"))
    if body.cells.empty:
        raise body.error("has no quarters")
    totals = parse_numbers(body, [total], decimal=options.decimal)[total]
    rules.validate(body.frame(_YEAR, _QUARTER).assign(**{_TOTAL: totals}), SCHEMA, body)
    column = total if options.column is None else _origin(table, options.column)
    cells = {(line, column): period for line, period in dated_seasons(body, 0, 1).items()}
    return replace(figures_at(body, cells, options), unit="EUR million")


def _origin(table: Table, name: str | int) -> int:
    return table.headed(str(name)).position(str(name))
