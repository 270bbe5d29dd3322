"""Learning from past origins and other regions, with only what was known at each origin.

Arrays are [region, origin] or [region, origin, horizon]. Origins are a week apart.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from quaranta.forecasting.layout import HORIZONS, Array

Term = tuple[Array, ArrayLike]
"""A predictor, and the coefficient (by horizon) that is assumed before any error is known."""

Response = Callable[[Array, Array], tuple[Array, Array | float]]
"""From outcomes and their fitted values, what to regress on the predictors and at what weight."""


def ahead(values: Array) -> Array:
    """[region, origin, horizon]: the value that many weeks later, NaN where it is yet to come."""
    padded = np.pad(values, ((0, 0), (0, len(HORIZONS))), constant_values=np.nan)
    return np.stack([padded[:, h : h + values.shape[1]] for h in HORIZONS], axis=-1)


def delayed(values: Array, weeks: int) -> Array:
    """Move what belongs to an origin to the later one at which it becomes known."""
    return np.pad(values, ((0, 0), (weeks, 0)))[:, : values.shape[1]]


def fading_sum(values: Array, memory: float) -> Array:
    """The sum up to each origin, in which a week's age multiplies a value by `memory`."""
    origins = np.arange(values.shape[1])
    return values @ np.triu(memory ** np.abs(origins - origins[:, None]))


def pull(values: Array, weight: Array) -> Array:
    """How far the other regions' mean lies from a region's own value: 0 for a region alone."""
    if values.ndim > weight.ndim:
        weight = weight[..., None]
    total = weight.sum(axis=0)
    return ((values * weight).sum(axis=0) - values * total) / (total + 2)


def rolling_regression(
    terms: Sequence[Term],
    outcome: Array,
    weight: Array,
    response: Response,
    *,
    prior_strength: float,
    memory: float,
) -> Array:
    """Each origin's prediction from a ridge regression on the outcomes known by then.

    There is one regression for each horizon, pooled over regions and drawn to the terms' priors.
    """
    columns = [np.broadcast_to(np.atleast_3d(values), outcome.shape) for values, _ in terms]
    x = np.stack(columns, axis=-1).transpose(1, 2, 0, 3)
    y = np.nan_to_num(outcome).transpose(1, 2, 0)
    usable = (np.isfinite(outcome) * weight[..., None]).transpose(1, 2, 0)
    prior = np.stack([np.broadcast_to(value, HORIZONS.shape) for _, value in terms], -1)[..., None]
    ridge = prior_strength * np.eye(len(terms))

    squares, products = np.zeros((len(HORIZONS), *ridge.shape)), np.zeros(prior.shape)
    coefficients, predicted = prior, np.empty(y.shape)
    for origin in range(len(x)):
        learnt = np.maximum(origin - HORIZONS, 0), HORIZONS - 1
        values, trust = response(y[learnt], (x[learnt] @ coefficients)[..., 0])
        trust = trust * usable[learnt] * (origin >= HORIZONS)[:, None]
        weighted = (x[learnt] * trust[..., None]).transpose(0, 2, 1)
        squares = memory * squares + weighted @ x[learnt]
        products = memory * products + weighted @ values[..., None]
        coefficients = np.linalg.solve(squares + ridge, products + prior_strength * prior)
        predicted[origin] = (x[origin] @ coefficients)[..., 0]
    return predicted.transpose(2, 0, 1)
