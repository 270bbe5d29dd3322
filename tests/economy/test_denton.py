from dataclasses import replace

import numpy as np
from pytest import approx
from scipy.optimize import minimize

from quaranta.economy.denton import denton, monthly_estimate
from quaranta.ingest.periods.seasonal import Periods

RANDOM = np.random.default_rng(3)
NIGHTS = Periods(RANDOM.uniform(1, 3, (4, 12)), 2017)
REVENUE = Periods(RANDOM.uniform(8, 12, (4, 4)), 2017)


def test_it_is_the_smoothest_ratio_that_adds_up():
    totals, indicator = REVENUE.values[0], NIGHTS.values[0]
    best = minimize(
        lambda months: np.sum(np.diff(months / indicator) ** 2),
        indicator,
        constraints={"type": "eq", "fun": lambda months: months.reshape(4, 3).sum(1) - totals},
        tol=1e-14,
    )
    assert denton(totals, indicator) == approx(best.x, rel=1e-5)


def test_a_constant_ratio_is_found_exactly():
    months = 2e-4 * (indicator := 1e7 * NIGHTS.values.ravel())
    assert denton(months.reshape(-1, 3).sum(axis=1), indicator) == approx(months)


def test_a_shock_does_not_leak_into_the_years_before_it():
    shocked = replace(REVENUE, values=REVENUE.values * np.c_[[1, 1, 1, 0.2]])
    calm, after = (monthly_estimate(each, NIGHTS, 2019).values for each in (REVENUE, shocked))
    assert (calm[:3] == after[:3]).all()
    assert after.reshape(4, 4, 3).sum(axis=2) == approx(shocked.values)


def test_a_quarter_that_the_indicator_lacks_is_left_out():
    values = NIGHTS.values.copy()
    values[0, 1] = values[2, 7] = np.nan
    months = monthly_estimate(REVENUE, replace(NIGHTS, values=values), 2019)
    assert months.opening == 3
    assert np.flatnonzero(np.isnan(months.values)).tolist() == [0, 1, 2, 30, 31, 32]
