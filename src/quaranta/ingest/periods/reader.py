"""Reads a yearly, quarterly or monthly series from any file that holds one."""

from pathlib import Path

from quaranta.errors import InputError
from quaranta.ingest.periods.layouts import crossed_cells, figures_at, listed_cells
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.periods.seasonal import Periods
from quaranta.ingest.tables.reader import Table, name_key, read_tables


def read_periods(path: str | Path, options: PeriodOptions | None = None) -> Periods:
    """`period,value` rows, a table of years by seasons, Banca d'Italia's workbook or Eurostat's
    nights, told apart by their content. Of a workbook, the first sheet that is one of these.
    """
    options = options or PeriodOptions()
    for table in read_tables(path, options.sheet, options.encoding):
        if series := _published(table, options):
            return series
        if crossed := crossed_cells(table):
            return figures_at(*crossed, options).trimmed()
        if listed := listed_cells(table, options):
            return figures_at(*listed, options)
    raise InputError(
        "has neither rows of period and value (2019, 2019-Q3 or 2019-07), nor a table of years by "
        "months or quarters",
        path,
    )


def _published(table: Table, options: PeriodOptions) -> Periods | None:
    """The readers are imported here because pandera takes a second to load."""
    corner = name_key(str(table.cells.iloc[0, 0]))
    if corner.startswith(name_key("freq,c_resid,unit,nace_r2,geo")):
        from quaranta.ingest.published import eurostat

        return eurostat.read(table, options)
    if options.country:
        raise table.error("is not Eurostat's table of nights, so it has no `country` to choose")
    if corner.startswith(name_key("Viaggiatori stranieri - spesa per")):
        from quaranta.ingest.published import banca_italia

        return banca_italia.read(table, options)
    return None
