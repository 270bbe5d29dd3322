"""What the same fit would have forecast in earlier years, and the intervals that follow."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from quaranta.economy.grey import FEWEST_VALUES, Array
from quaranta.economy.seasons import SeasonalFit, fit_seasons
from quaranta.ingest.periods.seasonal import Periods

METHODS = {"grey": "GM(1,1)", "naive": "seasonal naive", "scaled": "naive scaled by growth"}
TESTED_YEARS = 10
_FEWEST_ERRORS = 2


@dataclass(frozen=True)
class Backtest:
    """`earlier` holds the same fit as of each earlier year that allows one, the oldest first."""

    fit: SeasonalFit
    earlier: tuple[SeasonalFit, ...]

    def forecasts(self) -> pd.DataFrame:
        """`period, year, actual` and each method's forecast of it from the year before."""
        series, rows = self.fit.series, []
        for past in self._origins(1):
            before, last, actual = series.years(past.until - 1, past.until + 1)
            methods = (past.forecast(1)[0], last, last * last.sum() / before.sum())
            rows += [
                (series.label(past.until + 1, season), past.until + 1, *values)
                for season, values in enumerate(zip(actual, *methods, strict=True))
            ]
        return pd.DataFrame(rows, columns=["period", "year", "actual", *METHODS])

    def errors(self) -> pd.DataFrame:
        """`year` and each method's error over the actual value, for each period."""
        table = self.forecasts()
        shares = table[list(METHODS)].div(table["actual"], axis=0) - 1
        return pd.concat([table["year"], shares], axis=1)

    def scores(self) -> pd.DataFrame:
        """`method, forecasts, mean_absolute_error, bias, worst_error`, the best method first."""
        errors = self.errors()[list(METHODS)].rename(columns=METHODS).astype(float)
        table = pd.DataFrame(
            {
                "forecasts": errors.count(),
                "mean_absolute_error": errors.abs().mean(),
                "bias": errors.mean(),
                "worst_error": errors.abs().max(),
            }
        )
        return table.sort_values("mean_absolute_error", kind="stable").reset_index(names="method")

    def spread(self, horizon: int, seasons: np.ndarray) -> float:
        """The factor either way of a 95% interval for the sum of some seasons, so many years ahead.

        It is Student's t on the root mean square of the log errors at that horizon, so a bias
        widens it. It is never narrower than at a shorter horizon, and NaN with too few errors.
        """
        if len(self._origins(horizon)) < _FEWEST_ERRORS:
            return np.nan
        errors = [self._log_errors(ahead, seasons) for ahead in range(1, horizon + 1)]
        widths = [stdtrit(len(each), 0.975) * np.sqrt(np.mean(each**2)) for each in errors]
        with np.errstate(over="ignore"):
            return float(np.exp(np.max(widths)))

    def _log_errors(self, horizon: int, seasons: np.ndarray) -> Array:
        ratios = np.array(
            [
                past.forecast(horizon)[-1, seasons].sum()
                / self._actual(past, horizon)[seasons].sum()
                for past in self._origins(horizon)
            ]
        )
        return np.log(np.where(ratios > 0, ratios, np.nan))

    def _origins(self, horizon: int) -> list[SeasonalFit]:
        oldest = self.fit.until - TESTED_YEARS
        return [past for past in self.earlier if oldest < past.until + horizon <= self.fit.until]

    def _actual(self, past: SeasonalFit, horizon: int) -> Array:
        return self.fit.series.years(past.until + horizon, past.until + horizon).ravel()


def backtest(fit: SeasonalFit, horizon: int = 1) -> Backtest:
    """Refit as of earlier years, for forecasts of the last ten fitted. None sees a later year."""
    series = _unbroken(fit.series.through(fit.until))
    enough = series.first_year + bool(series.opening) + FEWEST_VALUES - 1
    years = range(max(enough, fit.until - TESTED_YEARS - horizon + 1), fit.until)
    return Backtest(fit, tuple(fit_seasons(series, y, fit.window, fit.weight) for y in years))


def _unbroken(series: Periods) -> Periods:
    """The part after the last value that GM(1,1) cannot take, which the window has left out."""
    values = series.values.flatten()
    values[: np.flatnonzero(~(values > 0)).max(initial=-1) + 1] = np.nan
    return replace(series, values=values.reshape(series.values.shape)).trimmed()
