"""Years, quarters and months as people and spreadsheets write them."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

import pandas as pd

from quaranta.errors import InputError
from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.tables.dates import dates_of, looks_like_date, looks_like_serial
from quaranta.ingest.tables.reader import Table

_YEAR = r"(?P<year>1[7-9]\d\d|2[01]\d\d)(?:\.0|年)?"
_GROUPED_YEAR = re.compile(r"1[,. ']9\d\d|2[,. ']0\d\d")
_FOOTNOTE = re.compile(r" ?(\([a-z. ]+\)|\[[a-z]+\]|[*†]+)$|(?<=\d) ?[per]$")
_GAP = r"[-/_., ']*"
_SEASON = r"(?P<season>.+?)"
_PERIODS = [
    re.compile(_YEAR),
    re.compile(rf"{_YEAR}{_GAP}{_SEASON}"),
    re.compile(rf"{_SEASON}(?:[-/_., ']+|(?<=\D)){_YEAR}"),
    re.compile(r"(?P<season>[^\W\d_]{3,}|q[1-4])[-/ ']+(?P<year>\d\d)"),
]
_QUARTER_WORD = r"(?:q|t|qtr|quarter|trim|trimestre|quartal|季度)\.?"
_QUARTER = re.compile(rf"{_QUARTER_WORD} ?([1-4])|第?([1-4])(?:st|nd|rd|th|°|o)? ?{_QUARTER_WORD}")
_MONTH_NUMBER = re.compile(r"m?(0?[1-9]|1[0-2])月?")


class Season(NamedTuple):
    """`position` counts from 0."""

    per_year: int
    position: int


class Period(NamedTuple):
    year: int
    season: Season


WHOLE_YEAR = Season(1, 0)


def season_of(cell: str) -> Season | None:
    """`Q3`, `3rd quarter`, `July`, `lug`, `07` or `M07`."""
    text = _plain(cell)
    if quarter := _QUARTER.fullmatch(text):
        return Season(4, int(quarter[1] or quarter[2]) - 1)
    if number := _MONTH_NUMBER.fullmatch(text):
        return Season(12, int(number[1]) - 1)
    word = text.removesuffix(".")
    return _month_named(word) if word.isalpha() else None


def period_of(cell: str) -> Period | None:
    """`2019`, `2019-Q3`, `Q3 2019`, `2019-07`, `2019M07`, `Jul-19`, and these with a footnote."""
    text = _plain(cell)
    if _GROUPED_YEAR.fullmatch(text):
        text = text[0] + text[2:]
    for form in _PERIODS if len(text) < 30 else ():
        if found := form.fullmatch(text):
            season = season_of(found["season"]) if "season" in form.groupindex else WHOLE_YEAR
            year = int(found["year"])
            if season and not (text.isdigit() and len(text) == 5):
                return Period(year if year > 99 else year + (1900 if year > 68 else 2000), season)
    return None


def year_of(cell: str) -> int | None:
    period = period_of(cell)
    return period.year if period and period.season == WHOLE_YEAR else None


def is_period(cell: str) -> bool:
    return bool(period_of(cell)) or looks_like_date(cell)


def periods_in(table: Table, column: int) -> dict[int, Period]:
    """The period of each line that has one. A spreadsheet will have made dates of the months."""
    cells = table.cells[column]
    named = {line: period_of(cell) for line, cell in zip(cells.index, cells, strict=True)}
    found = {line: period for line, period in named.items() if period}
    rest = cells.drop(list(found))
    dated = rest[[looks_like_date(c) or (not found and looks_like_serial(c)) for c in rest]]
    if dated.empty:
        return found
    dates = _dates(table, dated, column)
    months = set(dates.dt.month)
    if found:
        per_year = next(iter(found.values())).season.per_year
    else:
        per_year = 1 if len(months) == 1 else 4 if len({m % 3 for m in months}) == 1 else 12
    for line, date in zip(dates.index, dates, strict=True):
        found[line] = Period(date.year, Season(per_year, (date.month - 1) * per_year // 12))
    return dict(sorted(found.items()))


def _dates(table: Table, cells: pd.Series, column: int) -> pd.Series:
    """01/07/2019 is read in the order that spreads the rows over the most months."""

    def refusal(texts: list[str], cause: str) -> InputError:
        return table.error(f"{texts[0]!r} {cause}", cells.index[cells.isin(texts)], column)

    readings, failures = [], []
    for options in (ReadingOptions(day_first=True), ReadingOptions(month_first=True)):
        try:
            readings.append(dates_of(cells, options, refusal))
        except InputError as failure:
            failures.append(failure)
    if not readings:
        raise failures[0]
    return max(readings, key=lambda dates: dates.dt.to_period("M").nunique())


@cache
def _month_named(word: str) -> Season | None:
    """In any language in which dates are read."""
    day = f"1 {word} 2001"
    if not looks_like_date(day):
        return None
    dates = dates_of(pd.Series([day]), ReadingOptions(), lambda _, cause: InputError(cause))
    return Season(12, dates.iloc[0].month - 1)


def _plain(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", cell).lower().split()).lstrip("'")
    return _FOOTNOTE.sub("", re.sub("[‐-―−]", "-", text))
