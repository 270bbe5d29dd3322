"""The layouts of users' tables: a row for each period, or years by seasons either way round."""

import logging

import pandas as pd

from quaranta.ingest.options import setting
from quaranta.ingest.periods.names import Period, Season, is_period, periods_in, season_of, year_of
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.periods.seasonal import Periods
from quaranta.ingest.tables.numbers import are_numbers, parse_numbers
from quaranta.ingest.tables.reader import Table, name_key

log = logging.getLogger(__name__)

Cell = tuple[int, int]
"""A line and a column."""

_PERIOD_HEADERS = ("period", "time_period", "date", "time", "year", "month", "quarter", "anno")
_VALUE_HEADERS = ("value", "obs_value", "values")
_SUMS = ("total", "sum", "average", "mean", "grandtotal")
_LOOKED_AT = 60
_LARGEST_CROSSED = 600


def figures_at(table: Table, cells: dict[Cell, Period], options: PeriodOptions) -> Periods:
    """The series whose figure for each period is in these cells."""
    lines, columns = (sorted(set(axis)) for axis in zip(*cells, strict=True))
    numbers = parse_numbers(table.only(lines), columns, decimal=options.decimal).to_dict()
    (first_line, _), first = next(iter(cells.items()))
    seen: dict[tuple[int, int], Cell] = {}
    for (line, column), (year, season) in cells.items():
        if season.per_year != first.season.per_year:
            raise table.error("years, quarters and months are mixed; keep one", [first_line, line])
        earlier = seen.setdefault((year, season.position), (line, column))
        if earlier != (line, column):
            cause = f"a period of {year} is given twice, and each needs one figure"
            raise table.error(cause, [earlier[0], line])
    figures = {period: numbers[column][line] for period, (line, column) in seen.items()}
    return Periods.of(figures, first.season.per_year, table.file)


def crossed_cells(table: Table) -> tuple[Table, dict[Cell, Period]] | None:
    """The body and cells of a table of years by months or quarters, if it is one."""
    if max(table.cells.shape) > _LARGEST_CROSSED:
        return None
    for frame, turned in ((table.cells, False), (table.cells.T, True)):
        for position, label in enumerate(frame.columns[:_LOOKED_AT]):
            seasons = _seasons_down(frame.iloc[:, position])
            beside = frame.iloc[:, position + 1 :] if turned else frame.drop(columns=label)
            others = beside.drop(list(seasons))
            if not seasons or others.empty:
                continue
            heading = others.iloc[int(others.map(year_of).count(axis=1).argmax())]
            found = zip(heading.index, map(year_of, heading), strict=True)
            years = {at: year for at, year in found if year}
            cells = {
                (at, place) if turned else (place, at): Period(year, season)
                for at, year in years.items()
                for place, season in seasons.items()
            }
            header = int(str(label if turned else heading.name))
            if len(years) > 1 and header < min(cells)[0]:
                _warn_of_unused(heading.drop(list(years)), beside.loc[list(seasons)], table.file)
                return table.under(header), cells
    return None


def listed_cells(table: Table, options: PeriodOptions) -> tuple[Table, dict[Cell, Period]] | None:
    """The body and cells of a table with a row for each period, if it is one."""
    found = _period_column(table)
    if found is None:
        return None
    body, column = found
    periods = periods_in(body, column)
    if not periods:
        return None
    used = {column}
    if (beside := _season_column(body, periods, column)) is not None:
        periods = dated_seasons(body, column, beside)
        used.add(beside)
    values = _value_column(body.only(list(periods)), used, options)
    strays = body.cells.drop(list(periods))
    sums = strays[list(used)].map(lambda cell: name_key(cell).startswith(_SUMS)).any(axis=1)
    strays = strays[are_numbers(strays[values]) & ~sums]
    if len(strays):
        cause = f"{strays[column].iloc[0][:60]!r} is not a period such as 2019, 2019-Q3 or 2019-07"
        raise body.error(cause, strays.index, column)
    return body, {(line, values): period for line, period in periods.items()}


def dated_seasons(table: Table, years: int, seasons: int) -> dict[int, Period]:
    """Periods from a column of years, each written once or on every row, and one of seasons."""
    quarters = bool(table.header) and name_key(table.header[seasons]).startswith(("q", "trim"))
    periods, year = {}, None
    for line, year_cell, cell in table.cells[[years, seasons]].itertuples(name=None):
        year = year_of(year_cell) if year_cell else year
        if year and (season := season_of(f"Q{cell}" if quarters and cell.isdigit() else cell)):
            periods[line] = Period(year, season)
    return periods


def _seasons_down(cells: pd.Series) -> dict[int, Season]:
    """The seasons that a column names once each. Bare numbers must be 1 to 4 or 12, and no more."""
    numbers = cells[cells.str.isdecimal()]
    if len(numbers) in (4, 12) and list(map(int, numbers)) == list(range(1, len(numbers) + 1)):
        return {at: Season(len(numbers), position) for position, at in enumerate(numbers.index)}
    words = cells.drop(numbers.index)
    found = zip(words.index, map(season_of, words), strict=True)
    seasons = {at: season for at, season in found if season}
    return seasons if 3 <= len(seasons) == len(set(seasons.values())) else {}


def _warn_of_unused(headings: pd.Series, figures: pd.DataFrame, file: str) -> None:
    for at, heading in headings.items():
        if are_numbers(figures[at]).any() and not name_key(heading).startswith(_SUMS):
            log.warning("warning: %s: %r is no year, so its figures are unused", file, heading[:60])


def _period_column(table: Table) -> tuple[Table, int] | None:
    """By its header, or else the leftmost whose cells are nearly all periods."""
    top = table.top()
    for name in map(name_key, _PERIOD_HEADERS):
        for line, row in top.items():
            keys = [name_key(cell) for cell in row]
            if name in keys and sum(map(bool, row)) > 1:
                body = table.under(line)
                if _holds_periods(body.cells[keys.index(name)], least=0.05):
                    return body, keys.index(name)
    for column in range(min(table.cells.shape[1] - 1, _LOOKED_AT)):
        if _holds_periods(table.cells[column], least=0.5):
            return _body(table, column), column
    return None


def _holds_periods(cells: pd.Series, least: float) -> bool:
    top = cells.iloc[:_LOOKED_AT]
    written = top[top.str.contains(r"\d")]
    return any(written) and sum(map(is_period, written)) >= least * len(written)


def _body(table: Table, column: int) -> Table:
    """The rows under the one before the first period, if that is a header, and else all rows."""
    top = table.top()
    first = next(line for line, row in top.items() if is_period(row[column]))
    before = max((line for line in top if line < first), default=None)
    if before and table.widths[before] > 1 and not are_numbers(pd.Series(top[before])).any():
        return table.under(before)
    table.check_width(int(table.widths[first]))
    return table


def _season_column(body: Table, periods: dict[int, Period], years: int) -> int | None:
    """Beside a column of years, one that says which month or quarter a row is."""
    if any(period.season.per_year > 1 for period in periods.values()):
        return None
    named = body.find("month", "quarter", "mese", "trimestre", "period")
    if named not in (None, years):
        return named
    rows = body.cells.loc[list(periods)].drop(columns=years)
    for column in rows.columns.tolist():
        if all(not cell.isdigit() and season_of(cell) for cell in rows[column]):
            return int(column)
    return None


def _value_column(body: Table, used: set[int], options: PeriodOptions) -> int:
    width = body.cells.shape[1]
    if options.column is not None:
        wanted = str(options.column)
        if body.find(wanted) is None and wanted.isdecimal() and 0 < int(wanted) <= width:
            return int(wanted) - 1
        return body.position(wanted)
    if (named := body.find(*_VALUE_HEADERS)) is not None:
        return named
    others = [c for c in range(width) if c not in used and (body.cells[c] != "").any()]
    # A program's row numbers come first, with no header.
    others = [c for c in others if c > min(used) or not body.header or body.header[c]]
    numeric = [c for c in others if are_numbers(body.cells[c]).any()] or others
    if len(numeric) == 1:
        return numeric[0]
    if not numeric:
        raise body.error("has periods, but no column of figures beside them")
    raise body.error(f"has {len(numeric)} columns of figures; give {setting('column', 'NAME')}")
