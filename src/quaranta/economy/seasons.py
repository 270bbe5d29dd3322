"""One GM(1,1) for each season of a yearly, quarterly or monthly series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quaranta.economy.grey import FEWEST_VALUES, Array, GreyModel, fit_grey
from quaranta.errors import InputError
from quaranta.ingest.periods.seasonal import Periods


@dataclass(frozen=True)
class SeasonalFit:
    """A model for each season, on at most `window` years that end with `until`."""

    series: Periods
    until: int
    window: int | None
    weight: float
    models: tuple[GreyModel, ...]

    @property
    def since(self) -> int:
        return self.until + 1 - max(len(model.values) for model in self.models)

    def forecast(self, years: int) -> Array:
        """[year, season], from the year after `until`."""
        return np.column_stack([model.forecast(years) for model in self.models])

    def parameters(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "season": season,
                "years": len(model.values),
                "a": model.a,
                "b": model.b,
                "C": model.accuracy.C,
                "P": model.accuracy.P,
                "grade": model.accuracy.grade,
                "C_textbook": model.textbook_accuracy.C,
                "P_textbook": model.textbook_accuracy.P,
                "grade_textbook": model.textbook_accuracy.grade,
                "lowest_ratio": model.level_ratios.ratios.min(),
                "highest_ratio": model.level_ratios.ratios.max(),
                "level_ratio_passed": model.level_ratios.passed,
            }
            for season, model in zip(self.series.seasons, self.models, strict=True)
        )

    def fitted(self) -> pd.DataFrame:
        """`period, actual, fitted` over the years fitted."""
        rows = sorted(
            (self.series.label(year, season), actual, fitted)
            for season, model in enumerate(self.models)
            for year, actual, fitted in zip(
                range(self.until, 0, -1), model.values[::-1], model.fitted[::-1], strict=False
            )
        )
        return pd.DataFrame(rows, columns=["period", "actual", "fitted"])

    def doubts(self) -> list[str]:
        """What speaks against these models, a sentence each."""
        tests = {
            "the figures fail the level-ratio test, so they are far from steady growth": [
                not model.level_ratios.passed for model in self.models
            ],
            "the forecast is not above zero, so GM(1,1) is of no use": self.forecast(1)[0] <= 0,
        }
        names = np.array(self.series.seasons)
        return [
            text if all(failed) else f"in {', '.join(names[np.array(failed)])}, {text}"
            for text, failed in tests.items()
            if any(failed)
        ]


def fit_seasons(
    series: Periods, until: int | None = None, window: int | None = None, weight: float = 0.5
) -> SeasonalFit:
    """By default on every year up to the last whole one."""
    until = last_whole_year(series) if until is None else until
    models = (fit_grey(_history(series, s, until, window), weight) for s in range(series.per_year))
    return SeasonalFit(series, until, window, weight, tuple(models))


def last_whole_year(series: Periods) -> int:
    gaps = np.isnan(series.values)
    whole = np.flatnonzero(~gaps.any(axis=1))
    if not len(whole):
        season = series.seasons[int(gaps.sum(axis=0).argmax())]
        raise InputError("no year has a figure for every season", series.file, season)
    return series.first_year + int(whole[-1])


def _history(series: Periods, season: int, until: int, window: int | None) -> Array:
    """A season's values. A series may start in mid-year, but may have no gap after its start."""
    first = series.first_year + (season < series.opening)
    if window:
        first = max(first, until - window + 1)
    values = series.years(first, until)[:, season]
    name = series.seasons[season] if series.per_year > 1 else "yearly series"
    for year, value in enumerate(values.tolist(), first):
        if not value > 0:
            state = "missing" if np.isnan(value) else "zero" if value == 0 else "negative"
            cause = f"{series.label(year, season)} is {state}, and GM(1,1) needs values above zero"
            if year - first >= FEWEST_VALUES:
                cause += f"; set `until` to {year - 1} to fit the years before it"
            elif until - year >= FEWEST_VALUES:
                cause += f"; set `window` to {until - year} to fit the years after it"
            raise InputError(cause, series.file, name)
    if len(values) < FEWEST_VALUES:
        cause = (
            f"GM(1,1) needs at least {FEWEST_VALUES} values, and has {len(values)} up to {until}"
        )
        raise InputError(cause, series.file, name)
    return values
