"""Forecasts straight from files, for the command."""

import logging
from collections.abc import Sequence
from datetime import date, timedelta

import pandas as pd

from quaranta.errors import InputError
from quaranta.forecasting.forecast import forecast
from quaranta.forecasting.history import History, history
from quaranta.ingest.options import ReadingOptions
from quaranta.series.loading import Files, load_series
from quaranta.series.region import RegionSeries

log = logging.getLogger(__name__)

_LONGEST_SILENCE = timedelta(days=28)
_MOST_NAMED = 10


def forecast_files(
    files: Files,
    options: ReadingOptions,
    names: Sequence[str] = (),
    as_of: date | None = None,
    all_models: bool = False,
) -> pd.DataFrame:
    """Hubverse rows for the regions named, or else all. The others in the files still teach."""
    label = ", ".join(map(str, files))
    regions = chosen = _reported(files, options, names, as_of)
    last = max((day for region in chosen if (day := region.last_known())), default=None)
    if last is None:
        raise InputError("a forecast needs confirmed cases, and there are none", label)
    as_of = as_of or last
    if as_of - last > _LONGEST_SILENCE:
        raise InputError(f"its figures end on {last}, too long before --as-of {as_of}", label)
    if names and len(everywhere := _reported(files, options, (), as_of)) > 1:
        regions = everywhere

    codes = {region.code for region in chosen}
    histories: list[History] = []
    wanted, skipped, silent = [], [], []
    for region in regions:
        try:
            histories.append(history(region.name, region.counts, as_of, region.population))
        except InputError as failure:
            if region.code in codes:
                skipped.append(f"{region.name or 'the series'} {failure.cause}")
            continue
        if region.code in codes:
            wanted.append(len(histories) - 1)
            if (as_of - (region.last_known() or as_of)).days >= 7:
                silent.append(region.name)
    if not wanted:
        raise InputError(skipped[0], label)
    for reason in skipped:
        log.warning("skipped: %s", reason)
    if silent:
        more = f" and {len(silent) - _MOST_NAMED} more" if len(silent) > _MOST_NAMED else ""
        listed = ", ".join(silent[:_MOST_NAMED]) + more
        log.warning("no figure in the week to %s, so reports may have stopped: %s", as_of, listed)
    return forecast(histories, as_of, wanted, all_models=all_models).rows


def _reported(
    files: Files, options: ReadingOptions, names: Sequence[str], as_of: date | None
) -> list[RegionSeries]:
    """Repairs would hide the habits of reporting, which the coming weeks' counts will share."""
    try:
        return load_series(files, options, names, clean=False, as_of=as_of)
    except InputError:
        if len(files) == 1:
            raise
        # Sources that overlap have no one reported series, and must be merged.
        return load_series(files, options, names, clean=True, as_of=as_of)
