"""The statistical members. Each gives [region, origin, horizon] medians of log(1 + count)."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from quaranta.forecasting.layout import HORIZONS, Array
from quaranta.forecasting.learning import Term, fading_sum, pull, rolling_regression
from quaranta.forecasting.signals import DAMPING, Signal, tempered

_CARRIED = np.cumsum(DAMPING**HORIZONS)
# The share of deaths reported 4, 3, 2, 1 and 0 weeks after the case: a gamma of mean 16 days.
_DELAYS = np.array([0.11, 0.23, 0.38, 0.27, 0.01])


def growth(own: Signal) -> Array:
    """Damped growth, drawn to the other regions' and held back at unusually high counts."""
    rate = tempered(own.growth)
    size = np.exp(own.level)
    usual = (fading_sum(size * own.active, 0.98) + size) / (fading_sum(own.active, 0.98) + 1)
    height = np.clip(np.log(size / usual), -3, 3) / 5
    # Counts far below the usual may be testing that has dwindled, and need not come back.
    raised = np.maximum(height, -0.2)
    terms: list[Term] = [
        (rate, 1.15 * _CARRIED),
        (own.acceleration, _CARRIED),
        (np.log1p(own.weeks[..., -1]) - own.level, 0.25),
        (raised, -0.15 * HORIZONS),
        (raised * np.maximum(own.growth, 0) * 2.5, -0.15 * HORIZONS),
        (pull(rate, own.trust), 0.3 * _CARRIED),
        (pull(height, own.trust), 0.15 * HORIZONS),
    ]
    return _corrected(own.level, terms, own)


def lagged_cases(deaths: Signal, cases: Signal, cases_ahead: Array) -> Array:
    """Deaths as the recent fatality ratio of delayed cases, both past and forecast."""
    weeks = np.concatenate([cases.weeks, np.maximum(np.expm1(cases_ahead), 0)], axis=-1)
    exposed = sliding_window_view(weeks, len(_DELAYS), axis=-1) @ _DELAYS
    past, coming = exposed[..., : -len(HORIZONS)], exposed[..., -len(HORIZONS) :]
    died = deaths.weeks[..., -past.shape[-1] :]

    # Few or noisy deaths need more weeks to show the ratio.
    recency = (0.95 - 0.45 * deaths.clarity)[..., None] ** np.arange(past.shape[-1])[::-1]
    ratio = ((died * recency).sum(axis=-1) + 0.3) / ((past * recency).sum(axis=-1) + 1)
    excess = np.log1p(died) - np.log1p(ratio[..., None] * past)
    drift = np.clip((excess[..., -2:].mean(-1) - excess[..., -5:-2].mean(-1)) / 3, -0.5, 0.5)

    now = np.log1p(ratio * past[..., -1])
    change = np.log1p(ratio[..., None] * coming) - now[..., None]
    # How much log(1 + count) moves when the count is scaled: nothing at zero.
    elastic = -np.expm1(-now)
    trust = deaths.trust * cases.active
    terms: list[Term] = [
        (change, 0.85),
        (deaths.level - now, 0.65),
        (excess[..., -1] * deaths.clarity, 0.25),
        (drift * deaths.clarity, 0.1 * _CARRIED),
        (deaths.growth, 0.1 * _CARRIED),
        (elastic / 5, -0.07 * HORIZONS),
        (pull(change, trust) * elastic[..., None], 0.1),
        (pull(deaths.level - now, trust) * elastic, 0),
        (np.clip(pull(np.log(ratio), trust), -2, 2) * elastic / 5, 0.13 * HORIZONS),
    ]
    # Without recent cases to go by, this member has nothing to say.
    usable = (cases.delay < 14) & (10 * past[..., -1] >= died[..., -1])
    return np.where(usable[..., None], _corrected(now, terms, deaths, usable), np.nan)


def _corrected(
    start: Array, terms: Sequence[Term], own: Signal, usable: Array | bool = True
) -> Array:
    weight = np.maximum(own.trust**1.5, 0.15 * (own.trust > 0)) * usable
    change = own.outcome - start[..., None]
    learnt = rolling_regression(terms, change, weight, _huber, prior_strength=12, memory=0.99)
    return start[..., None] + learnt


def _huber(outcome: Array, fitted: Array) -> tuple[Array, Array]:
    """Large errors count by their size and not its square, so the fit is near the median."""
    ordinary = 0.15 * HORIZONS[:, None]
    return outcome, ordinary / np.maximum(np.abs(outcome - fitted), ordinary)
