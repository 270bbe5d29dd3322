"""Spreads quarterly figures over months, after the shape of a monthly indicator."""

from dataclasses import replace

import numpy as np

from quaranta.economy.grey import Array
from quaranta.errors import InputError
from quaranta.ingest.periods.seasonal import Periods


def denton(totals: Array, indicator: Array) -> Array:
    """Proportional Denton, with Cholette's free start.

    The result adds up to each total, and its ratio to the indicator changes as little as it can
    from one step to the next, in the sense of least squares.
    """
    count, steps = len(totals), len(indicator)
    sums = np.kron(np.eye(count), np.ones(steps // count)) * indicator
    sizes = sums.sum(axis=1)
    means = sums / sizes[:, None]
    differences = np.diff(np.eye(steps), axis=0)
    system = np.block([[differences.T @ differences, means.T], [means, np.zeros((count, count))]])
    ratios = np.linalg.solve(system, np.concatenate([np.zeros(steps), totals / sizes]))[:steps]
    return np.asarray(ratios * indicator, dtype=float)


def monthly_estimate(quarters: Periods, indicator: Periods, until: int) -> Periods:
    """The months of every quarter that both series cover.

    Those through `until` are spread without the later quarters. Smoothing would otherwise carry a
    shock back into the years from which it is to be forecast.
    """
    months = _spread(quarters, indicator)
    before = _spread(quarters.through(until), indicator)
    months[: len(before)] = before
    if np.isnan(months).all():
        raise InputError("covers none of the quarters to be spread", indicator.file)
    return replace(quarters, values=months).trimmed()


def _spread(quarters: Periods, indicator: Periods) -> Array:
    """[year, month]. Each unbroken run of quarters is spread by itself."""
    totals = quarters.values.ravel()
    shapes = indicator.years(quarters.first_year, quarters.last_year).reshape(-1, 3)
    usable = np.flatnonzero(~np.isnan(totals) & (shapes.sum(axis=1) > 0))
    months = np.full_like(shapes, np.nan)
    for run in np.split(usable, np.flatnonzero(np.diff(usable) > 1) + 1):
        if len(run):
            months[run] = denton(totals[run], shapes[run].ravel()).reshape(-1, 3)
    return months.reshape(-1, 12)
