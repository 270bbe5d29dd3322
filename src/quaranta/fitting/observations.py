"""Turns cumulative counts into the daily counts that a likelihood can use."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from quaranta.errors import InputError
from quaranta.ingest.reports import COUNTS
from quaranta.models.batch import Array

FEWEST_DAYS = 7
FEWEST_NEW_CASES = 5
LONGEST_GAP = 14
_DUMP_RATIO = 3


@dataclass(frozen=True)
class Count:
    """`reported` is cumulative by day. `daily` and `weight` begin on the second day.

    In `daily`, batches and dumps are spread over the days that they belong to. A weight of 0
    leaves a day out, and days that share one report share a weight of 1.
    """

    reported: Array
    daily: Array
    weight: Array

    @property
    def used(self) -> bool:
        return bool(self.weight.any())

    @property
    def cumulative(self) -> Array:
        return self.reported[0] + np.append(0.0, self.daily.cumsum())


@dataclass(frozen=True)
class Observations:
    dates: pd.DatetimeIndex
    counts: Mapping[str, Count]
    notes: tuple[str, ...]


def observations(
    frame: pd.DataFrame, wanted: Collection[str], start: date | None, end: date | None
) -> Observations:
    """The `wanted` counts that the frame has. With no `start`, from the outbreak's take-off."""
    table = _window(frame, start, end)
    dates = pd.DatetimeIndex(table.index)
    counts, notes = {}, []
    for name in COUNTS:
        if name in wanted and name in table and table[name].notna().any():
            reported = table[name].ffill().fillna(0).to_numpy(float)
            daily = np.diff(_never_falling(reported))
            weight = np.ones(len(daily))
            if name == "recovered":
                unusable = _recoveries_end(table, reported)
            else:
                unusable = _reports_end(daily)
            if unusable < len(daily):
                weight[unusable:] = 0
                notes.append(_left_out(name, dates, unusable))
            _share_batches(daily, weight, len(daily) if name == "recovered" else LONGEST_GAP)
            if dumps := _spread_dumps(daily, weight):
                largest = max(dumps, key=dumps.__getitem__)
                notes.append(
                    f"{name}: {len(dumps)} {'dumps were' if len(dumps) > 1 else 'dump was'} "
                    f"spread over earlier days ({'the largest: ' * (len(dumps) > 1)}"
                    f"{dumps[largest]:,.0f} too many on {dates[largest + 1]:%Y-%m-%d})"
                )
            counts[name] = Count(reported, daily, weight)
    return Observations(dates, counts, tuple(notes))


def _window(frame: pd.DataFrame, start: date | None, end: date | None) -> pd.DataFrame:
    table = frame.set_index(pd.DatetimeIndex(frame["date"])).drop(columns="date")
    known = table["confirmed"].dropna().index
    if known.empty:
        raise InputError("there is no count of confirmed cases")
    first = max(known[0], pd.Timestamp(start)) if start else known[0]
    last = min(known[-1], pd.Timestamp(end)) if end else known[-1]
    table = table.asfreq("D").ffill().loc[first:last]
    if len(table) < FEWEST_DAYS:
        raise InputError(
            f"a fit needs {FEWEST_DAYS} days, and the window holds {len(table)}; the counts run "
            f"from {known[0]:%Y-%m-%d} to {known[-1]:%Y-%m-%d}"
        )
    confirmed = _never_falling(table["confirmed"].to_numpy(float))
    if (new := confirmed[-1] - confirmed[0]) < FEWEST_NEW_CASES:
        raise InputError(
            f"a fit needs {FEWEST_NEW_CASES} new cases, and there are {new:,.0f} from "
            f"{first:%Y-%m-%d} to {last:%Y-%m-%d}"
        )
    return table if start else table.iloc[min(_take_off(confirmed), len(table) - FEWEST_DAYS) :]


def _take_off(confirmed: Array) -> int:
    """Imported cases with silent weeks between them say nothing of transmission."""
    early = confirmed <= min(100, 0.05 * confirmed[-1])
    silent = np.append(np.zeros(6, bool), confirmed[6:] == confirmed[:-6])
    return int(np.flatnonzero(early & silent | (confirmed == 0)).max(initial=0))


def _never_falling(reported: Array) -> Array:
    """A later, lower figure corrects the earlier ones. A fall to zero is a missing figure."""
    held = np.where(reported > 0, reported, np.maximum.accumulate(reported))
    return np.maximum(np.minimum.accumulate(held[::-1])[::-1], reported[0])


def _after_last_report(daily: Array) -> int:
    return int(np.flatnonzero(daily).max(initial=-1)) + 1


def _reports_end(daily: Array) -> int:
    """A few closing zeros after a busy week are reports still to come, not the outbreak's end."""
    end = _after_last_report(daily)
    busy = end > 0 and daily[max(end - 7, 0) : end].mean() >= 10 and daily[end - 1] >= 5
    return end if busy and len(daily) - end <= LONGEST_GAP else len(daily)


def _recoveries_end(table: pd.DataFrame, recovered: Array) -> int:
    """Many places stopped counting recoveries, or only ever counted a few."""
    confirmed = table["confirmed"].to_numpy(float)
    dead = table["dead"].fillna(0).to_numpy(float) if "dead" in table else 0 * confirmed
    overdue = confirmed[max(len(confirmed) - 29, 0)] - dead[-1]
    if len(confirmed) > 28 and overdue > 50 and recovered.max() < 0.1 * overdue:
        return 0
    daily = np.diff(_never_falling(recovered))
    end = _after_last_report(daily)
    still_ill = confirmed[-1] - dead[-1] - recovered.max()
    frozen = len(daily) - end > LONGEST_GAP and still_ill > max(20, 0.02 * confirmed[-1])
    return end if frozen else _reports_end(daily)


def _left_out(name: str, dates: pd.DatetimeIndex, end: int) -> str:
    if end == 0:
        return f"{name} is barely counted, so it is not fitted: the figure is the model's own"
    return f"{name} stands still after {dates[end]:%Y-%m-%d}, so later days are not fitted"


def _share_batches(daily: Array, weight: Array, longest: int) -> None:
    """A sizeable report after days with none covers those days too."""
    days = np.flatnonzero(daily)
    for previous, day in zip(days, days[1:], strict=False):
        span = day - previous
        if 1 < span <= longest + 1 and daily[day] >= 3 * span + 4:
            daily[previous + 1 : day + 1] = daily[day] / span
            weight[previous + 1 : day + 1] /= span


def _spread_dumps(daily: Array, weight: Array) -> dict[int, float]:
    """Move what a day has far beyond the weeks around it to the days before, in proportion."""
    around = sliding_window_view(np.pad(daily, 7), 15).copy()
    around[:, 7] = 0
    # The second highest, so that weekly peaks are ordinary and two dumps do not hide each other.
    high = np.sort(around, axis=1)[:, -2]
    high[-7:] = around[-7:].max(axis=1)
    dumps = {}
    for day in np.flatnonzero((daily > _DUMP_RATIO * high + 20) & (weight > 0)):
        excess = daily[day] - np.median(daily[max(day - 3, 0) : day + 4])
        earlier = daily[:day][::-1].cumsum()
        # With too few cases before it, the day is a new cluster and no backlog.
        if day >= 3 and earlier[-1] >= excess / 2:
            reach = min(max(int(np.searchsorted(earlier, 2 * excess)) + 1, 14), day)
            daily[day - reach : day] *= 1 + excess / earlier[reach - 1]
            daily[day] -= excess
            dumps[int(day)] = float(excess)
    return dumps
