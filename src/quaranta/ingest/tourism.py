"""The two published tourism sources: Banca d'Italia's revenue and Eurostat's nights."""

from dataclasses import replace

import pandas as pd
import pycountry

from quaranta.errors import suggestion
from quaranta.ingest.options import setting
from quaranta.ingest.period_layouts import dated_seasons, figures_at
from quaranta.ingest.period_names import period_of
from quaranta.ingest.period_options import PeriodOptions
from quaranta.ingest.seasonal import Periods
from quaranta.ingest.tables import Table, name_key

_REVENUE_TITLE = name_key("Viaggiatori stranieri - spesa per")
_EUROSTAT_KEY = "freq,c_resid,unit,nace_r2,geo"
_GUESTS = {"foreign": "FOR", "domestic": "DOM", "all": "TOTAL"}
_ISO_CODES = {"EL": "GR", "UK": "GB"}


def is_banca_italia(table: Table) -> bool:
    """A sheet of foreign travellers' spending, of which TS1-S-S is the workbook's first."""
    return name_key(str(table.cells.iloc[0, 0])).startswith(_REVENUE_TITLE)


def is_eurostat(table: Table) -> bool:
    return str(table.cells.iloc[0, 0]).startswith(_EUROSTAT_KEY)


def italy_revenue(table: Table, options: PeriodOptions) -> Periods:
    """Foreign travellers' spending by quarter: the total, or the column of one origin."""
    name = str(options.column or "Totale")
    body = table.headed(name)
    column = body.position(name)
    periods = dated_seasons(body, 0, 1)
    if not periods:
        raise body.error("has no years and quarters in its first two columns")
    cells = {(line, column): period for line, period in periods.items()}
    return replace(figures_at(body, cells, options), unit="EUR million")


def eurostat_nights(table: Table, options: PeriodOptions) -> Periods:
    """One country's nights in hotels, holiday homes and camp sites, by month."""
    body = table.under(int(table.cells.index[0]))
    prefix = f"M,{_GUESTS[options.guests]},NR,I551-I553,"
    keys = body.cells[0][body.cells[0].str.startswith(prefix)].str.removeprefix(prefix)
    if keys.empty:
        raise body.error(f"has no rows {prefix}…, the monthly nights of {options.guests} guests")
    line = _line_of(body, keys, options.country)
    cells = {}
    for column, heading in enumerate(body.header[1:], 1):
        if not (period := period_of(heading)):
            raise body.error(f"{heading[:60]!r} is not a month", table.cells.index[:1], column)
        cells[line, column] = period
    # A figure may be followed by flags, as in `1234 be` and `: @C`.
    bare = body.cells.loc[line].str.replace(r"\s+[@A-Za-z]+$", "", regex=True)
    row = replace(body, cells=bare.to_frame().T)
    return replace(figures_at(row, cells, PeriodOptions(decimal="point")), unit="nights")


def country_name(code_or_name: str) -> str:
    """The English name for a code of Eurostat's or ISO's, and other text as it is."""
    try:
        country = pycountry.countries.lookup(_ISO_CODES.get(code_or_name.upper(), code_or_name))
    except LookupError:
        return code_or_name
    return str(getattr(country, "common_name", country.name))


def _line_of(body: Table, codes: pd.Series, country: str | None) -> int:
    if country is None:
        raise body.error(f"is Eurostat's table of all countries; give {setting('country', 'IT')}")
    names = [country_name(code) for code in codes]
    for line, name in zip(codes.index, names, strict=True):
        if name_key(name) == name_key(country_name(country)):
            return int(line)
    raise body.error(f"has no country {country!r}{suggestion(country, [*names, *codes])}")
