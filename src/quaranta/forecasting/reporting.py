"""Takes the habits of reporting out of recent counts: corrections, gaps and dumps.

Each row is one origin's view of its last weeks and is treated alone, so that a past origin is
cleaned with what was known then.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from quaranta.forecasting.layout import Array

WEEKS = 10
_LONGEST_GAP = 28
_WINDOW = 7 * WEEKS + 2 * _LONGEST_GAP
_DAYS = np.arange(_WINDOW)
# Below this, days of zero are as likely to be chance as a report that did not come.
_TELLING_REPORT = 5
_STRAY_SHARE = 1 / 400
_DUMP_FACTOR, _DUMP_MARGIN = 2.2, 10

Indices = NDArray[np.int64]


def recent_days(daily: Array, origins: int) -> tuple[Array, Indices]:
    """For weekly origins up to the last day: ten cleaned weeks, and how overdue a report is.

    Where reports have paused, the weeks end at the last one, and the delay is the days since.
    """
    padded = _extended_back(daily, _WINDOW + 7 * (origins - 1))
    reports = _without_strays(_without_corrections(sliding_window_view(padded, _WINDOW)[::7]))
    latest = np.maximum.accumulate(np.where(reports > 0, _DAYS, -1), axis=1)
    days = _shared_out(reports, latest)

    last = np.maximum(latest[:, -1:], 0)
    delay = _WINDOW - 1 - last[:, 0]
    rate = _at(days, np.maximum(last - np.arange(14), 0)).mean(axis=1)
    telling = np.maximum(rate, _at(reports, last)[:, 0]) >= _TELLING_REPORT
    delay = np.where(telling & (rate >= 1) & (delay <= 2 * _LONGEST_GAP), delay, 0)
    return _at(days, _DAYS[-7 * WEEKS :] - delay[:, None]), delay


def _extended_back(daily: Array, length: int) -> Array:
    """Days before the first are unknown, not zero: the trend of the first ones is carried back."""
    if len(daily) >= length:
        return daily[-length:]
    first = np.maximum(daily[:14], 0)
    half = len(first) // 2
    change = np.log((first[-half:].sum() + 1) / (first[:half].sum() + 1))
    growth = np.clip(change / (len(first) - half) * len(first) / 14, -0.1, 0.3)
    week = first[:7]
    before = np.arange(len(daily) - length, 0) - (len(week) - 1) / 2
    return np.concatenate([week.mean() * np.exp(np.minimum(growth * before, 1)), daily])


def _without_corrections(reports: Array) -> Array:
    """A fall hides that day's new counts, so the same weekday before stands in for them."""
    week_before = np.concatenate([reports[:, :7], reports[:, :-7]], axis=1)
    return np.where(reports < 0, np.maximum(week_before, 0), reports)


def _without_strays(reports: Array) -> Array:
    """A handful of cases between two large batches is not that day's report."""
    totals = np.pad(reports.cumsum(axis=1), ((0, 0), (15, 0)))
    fortnight = totals[:, 14:-1] - totals[:, :-15]
    return np.where(reports < _STRAY_SHARE * fortnight, 0, reports)


def _shared_out(reports: Array, latest: Indices) -> Array:
    """Spread each report over the silent days before it, and cut a dump to its neighbours' size."""
    previous = np.pad(latest[:, :-1], ((0, 0), (1, 0)), constant_values=-1)
    covers = np.where(reports >= _TELLING_REPORT, np.minimum(_DAYS - previous, _LONGEST_GAP), 1)
    upcoming = np.where(reports > 0, _DAYS, _WINDOW - 1)
    upcoming = np.minimum.accumulate(upcoming[:, ::-1], axis=1)[:, ::-1]
    covered = upcoming - _DAYS < _at(covers, upcoming)
    rate = reports / covers

    padded = np.pad(_at(rate, upcoming) * covered, ((0, 0), (14, 7)))
    week_high = np.maximum.reduce([padded[:, k : k + _WINDOW + 15] for k in range(7)])
    before = np.maximum(week_high[:, :_WINDOW], week_high[:, 7 : _WINDOW + 7])
    around = np.maximum(_at(before, _DAYS - covers + 1), week_high[:, 15:])
    dump = (around > 0) & (rate > _DUMP_FACTOR * around + _DUMP_MARGIN / covers)
    # A batch has no neighbouring days to show that the outbreak itself jumped.
    allowed = around * np.where(covers > 3, 1.8, 1)
    return _at(np.where(dump, allowed, rate), upcoming) * covered


def _at(values: NDArray, days: Indices) -> NDArray:
    return np.take_along_axis(values, days, axis=1)
