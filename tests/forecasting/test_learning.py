import numpy as np
import pytest

from quaranta.forecasting.layout import CASES, GROWTH, LEVELS, MECHANISTIC
from quaranta.forecasting.learning import ahead, pull, rolling_regression
from quaranta.forecasting.regressions import growth
from quaranta.forecasting.signals import signal
from quaranta.forecasting.spread import quantiles
from quaranta.forecasting.weighting import blend, member_weights


def test_a_regression_is_least_squares_on_the_outcomes_known_at_its_origin():
    random = np.random.default_rng(0)
    x, outcome = random.normal(size=(2, 6, 20)), ahead(random.normal(size=(6, 20)))
    predicted = rolling_regression(
        [(x[0], 0), (x[1], 0)],
        outcome,
        np.ones((6, 20)),
        lambda values, _: (values, 1.0),
        prior_strength=1e-9,
        memory=1,
    )
    origin, horizon = 12, 3
    known = slice(origin - horizon + 1)
    rows = x[:, :, known].reshape(2, -1).T
    slopes = np.linalg.lstsq(rows, outcome[:, known, horizon - 1].ravel())[0]
    assert predicted[:, origin, horizon - 1] == pytest.approx(slopes @ x[:, :, origin])


def test_regions_pull_towards_each_other_and_one_alone_is_not_pulled():
    assert pull(np.array([[0.4]]), np.ones((1, 1))) == 0
    assert pull(np.array([[0.0], [1.0]]), np.ones((2, 1))).ravel().tolist() == [0.25, -0.25]


def test_weight_goes_to_the_member_that_was_right_once_that_is_known():
    own = signal([np.full(280, 1000.0)] * 8, 40)
    right = np.full(own.outcome.shape, np.log1p(7000))
    members = {GROWTH: right + 0.5, MECHANISTIC: right}
    weights = member_weights(members, own, CASES)
    assert weights[MECHANISTIC][0] < 0.1
    assert weights[MECHANISTIC][-1] > 0.85
    assert sum(weights.values()) == pytest.approx(1)
    assert blend(members | {MECHANISTIC: right * np.nan}, weights) == pytest.approx(right + 0.5)


@pytest.mark.parametrize("step", [0.05, 0.25])
def test_intervals_learn_how_unpredictable_the_counts_are(step):
    random = np.random.default_rng(3)
    logs = 10 + random.normal(0, step, (200, 41)).cumsum(axis=1)
    daily = np.exp(np.repeat(logs, 7, axis=1))
    own = signal(list(daily[:, :-7]), 40)
    first = quantiles(growth(own), own, CASES)[:, 0]
    inside = (first <= daily[:, -7:].sum(axis=1, keepdims=True)).mean(axis=0)
    assert inside == pytest.approx(1 - LEVELS, abs=0.12)
