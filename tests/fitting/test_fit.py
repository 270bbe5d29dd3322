import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quaranta.errors import InputError
from quaranta.fitting.diagnostics import diagnose
from quaranta.fitting.fit import fit
from quaranta.fitting.likelihood import NegativeBinomial
from quaranta.fitting.settings import EveryRegion
from quaranta.fitting.shards import shards
from quaranta.fitting.survey import fit_shard
from quaranta.fitting.tables import banded, fit_results
from quaranta.models.loading import load_model

from ..outbreaks import DAYS, POPULATION, SIR, START, course, lockdown, reported, sir_course


@pytest.fixture(scope="module")
def counts():
    return reported(course(lockdown()))


@pytest.fixture(scope="module")
def best(counts):
    return fit(counts, population=POPULATION)


@pytest.fixture
def sir(tmp_path):
    def load(old="", new=""):
        (tmp_path / "own.yaml").write_text(SIR.replace(old, new))
        return load_model(tmp_path / "own.yaml")

    return load


def test_the_cost_is_the_negative_binomial_likelihood():
    daily, ones = np.array([[0.0, 3, 40, 900]]), np.ones((1, 4))
    noise = NegativeBinomial(daily, ones, ones, 0.2 * ones)
    means = np.array([[[1.0, 2, 50, 700]], [[0.3, 8, 30, 1000]]])
    exact = -stats.nbinom.logpmf(daily, 5, 5 / (5 + means)).sum(axis=(1, 2))
    assert np.diff(noise.cost(means)) == pytest.approx(np.diff(exact))


def test_rt_is_found_without_the_date_of_the_measure(best):
    rt, truth = banded(best.rt), np.array([lockdown()(day) for day in range(DAYS + 1)])
    assert rt["estimate"][5:20].mean() == pytest.approx(2.5, rel=0.1)
    assert rt["estimate"][40:80].mean() == pytest.approx(0.7, rel=0.05)
    assert np.mean((rt["low95"] <= truth) & (truth <= rt["high95"])) > 0.9
    assert np.median(rt["high95"] / rt["low95"]) < 1.8


def test_the_totals_and_the_weekly_rhythm_are_found(best, counts):
    for name, runs in best.totals.items():
        assert runs[0, -1] == pytest.approx(counts[name].iloc[-1], rel=0.02)
    rhythm = np.sin(2 * np.pi * np.arange(DAYS) / 7)
    assert np.corrcoef(best.estimate.noise.weekday[0], rhythm)[0, 1] > 0.85
    assert fit_results(best).residuals["residual"].std() == pytest.approx(1, abs=0.25)
    assert diagnose(best).status == "good"


def test_the_same_input_gives_the_same_bytes(best, counts):
    assert fit(counts, population=POPULATION).rt.tobytes() == best.rt.tobytes()


def test_several_waves_of_cases_alone_with_no_population():
    def r(t):
        return np.exp(0.4 * np.cos(2 * np.pi * t / 100))

    waves = fit(reported(course(r, 300))[["date", "confirmed"]], draws=0)
    assert list(waves.totals) == ["confirmed"]
    assert np.abs(np.log(waves.rt[0] / r(np.arange(301)))).mean() < 0.07


def test_a_fit_is_carried_forward_at_its_last_rates(counts):
    ahead = fit(counts[:61], population=POPULATION, draws=0).carried_forward(14)
    truth = course(lockdown())["confirmed"]
    assert ahead["date"].iloc[-1] == pd.Timestamp(START) + pd.Timedelta(days=74)
    new = ahead["confirmed"][74] - ahead["confirmed"][60]
    assert new == pytest.approx(truth[74] - truth[60], rel=0.25)


def test_a_users_constants_and_what_its_measure_sets_are_recovered(sir):
    model = sir("gamma: 1/7", "gamma: {value: 0.3, fit: [0.01, 1]}")
    table = fit_results(fit(reported(sir_course()), model)).parameters.set_index("name")
    for name, truth in {"beta": 0.33, "lockdown.beta": 0.1, "gamma": 1 / 7}.items():
        assert table["low95"][name] < truth < table["high95"][name] < 1.5 * table["low95"][name]


def test_a_parameter_on_its_bound_is_warned_of(sir):
    bounded = fit(reported(sir_course()), sir("[0.01, 2]", "[0.12, 2]"), draws=0)
    assert "lockdown.beta is on a bound" in diagnose(bounded).warnings


def test_parameters_that_only_act_together_are_not_identified(sir):
    model = sir(
        "flows:\n  - {from: S, to: I, rate: beta",
        "  k: {value: 1, fit: [0.1, 10]}\nflows:\n  - {from: S, to: I, rate: k * beta",
    )
    assert "k is not identified" in diagnose(fit(reported(sir_course()), model, draws=0)).warnings


def test_a_model_that_cannot_follow_the_data_is_poor(counts):
    assert diagnose(fit(counts, load_model("si"), population=POPULATION, draws=0)).status == "poor"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [(", fit: [0.01, 2]", "", "nothing to fit"), ("confirmed: I + R, ", "", "observed")],
)
def test_a_model_that_cannot_be_fitted_says_why(sir, counts, old, new, cause):
    with pytest.raises(InputError, match=cause):
        fit(counts, sir(old, new))


def test_shards_are_stable_and_no_region_stops_another(counts):
    codes = ["NA", "IT", "FR", "FLAT", "TINY"]
    series = pd.concat(counts.assign(region=code, name=code) for code in codes)
    series.loc[series["region"] == "FLAT", "confirmed"] = 500
    regions = pd.DataFrame({"region": codes, "confirmed": [9e3, 8e3, 7e3, 500, 9]})
    regions["population"] = np.nan

    def homes(**settings):
        parts = shards(series, regions, EveryRegion(**settings))
        return {code: index for index, part in enumerate(parts) for code in part["region"]}

    assert homes().keys() == {"NA", "IT", "FR", "FLAT"}
    assert homes(limit=2) == {code: homes()[code] for code in ("NA", "IT")}
    rows = fit_shard(shards(series, regions, EveryRegion(shards=1))[0], load_model("seird"))
    assert [row["status"] for row in rows] == ["not run", "good", "good", "good"]
