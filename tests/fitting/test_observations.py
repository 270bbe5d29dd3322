from datetime import date

import numpy as np
import pandas as pd
import pytest

from quaranta.errors import InputError
from quaranta.fitting.observations import observations
from quaranta.ingest.reports import COUNTS


def observed(start=None, end=None, **daily):
    totals = {name: np.cumsum(counts, dtype=float) for name, counts in daily.items()}
    frame = pd.DataFrame({"date": pd.date_range("2021-03-01", periods=60), **totals})
    return observations(frame, COUNTS, start, end)


def test_a_weekly_report_is_shared_among_its_days_and_counts_once():
    count = observed(confirmed=np.resize([700, 0, 0, 0, 0, 0, 0], 60)).counts["confirmed"]
    assert count.daily[7:56] == pytest.approx(100)
    assert count.weight[7:14].sum() == pytest.approx(1)
    assert not count.weight[56:].any()


def test_a_dump_is_spread_and_the_total_kept():
    data = observed(confirmed=np.where(np.arange(60) == 40, 1500, 100))
    assert data.counts["confirmed"].daily.max() < 200
    assert data.counts["confirmed"].cumulative[-1] == pytest.approx(7400)
    assert "2021-04-10" in data.notes[0]


def test_a_fall_leaves_no_negative_day():
    count = observed(confirmed=np.where(np.arange(60) == 30, -500, 100)).counts["confirmed"]
    assert count.daily.min() > 0
    assert count.cumulative[-1] == pytest.approx(count.reported[-1])


@pytest.mark.parametrize("later", [0, np.nan])
def test_frozen_recoveries_are_fitted_only_until_they_stop(later):
    data = observed(confirmed=np.full(60, 100), recovered=np.where(np.arange(60) < 30, 50, later))
    assert data.counts["recovered"].weight.tolist() == [1] * 29 + [0] * 30
    assert "2021-03-30" in data.notes[0]


def test_recoveries_that_were_never_counted_are_not_fitted():
    assert observed(confirmed=np.full(60, 100), recovered=np.zeros(60)).used == ("confirmed",)


def test_the_window_opens_at_take_off_unless_a_start_is_given():
    daily = np.r_[2, np.zeros(19), np.arange(1, 41)]
    assert observed(confirmed=daily).dates[0] == pd.Timestamp("2021-03-20")
    assert observed(date(2021, 3, 5), confirmed=daily).dates[0] == pd.Timestamp("2021-03-05")


@pytest.mark.parametrize(
    ("start", "daily", "cause"),
    [(date(2021, 4, 27), 10, "7 days"), (date(2022, 1, 1), 10, "2021-04-29"), (None, 0, "5 new")],
)
def test_too_little_data_is_refused(start, daily, cause):
    with pytest.raises(InputError, match=cause):
        observed(start, confirmed=np.full(60, daily))
