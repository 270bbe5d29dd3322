"""The ensemble's median: the members' medians, weighted by the errors known at each origin."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from quaranta.forecasting.layout import (
    CASES,
    DEATHS,
    GROWTH,
    HORIZONS,
    LAGGED_CASES,
    MECHANISTIC,
    Array,
)
from quaranta.forecasting.learning import delayed, fading_sum
from quaranta.forecasting.signals import Signal

_PRIORS = {
    CASES: {GROWTH: 0.95, MECHANISTIC: 0.05},
    DEATHS: {GROWTH: 0.15, LAGGED_CASES: 0.8, MECHANISTIC: 0.05},
}
_PRIOR_SPREAD = 0.1
_MEMORY = 0.95


def member_weights(medians: Mapping[str, Array], own: Signal, target: str) -> dict[str, Array]:
    """Each member's weight by origin: the mean of all mixtures, favouring the more accurate."""
    tenths = [mix for mix in product(range(11), repeat=len(medians)) if sum(mix) == 10]
    mixtures = np.array(tenths) / 10
    prior = np.array([_PRIORS[target][name] for name in medians])
    losses = []
    for mixture in mixtures:
        mixed = blend(medians, dict(zip(medians, mixture, strict=True)))
        errors = np.nan_to_num(np.abs(own.outcome - mixed)) * own.trust[..., None]
        # Errors grow with the horizon, and the horizons of one origin tell much the same.
        losses.append((errors / np.sqrt(HORIZONS)).sum(axis=0))
    known = np.sum([delayed(np.array(losses)[..., h - 1], h) for h in HORIZONS.tolist()], axis=0)
    doubt = ((mixtures - prior) ** 2).sum(axis=1, keepdims=True) / (2 * _PRIOR_SPREAD**2)
    cost = fading_sum(known, _MEMORY) + doubt
    belief = np.exp(cost.min(axis=0) - cost)
    return dict(zip(medians, mixtures.T @ (belief / belief.sum(axis=0)), strict=True))


def blend(medians: Mapping[str, Array], weights: Mapping[str, Array]) -> Array:
    """Where a member is silent, the others share its weight."""
    values = np.stack(list(medians.values()))
    shares = np.stack([np.reshape(weights[name], (1, -1, 1)) for name in medians])
    shares = (shares + 1e-9) * np.isfinite(values)
    return (np.nan_to_num(values) * shares).sum(axis=0) / shares.sum(axis=0)
