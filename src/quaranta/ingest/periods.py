"""Reads a yearly, quarterly or monthly series from any file that holds one."""

from pathlib import Path

from quaranta.errors import InputError
from quaranta.ingest.period_layouts import crossed_cells, figures_at, listed_cells
from quaranta.ingest.period_options import PeriodOptions
from quaranta.ingest.seasonal import Periods
from quaranta.ingest.tables import read_tables
from quaranta.ingest.tourism import eurostat_nights, is_banca_italia, is_eurostat, italy_revenue


def read_periods(path: str | Path, options: PeriodOptions | None = None) -> Periods:
    """`period,value` rows, a table of years by seasons, Banca d'Italia's workbook or Eurostat's
    nights, told apart by their content. Of a workbook, the first sheet that is one of these.
    """
    options = options or PeriodOptions()
    for table in read_tables(path, options.sheet, options.encoding):
        if is_banca_italia(table):
            return italy_revenue(table, options)
        if is_eurostat(table):
            return eurostat_nights(table, options)
        if found := crossed_cells(table) or listed_cells(table, options):
            return figures_at(*found, options)
    raise InputError(
        "has neither rows of period and value (2019, 2019-Q3 or 2019-07), nor a table of years by "
        "months or quarters",
        path,
    )
