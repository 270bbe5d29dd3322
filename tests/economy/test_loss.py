from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from quaranta.economy.grey import fit_grey
from quaranta.economy.loss import estimate_loss
from quaranta.errors import InputError
from quaranta.ingest.periods.seasonal import Periods


def quarters(years=14, seed=0):
    noise = np.random.default_rng(seed).lognormal(0, 0.03, (years, 4))
    return Periods(np.outer(1.04 ** np.arange(years), [50, 90, 130, 70]) * noise, 2008, file="f")


def changed(series, year, season, value):
    values = series.values.copy()
    values[year - series.first_year, season] = value
    return replace(series, values=values)


def test_the_loss_is_each_seasons_forecast_less_its_actual():
    series = quarters()
    loss = estimate_loss(series, until=2019, years=2, window=10)
    expected = np.array([fit_grey(series.values[2:12, q]).forecast(2) for q in range(4)]).T
    assert list(loss.by_season["period"][3:5]) == ["2020-Q4", "2021-Q1"]
    assert list(loss.by_season["loss"]) == approx((expected - series.values[12:]).ravel())
    shares = 1 - series.values[12:].sum(axis=1) / expected.sum(axis=1)
    assert list(loss.by_year["loss_share"]) == approx(shares)
    assert list(loss.recovery()["of_last_year"][4:]) == approx(
        series.values[13] / series.values[11]
    )


def test_later_years_reach_neither_the_forecast_nor_its_interval():
    columns = ["forecast", "low", "high"]
    shocked = estimate_loss(changed(quarters(), 2020, 1, 0), 2019, 2)
    assert shocked.by_season[columns].equals(estimate_loss(quarters(), 2019, 2).by_season[columns])


def test_the_interval_is_students_t_on_the_backtests_errors():
    values = quarters(9).values[:, :1]
    errors = [np.log(fit_grey(values[:n, 0]).forecast()[0] / values[n, 0]) for n in range(4, 9)]
    spread = np.exp(stats.t.ppf(0.975, 5) * np.sqrt(np.mean(np.square(errors))))
    row = estimate_loss(Periods(values, 2011)).by_season.iloc[0]
    assert (row["low"], row["high"]) == approx((row["forecast"] / spread, row["forecast"] * spread))


def test_intervals_widen_with_the_horizon_until_the_backtest_runs_out():
    table = estimate_loss(quarters(9), years=6).by_year
    assert list(table["low"].notna()) == [True] * 4 + [False] * 2
    assert (table["high"] / table["forecast"])[:4].is_monotonic_increasing


def test_a_part_of_a_year_is_compared_with_the_same_part():
    series = changed(quarters(), 2021, slice(2, 4), np.nan)
    loss = estimate_loss(series, years=None)
    assert loss.fit.until == 2020
    assert loss.by_year["seasons"].item() == 2
    assert loss.by_year["loss"].item() == approx(loss.by_season["loss"][:2].sum())


def test_the_simple_rules_of_the_backtest():
    steady = Periods(np.outer(1.25 ** np.arange(8), [1, 2, 3, 4]), 2010)
    errors = estimate_loss(steady).backtest.scores().set_index("method")["bias"]
    assert errors["seasonal naive"] == approx(-0.2)
    assert errors["naive scaled by growth"] == approx(0, abs=1e-12)


@pytest.mark.parametrize(("value", "state"), [(0, "zero"), (-1, "negative"), (np.nan, "missing")])
def test_a_bad_value_names_its_season_only_where_it_is_fitted(value, state):
    series = changed(quarters(), 2009, 2, value)
    with pytest.raises(InputError, match=f"f, Q3: 2009-Q3 is {state}.*`window` to 10"):
        estimate_loss(series, 2019)
    assert estimate_loss(series, 2019, window=10).by_year["low"].notna().all()


def test_a_series_may_start_in_mid_year():
    series = changed(quarters(5), 2008, slice(0, 2), np.nan).trimmed()
    assert list(estimate_loss(series).fit.parameters()["years"]) == [4, 4, 5, 5]
    with pytest.raises(InputError, match=r"Q1: .* at least 4 values, and has 3 up to 2011"):
        estimate_loss(series, 2011)


def test_a_forecast_below_zero_is_doubted_and_has_no_interval():
    loss = estimate_loss(Periods(np.array([[1.0, 1, 1, 1, 1, 1, 100]]).T, 2010))
    assert loss.by_year["forecast"].item() < 0
    assert loss.by_year["low"].isna().all()
    assert "not above zero" in loss.fit.doubts()[-1]
