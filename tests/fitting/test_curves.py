import numpy as np
import pytest

from quaranta.fitting.curves import Gaussians, fit_gaussians, fit_growth_rate, outliers


@pytest.mark.parametrize("seed", range(4, 8))
def test_gaussians_from_a_cold_start_are_no_worse_than_the_truth(seed):
    random, x = np.random.default_rng(seed), np.arange(60.0)
    truth = Gaussians(random.uniform([200, 0, 1.5], [5000, 65, 15], (3, 3)))
    y = truth(x) + random.normal(0, 10, len(x))
    assert fit_gaussians(x, y, 3).sse(x, y) <= truth.sse(x, y)


def test_a_spike_is_an_outlier_and_a_steep_rise_is_not():
    values = 1.3 ** np.arange(30.0)
    values[12] *= 10
    assert np.flatnonzero(outliers(values, 7, 3)).tolist() == [12]


@pytest.mark.parametrize("rate", [-0.2, 0.0, 0.3])
def test_an_exponential_gives_back_its_rate(rate):
    t = np.arange(12.0)
    assert fit_growth_rate(t, 50 * np.exp(rate * t), 50) == pytest.approx(rate, abs=1e-10)
