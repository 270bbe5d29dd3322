"""The forecast hubs' baseline: last week repeats, give or take the weekly changes seen so far."""

import numpy as np

from quaranta.forecasting.history import weekly
from quaranta.forecasting.layout import HORIZONS, LEVELS, Array

_GRID = (np.arange(150) + 0.5) / 150


def baseline(daily: Array) -> Array:
    """[horizon, level]. The changes are summed over a grid of their quantiles, and not sampled."""
    weeks = np.maximum(weekly(daily) if len(daily) >= 7 else 7 * daily.mean(keepdims=True), 0)
    changes = np.diff(weeks) if len(weeks) > 1 else np.zeros(1)
    changes = np.concatenate([changes, -changes])
    step = total = np.quantile(changes, _GRID)
    spreads = [np.quantile(changes, LEVELS)]
    for _ in HORIZONS[1:]:
        sums = np.sort(np.add.outer(total, step), axis=None)
        spreads.append(sums[(LEVELS * len(sums)).astype(int)])
        total = sums.reshape(len(_GRID), -1).mean(axis=1)
    symmetric = (np.array(spreads) - np.array(spreads)[:, ::-1]) / 2
    return np.round(np.maximum(weeks[-1] + symmetric, 0))
