import io

import pandas as pd
import pytest
from pytest import approx


@pytest.fixture
def textbook(tmp_path):
    file = tmp_path / "series.csv"
    file.write_text("period,value\n2015,2.874\n2016,3.278\n2017,3.337\n2018,3.390\n2019,3.679\n")
    return file


def printed(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), dtype={"period": str})


def test_a_short_series_has_forecasts_and_no_interval(quaranta, textbook):
    table = printed(quaranta("grey", textbook, "--years", 2))
    assert list(table) == ["period", "forecast", "low", "high", "actual", "C", "P"]
    assert list(table["period"]) == ["2020", "2021"]
    assert list(table["forecast"]) == approx([3.75065581, 3.8928249], abs=1e-8)
    assert table[["low", "high", "actual"]].isna().all(axis=None)


def test_until_sets_the_actual_beside_the_forecast(quaranta, textbook):
    assert printed(quaranta("grey", textbook, "--until", 2018))["actual"].item() == 3.679


def test_the_models_follow_the_window_and_the_weight(quaranta, textbook):
    options = ("--table", "models", "--window", 4)
    usual, late = (printed(quaranta("grey", textbook, *options, "--weight", w)) for w in (0.5, 1))
    assert usual["years"].item() == 4
    assert usual["a"].item() < late["a"].item() < 0


def test_too_few_years_exit_with_one_message(quaranta, textbook):
    result = quaranta("grey", textbook, "--until", 2017)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"error: {textbook}, yearly series: GM(1,1) needs at least 4")
    assert result.stderr.count("\n") == 1


def test_sri_lanka_needs_until_and_says_so(quaranta, shared):
    file = shared / "data/user-files/sri_lanka_tourism_earnings.xlsx"
    refused = quaranta("grey", file)
    assert refused.exit_code == 2
    assert "April: 2020-04 is zero" in refused.stderr and "2019" in refused.stderr
    result = quaranta("grey", file, "--until", 2019)
    table = printed(result)
    assert list(table["period"]) == [f"2020-{month:02}" for month in range(1, 13)]
    assert ((table["low"] < table["forecast"]) & (table["forecast"] < table["high"])).all()
    assert "level-ratio test" in result.stderr
