import numpy as np
import pytest
from greytheory import GreyTheory
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from quaranta.economy.grey import Accuracy, fit_grey
from quaranta.errors import InputError

TEXTBOOK = [2.874, 3.278, 3.337, 3.390, 3.679]


def test_the_textbook_example():
    assert fit_grey(TEXTBOOK).forecast(2) == approx([3.75065581, 3.8928249], abs=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_greytheory(seed):
    values = 100 * np.cumprod(np.random.default_rng(seed).uniform(0.9, 1.2, 6 + seed))
    peer = GreyTheory().gm11
    peer.period = 3
    for index, value in enumerate(values):
        peer.add_pattern(value, str(index))
    model = fit_grey(values)
    expected = [each.forecast_value for each in peer.forecast()]
    assert [*model.fitted[1:], *model.forecast(3)] == approx(expected, rel=1e-9)


@given(st.floats(0.6, 1.6), st.floats(0, 1), st.integers(4, 15))
def test_a_geometric_series_has_a_closed_form(ratio, weight, count):
    model = fit_grey(7 * ratio ** np.arange(count), weight)
    background = weight * ratio + 1 - weight
    assert model.a == approx((1 - ratio) / background, abs=1e-12)
    assert model.b == approx(7 / background)


@pytest.mark.parametrize("level", [1e-200, 0.1, 5, 1e200])
def test_a_constant_series_forecasts_itself(level):
    model = fit_grey([level] * 7)
    assert model.forecast(50) == approx([level] * 50, rel=1e-13, abs=0)
    assert model.accuracy == model.textbook_accuracy == Accuracy(0, 1)


@pytest.mark.parametrize("slope", [1e-6, 1e-9, 1e-12])
def test_stays_accurate_as_a_goes_to_zero(slope):
    forecast = fit_grey(1 + slope * np.arange(6)).forecast()[0]
    assert forecast - 1 == approx(6 * slope, rel=1e-3, abs=0)


def test_c_and_p_both_ways():
    x = np.array([10, 14, 11, 17, 15, 21.0])
    running = x.cumsum()
    z = (running[1:] + running[:-1]) / 2
    a, b = np.linalg.lstsq(np.c_[-z, np.ones(5)], x[1:])[0]
    k = np.arange(1, 7)
    signed = x - (x[0] - b / a) * (np.exp(-a * (k - 1)) - np.exp(-a * (k - 2)))
    model = fit_grey(x)
    for found, e in ((model.accuracy, abs(signed)), (model.textbook_accuracy, signed * (k > 1))):
        expected = e.std() / x.std(), np.mean(abs(e - e.mean()) < 0.6745 * x.std())
        assert expected == approx((found.C, found.P))


@pytest.mark.parametrize(
    ("c", "p", "grade"),
    [
        (0.34, 0.96, "good"),
        (0.35, 1, "qualified"),
        (0.1, 0.95, "qualified"),
        (0.6, 0.9, "barely qualified"),
        (0.2, 0.7, "unqualified"),
    ],
)
def test_the_grade_is_the_worse_of_the_two(c, p, grade):
    assert Accuracy(c, p).grade == grade


def test_level_ratios_must_lie_within_their_bounds():
    bound = np.exp(2 / 6)
    assert fit_grey((0.99 * bound) ** np.arange(5)).level_ratios.passed
    assert not fit_grey((1.01 * bound) ** np.arange(5)).level_ratios.passed
    assert not fit_grey((1.01 * bound) ** -np.arange(5)).level_ratios.passed


@pytest.mark.parametrize(
    ("values", "weight", "cause"),
    [
        ([1, 2, 3], 0.5, "at least 4"),
        ([1, 2, 0, 3], 0.5, "above zero"),
        ([1, 2, np.nan, 3], 0.5, "above zero"),
        (TEXTBOOK, 1.5, "from 0 to 1"),
    ],
)
def test_bad_input_is_refused(values, weight, cause):
    with pytest.raises(InputError, match=cause):
        fit_grey(values, weight)
