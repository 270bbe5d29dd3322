"""A region's daily counts up to a date: all that a forecast may see."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.forecasting.layout import CASES, TARGETS, Array

FEWEST_DAYS = 5


@dataclass(frozen=True)
class History:
    """`daily` has each target's new counts, ending on the origin; `totals` its count by then."""

    name: str
    daily: Mapping[str, Array]
    totals: Mapping[str, float]
    population: float | None = None


def history(
    name: str, counts: pd.DataFrame, as_of: date, population: float | None = None
) -> History:
    """From `date` and cumulative `confirmed` and `dead`. A day without a figure adds nothing."""
    day = (counts["date"].to_numpy("datetime64[D]") - np.datetime64(as_of, "D")).astype(int)
    daily, totals = {}, {}
    for target, count in TARGETS.items():
        values = counts[count].to_numpy(float) if count in counts else np.full(len(day), np.nan)
        known = np.isfinite(values) & (day <= 0)
        if known.sum() > 1 and np.ptp(day[known]) + 1 >= FEWEST_DAYS:
            latest = np.searchsorted(day[known], np.arange(day[known][0], 1), side="right") - 1
            daily[target] = np.diff(values[known][latest])
            totals[target] = float(values[known][-1])
    if CASES not in daily:
        raise InputError(f"has fewer than {FEWEST_DAYS} days of confirmed cases by {as_of}")
    return History(name, daily, totals, population)


def weekly(daily: Array) -> Array:
    """Sums of the whole weeks that end on the last day."""
    return daily[len(daily) % 7 :].reshape(-1, 7).sum(axis=1)
