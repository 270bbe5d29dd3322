"""A user's table as one entry for each place and time that it has figures for."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.ingest.options import ReadingOptions, setting
from quaranta.ingest.own import headers
from quaranta.ingest.own.layout import Layout, find_layout, lack_of_confirmed
from quaranta.ingest.own.places import PLACE, is_jhu, places_of
from quaranta.ingest.reports import COUNTS
from quaranta.ingest.tables.dates import dates_of, parse_dates
from quaranta.ingest.tables.labels import each_distinct
from quaranta.ingest.tables.numbers import parse_numbers
from quaranta.ingest.tables.reader import Table, listed, name_key

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Entries:
    """`rows` has a place, `code`, `time`, `line` and the counts, of which `daily` are increments.

    `incomplete` is the error to raise unless another file has the confirmed cases.
    """

    file: str
    rows: pd.DataFrame
    daily: frozenset[str]
    incomplete: InputError | None = None


def read_entries(table: Table, options: ReadingOptions) -> Entries:
    layout = find_layout(table, options)
    layout = replace(layout, body=_without_notes(layout))
    body = layout.body
    if body.cells.empty:
        raise body.error("has a header but no rows with figures")
    figures = parse_numbers(body, layout.figures, counts=True, decimal=options.decimal)
    places = places_of(layout, options)
    kinds = _kinds(layout)
    daily = _daily(layout, options)
    _check_signs(figures, layout, kinds, daily)
    if layout.wide:
        each = np.repeat(np.arange(len(places)), len(layout.values))
        rows = places.iloc[each].assign(time=np.tile(_header_dates(layout, options), len(places)))
        kinds = kinds.iloc[each]
    else:
        rows = places.assign(time=_row_dates(layout, places, options))
    for count in COUNTS:
        if layout.values:
            rows[count] = np.where(kinds == count, figures.to_numpy().ravel(), np.nan)
        else:
            rows[count] = figures[layout.counts[count]] if count in layout.counts else np.nan
    if (named := rows["region"] != "").any():
        # Only a grand total at the foot can be left without a name.
        rows = rows[named]
    rows = rows.dropna(how="all", subset=list(COUNTS)).reset_index(names="line")
    if rows.empty:
        raise body.error("has no figures", column=layout.figures[0])
    incomplete = None
    if layout.counts and "confirmed" not in layout.counts:
        incomplete = body.error(lack_of_confirmed(body))
    elif layout.counts and rows["confirmed"].isna().all():
        incomplete = body.error("has no figures", column=layout.counts["confirmed"])
    return Entries(body.file, rows, daily, incomplete)


def _without_notes(layout: Layout) -> Table:
    """Without the rows that are not a day's figures: units, remarks, a total at the foot."""
    body, cells = layout.body, layout.body.cells
    bare = pd.Series(True, cells.index)
    for column in layout.figures:
        if bare.any():
            bare &= ~cells[column].str.contains(r"\p{Nd}")
    if layout.date is None:
        # Where rows stand for days, a row without figures is still a day.
        inner = (~bare).cummax() & (~bare)[::-1].cummax()
        return body.only(~bare if layout.wide else inner)
    dates = cells[layout.date]
    undated = ~dates.str.contains(r"\p{Nd}")
    blank = (cells[layout.figures] == "").all(axis=1)
    suspects = body.only(undated & ~bare).top()
    totals = [
        line for line, row in suspects.items() if headers.WHOLE_PLACE & set(map(name_key, row))
    ]
    if totals:
        log.info("%s, %s: a total of the rows, left out", body.file, listed("line", totals))
    return body.only(~((bare & undated) | blank | cells.index.isin(totals)))


def _kinds(layout: Layout) -> pd.Series:
    """The count that each row's `values` are."""
    body = layout.body
    if layout.kind is not None:
        return each_distinct(body.cells[layout.kind], lambda kind: _count_of(kind).name)
    name = Path(body.file).name
    named = headers.counts_in_file_name(name) if layout.values else ["confirmed"]
    if len(named) > 1 or (not named and is_jhu(body)):
        told = "one of the words confirmed, deaths and recovered"
        raise body.error(f"does not say which count it holds; put {told} in the file's name")
    if not named:
        log.info(
            "%s: nothing says which count this is, so it is read as confirmed cases", body.file
        )
    return pd.Series(named[0] if named else "confirmed", body.cells.index)


def _count_of(cell: str) -> headers.Count:
    return headers.count_named(cell) or headers.Count("", "unsaid")


def _daily(layout: Layout, options: ReadingOptions) -> frozenset[str]:
    """The counts that are increments: as the options say, or else as the headers do."""
    body = layout.body
    if layout.kind is not None:
        said = dict(map(_count_of, body.cells[layout.kind].unique()))
    elif layout.values:
        said = dict.fromkeys(COUNTS, "unsaid")
    else:
        header = body.header or ("",) * body.cells.shape[1]
        said = {count: _count_of(header[at]).accrual for count, at in layout.counts.items()}
    if options.daily is False:
        return frozenset()
    # ECDC's `cases` and `deaths` are daily.
    if options.daily or body.find("dateRep") is not None:
        open_to_it = {count for count, accrual in said.items() if accrual != "total"}
        return frozenset(open_to_it or said)
    return frozenset(count for count, accrual in said.items() if accrual == "new")


def _check_signs(
    figures: pd.DataFrame, layout: Layout, kinds: pd.Series, daily: frozenset[str]
) -> None:
    """A running total cannot be negative. JHU has a few that are, which are left out."""
    negative = figures < 0
    if layout.values:
        negative.loc[kinds.isin([*daily, ""])] = False
    else:
        negative[[at for count, at in layout.counts.items() if count in daily]] = False
    if not negative.any(axis=None):
        return
    if is_jhu(layout.body):
        lines = listed("line", figures.index[negative.any(axis=1)])
        log.warning("%s, %s: negative totals, left out", layout.body.file, lines)
        figures.mask(negative, inplace=True)
        return
    column = layout.figures[int(negative.any().argmax())]
    lines_at = figures.index[negative[column]]
    cause = f"{figures[column][lines_at[0]]:g} is negative, which a running total cannot be"
    advice = f"if the counts are each day's new ones, give {setting('daily')}"
    raise layout.body.error(f"{cause}; {advice}", lines_at, column)


def _row_dates(layout: Layout, places: pd.DataFrame, options: ReadingOptions) -> pd.Series:
    body = layout.body
    if layout.date is None:
        days = (places.groupby(PLACE).cumcount() + 1).astype("str")
        return dates_of(days, options, lambda texts, cause: body.error(f"day {texts[0]} {cause}"))
    return parse_dates(body, layout.date, options)


def _header_dates(layout: Layout, options: ReadingOptions) -> pd.Series:
    body = layout.body
    header = pd.Series(body.header, dtype="str")
    # A mistyped date among the others is an error, not a column to pass over.
    mistyped = header.str.fullmatch(r"\d+\D\d*\D\d+\D?")
    between = header.index.to_series().between(layout.values[0], layout.values[-1])
    cells = header[mistyped | (between & header.str.contains(r"\d"))]

    def refusal(texts: list[str], cause: str) -> InputError:
        return body.error(f"{texts[0]!r} {cause}", column=body.header.index(texts[0]))

    try:
        dates = dates_of(cells, options, refusal)
    except InputError:
        if not is_jhu(body) or options.day_first:
            raise
        dates = dates_of(cells, options.model_copy(update={"month_first": True}), refusal)
    return dates[layout.values]
