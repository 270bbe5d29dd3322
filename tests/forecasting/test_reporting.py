import numpy as np
import pytest

from quaranta.forecasting.reporting import recent_days


def cleaned(daily):
    days, delay = recent_days(np.asarray(daily, float), 1)
    return days[0], delay[0]


def steady(changes=()):
    daily = np.full(140, 100.0)
    for day, count in changes:
        daily[day] = count
    return daily


@pytest.mark.parametrize(
    "changes",
    [[(-3, -5000)], [(-1, 9000)], [(-9, 9000)], [(-5, 0), (-4, 0), (-3, 300)]],
    ids=["correction", "dump on the last day", "dump", "gap"],
)
def test_accidents_of_reporting_are_taken_out(changes):
    days, delay = cleaned(steady(changes))
    assert days == pytest.approx(100)
    assert delay == 0


@pytest.mark.parametrize("stray", [0, 1])
def test_weekly_reports_are_spread_and_end_at_the_last_one(stray):
    days, delay = cleaned(np.tile([0, stray, 0, 7000, 0, stray, 0], 20))
    assert days == pytest.approx(1000)
    assert delay == 3


def test_zeros_among_small_counts_are_real():
    daily = np.tile([0, 1, 0, 2, 0, 0, 0], 20)
    days, delay = cleaned(daily)
    assert days.tolist() == daily[-70:].tolist()
    assert delay == 0


def test_fast_growth_is_not_taken_for_a_dump():
    daily = 10 * 2 ** (np.arange(-100, 30) / 2.5)
    assert cleaned(daily)[0] == pytest.approx(daily[-70:])


def test_a_past_origin_is_cleaned_without_later_days():
    daily = steady([(-9, 0), (-8, 0), (-7, 5000)])
    days, delay = recent_days(daily, 2)
    assert days[0].tolist() == cleaned(daily[:-7])[0].tolist()
    assert delay.tolist() == [2, 0]
