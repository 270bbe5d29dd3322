"""Users' tables as one: a row for each place and day, cumulative, with every place's total."""

import logging
from collections.abc import Sequence

import pandas as pd

from quaranta.errors import InputError
from quaranta.ingest import limits
from quaranta.ingest.options import ReadingOptions, setting
from quaranta.ingest.own.entries import Entries
from quaranta.ingest.own.places import PLACE
from quaranta.ingest.reports import COUNTS, Reports
from quaranta.ingest.tables.labels import one_spelling
from quaranta.ingest.tables.reader import listed

log = logging.getLogger(__name__)

_COUNTS = list(COUNTS)
_DAY = ["place", "date"]
# Revisions make a running total fall now and then; daily counts fall on about half of all days.
_MANY_FALLS, _LARGE_SHARE_OF_FALLS = 4, 0.25


def joined(tables: Sequence[Entries], options: ReadingOptions) -> Reports:
    if tables[0].incomplete and all(table.incomplete for table in tables):
        raise tables[0].incomplete
    files = [table.file for table in tables]
    rows = pd.concat([t.rows.assign(file=n) for n, t in enumerate(tables)], ignore_index=True)
    for level in PLACE:
        rows[level] = one_spelling(rows[level])
    rows["date"] = rows["time"].dt.normalize()
    rows["place"] = rows.groupby(PLACE, sort=False).ngroup()
    places = rows.drop_duplicates("place").set_index("place")[[*PLACE, "code"]]
    rows = rows.drop(columns=[*PLACE, "code"]).sort_values("time", kind="stable")
    _check_span(rows, files)
    # Daily counts run on from one file into the next.
    kinds = []
    for daily in dict.fromkeys(table.daily for table in tables):
        alike = rows[rows["file"].isin([n for n, t in enumerate(tables) if t.daily == daily])]
        alike = _one_row_a_day(alike, places, files, options, bool(daily))
        for count in daily.intersection(COUNTS):
            alike[count] = alike.groupby("place")[count].cumsum()
        if not daily and options.daily is None:
            _check_rising(alike, files)
        kinds.append(alike)
    rows = pd.concat(kinds)
    if len(kinds) > 1:
        rows = _one_row_a_day(rows, places, files, options, daily=False)
    named = rows.join(places, on="place")[[*PLACE, "code", "date", *COUNTS]]
    complete = _with_totals(_with_totals(named, "part"), "country")
    complete.insert(4, "english", "")
    ordered = complete.sort_values("date", kind="stable", ignore_index=True)
    return Reports(", ".join(files), "table", ordered)


def _check_span(rows: pd.DataFrame, files: list[str]) -> None:
    """Series have a row for every day, so sparse dates could make a small file a vast table."""
    first, last = rows["date"].iloc[[0, -1]]
    if last > first + pd.DateOffset(years=limits.MAX_YEARS):
        cause = f"span more than the limit of {limits.MAX_YEARS} years"
        raise InputError(f"{first:%Y-%m-%d} and {last:%Y-%m-%d} {cause}", ", ".join(files))
    days = (last - rows.groupby("place")["date"].min()).dt.days.sum()
    if days > limits.MAX_REGION_DAYS:
        cause = f"regions times days come to {days:,}, past the limit of {limits.MAX_REGION_DAYS:,}"
        raise InputError(cause, ", ".join(files))


def _one_row_a_day(
    rows: pd.DataFrame, places: pd.DataFrame, files: list[str], options: ReadingOptions, daily: bool
) -> pd.DataFrame:
    """Rows of one day fill each other's blanks. Where they disagree, the options must choose."""
    repeated = rows.duplicated(_DAY, keep=False)
    if not repeated.any():
        return rows
    days = rows[repeated].groupby(_DAY, sort=False)
    counts = days[_COUNTS]
    if options.duplicates is None:
        differ = counts.transform("max") > counts.transform("min")
        if differ.any(axis=None):
            raise _disagreement(rows[repeated], differ, places, files)
        if daily and (counts.count() > 1).any(axis=None):
            advice = f"to add them up, give {setting('duplicates', 'sum')}"
            log.warning("%s: equal rows of one day count once; %s", ", ".join(files), advice)
    merged = days.first()
    if options.duplicates == "sum":
        merged[_COUNTS] = counts.sum(min_count=1)
    elif options.duplicates == "last":
        merged[_COUNTS] = counts.last()
    return pd.concat([rows[~repeated], merged.reset_index()], ignore_index=True).sort_values(
        "date", kind="stable"
    )


def _disagreement(
    rows: pd.DataFrame, differ: pd.DataFrame, places: pd.DataFrame, files: list[str]
) -> InputError:
    count = str(differ.any().idxmax())
    at_odds = rows[differ[count].to_numpy()].dropna(subset=count)
    place, date = at_odds.iloc[0][_DAY]
    day = at_odds[(at_odds["place"] == place) & (at_odds["date"] == date)]
    name = ", ".join(filter(None, places.loc[place, PLACE[::-1]]))
    values = " and ".join(f"{value:,.15g}" for value in day[count].unique()[:3])
    others = len(at_odds.drop_duplicates(_DAY)) - 1
    cause = (
        f"rows of {f'{name} on ' if name else ''}{date:%Y-%m-%d} disagree: {count} is {values}"
        f"{f' (as do {others:,} more days)' if others else ''}; "
        f"choose with {setting('duplicates', 'first|last|sum')}"
    )
    if not name:
        cause += f", or if they are of different places, {setting('columns', 'region=COLUMN')}"
    lines = {files[n]: listed("line", day.loc[day["file"] == n, "line"]) for n in day["file"]}
    file = next(iter(lines))
    elsewhere = [f"{other}, {where}" for other, where in lines.items() if other != file]
    return InputError(cause, file, " and ".join([lines[file], *elsewhere]))


def _check_rising(rows: pd.DataFrame, files: list[str]) -> None:
    """Daily counts taken for running totals would be misread without a sign."""
    known = rows.dropna(subset="confirmed")
    changes = known.groupby("place")["confirmed"].diff()
    falls, moves = int((changes < 0).sum()), int((changes.abs() > 0).sum())
    if falls >= _MANY_FALLS and falls > _LARGE_SHARE_OF_FALLS * moves:
        first = known[changes < 0].iloc[0]
        raise InputError(
            f"confirmed falls in {falls:,} of its {moves:,} changes, as daily counts do; give "
            f"{setting('daily')}, or --cumulative (config: daily: false) to take it as it is",
            files[first["file"]],
            f"line {first['line']}",
        )


def _with_totals(rows: pd.DataFrame, level: str) -> pd.DataFrame:
    """Sum regions from their parts, or countries from their regions, where they lack a count.

    A lone part is not its parent: a file of Wuhan says nothing of Hubei.
    """
    if level == "part":
        parts = rows[rows["part"] != ""].rename(columns={"part": "member"})
    else:
        parts = rows[(rows["country"] != "") & (rows["part"] == "")].drop(columns="part")
        parts = parts.rename(columns={"region": "member", "country": "region"}).assign(country="")
    own = rows["part"] == ""
    recorded = rows[own].groupby(PLACE[:2])[_COUNTS].count()
    totals = []
    for parent, members in parts.groupby(PLACE[:2], sort=False):
        lacking = [c for c in COUNTS if parent not in recorded.index or not recorded.at[parent, c]]
        if lacking and members["member"].nunique() > 1:
            # A part keeps its last figure on a day without one.
            by_day = members.pivot(index="date", columns="member", values=lacking).ffill()
            sums = by_day.T.groupby(level=0).sum(min_count=1).T.dropna(how="all").reset_index()
            country, region = map(str, parent)
            totals.append(sums.assign(country=country, region=region, part="", code=""))
    if not totals:
        return rows
    whole = pd.concat([rows[own], *totals]).groupby([*PLACE, "date"], sort=False).first()
    return pd.concat([whole.reset_index(), rows[~own]], ignore_index=True)[rows.columns]
