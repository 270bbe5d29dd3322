"""What a series would have been without a shock, less what it was."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quaranta.economy.backtest import Backtest, backtest
from quaranta.economy.seasons import SeasonalFit, fit_seasons
from quaranta.errors import InputError
from quaranta.ingest.periods.seasonal import Periods


@dataclass(frozen=True)
class Loss:
    """Both tables have `forecast, low, high, actual`, then `loss` and `loss_share` with bounds.

    `by_season` starts with `period, year, season`, and `by_year` with `year, seasons`. A year that
    has figures for only some of its seasons is summed over those, and `seasons` counts them.
    """

    fit: SeasonalFit
    backtest: Backtest
    by_season: pd.DataFrame
    by_year: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        models = self.fit.parameters()
        graded = self.by_season.merge(models, on="season", how="left")
        return {
            "forecast": graded[["period", "forecast", "low", "high", "actual", "C", "P"]],
            "loss": self.by_season,
            "yearly": self.by_year,
            "models": models,
            "fitted": self.fit.fitted(),
            "backtest": self.backtest.scores(),
        }

    def recovery(self) -> pd.DataFrame:
        """`period, of_forecast, of_last_year`: the actual over the forecast, and over the same
        season of the last year fitted."""
        series, table = self.fit.series, self.by_season
        before = np.resize(series.years(self.fit.until, self.fit.until), len(table))
        shares = {
            "of_forecast": table["actual"] / table["forecast"],
            "of_last_year": table["actual"] / before,
        }
        return table[["period"]].assign(**shares)[table["actual"].notna()]


def estimate_loss(
    series: Periods,
    until: int | None = None,
    years: int | None = 1,
    window: int | None = None,
    weight: float = 0.5,
) -> Loss:
    """Fit the `window` years to `until` (by default all, to the last whole one), and set the next
    `years` against what happened. With `years=None` that runs through the last year of data.
    """
    fit = fit_seasons(series, until, window, weight)
    years = years or max(1, series.last_year - fit.until)
    forecast, actual = fit.forecast(years), series.years(fit.until + 1, fit.until + years)
    if not np.isfinite(forecast).all():
        raise InputError(f"the forecast outgrows any number within {years} years", series.file)
    record = backtest(fit, years)
    by_season, by_year = [], []
    for row, year in enumerate(range(fit.until + 1, fit.until + years + 1)):

        def total(seasons: np.ndarray, row: int = row) -> dict[str, float]:
            sums = forecast[row, seasons].sum(), actual[row, seasons].sum()
            return _compared(*sums, record.spread(row + 1, seasons))

        for season, name in enumerate(series.seasons):
            period = {"period": series.label(year, season), "year": year, "season": name}
            by_season.append(period | total(np.array([season])))
        known = np.flatnonzero(~np.isnan(actual[row]))
        summed = known if len(known) else np.arange(series.per_year)
        by_year.append({"year": year, "seasons": len(summed), **total(summed)})
    return Loss(fit, record, pd.DataFrame(by_season), pd.DataFrame(by_year))


def _compared(forecast: float, actual: float, spread: float) -> dict[str, float]:
    usable = forecast if forecast > 0 else np.nan
    low, high = usable / spread, usable * spread
    with np.errstate(all="ignore"):
        return {
            "forecast": forecast,
            "low": low,
            "high": high,
            "actual": actual,
            "loss": forecast - actual,
            "loss_low": low - actual,
            "loss_high": high - actual,
            "loss_share": 1 - actual / usable,
            "loss_share_low": 1 - actual / low,
            "loss_share_high": 1 - actual / high,
        }
