import numpy as np
import pytest

from quaranta.fitting.annealing import anneal
from quaranta.fitting.losses import LOSSES, rmsle


def rastrigin_on_a_slope(point):
    return float(np.sum(point[:2] ** 2 + 10 - 10 * np.cos(2 * np.pi * point[:2])) + point[2])


def test_annealing_leaves_a_local_minimum_and_flags_a_bound():
    def search():
        settings = {"temperature": 100, "reanneal": 50, "iterations": 300, "seed": 1}
        return anneal(rastrigin_on_a_slope, [(-5, 5)] * 3, [4, -3, 0], **settings)

    found = search()
    assert found.best == pytest.approx([0, 0, -5], abs=1e-3)
    assert found.on_bound.tolist() == [False, False, True]
    assert found.tried[0] == pytest.approx(25) and found.tried.min() == pytest.approx(found.loss)
    assert np.array_equal(found.tried, search().tried)


def test_the_four_losses_by_hand():
    counts = ("confirmed", "recovered", "dead")
    modelled = dict(zip(counts, np.array([[30.0], [4], [2]]), strict=True))
    reported = dict(zip(counts, np.array([[10.0], [1], [0]]), strict=True))
    assert [loss(modelled, reported) for loss in LOSSES.values()] == pytest.approx(
        [400, 4 + 9 + 20 * 4, 1, 1 + 6 / 6 + 4 / 3]
    )


def test_rmsle_skips_days_without_a_report():
    assert rmsle([np.e - 1, 5], [0, np.nan]) == pytest.approx(1)
