"""Quantiles around a model's medians, as wide as that model's own known errors call for."""

import numpy as np
from scipy.special import stdtrit

from quaranta.forecasting.layout import CASES, DEATHS, LEVELS, Array
from quaranta.forecasting.learning import Term, delayed, fading_sum, rolling_regression
from quaranta.forecasting.signals import Signal

# The mean absolute error of log counts, by horizon, that is assumed of large, steady series.
_ASSUMED_ERROR = {
    CASES: np.array([0.13, 0.24, 0.36, 0.48]),
    DEATHS: np.array([0.12, 0.17, 0.24, 0.32]),
}
# Student's t with 4 degrees of freedom has a mean absolute value of 1.
_TAILS = 4
_GREATEST_RISE = 4.0


def quantiles(medians: Array, own: Signal, target: str) -> Array:
    """[region, horizon, level] at the last origin, in whole counts."""
    scale = _expected_error(np.nan_to_num(medians), np.isfinite(medians), own, target)[:, -1]
    scale = scale * np.sqrt(np.maximum(14 / np.maximum(own.known[:, -1:], 4), 1))
    silence = _chance_of_silence(own)[:, None]
    scale = np.sqrt(scale**2 + 0.3 * silence)

    # The next report brings part of what is overdue, beyond the region's usual delay.
    overdue = np.clip(own.delay[:, -1] - np.median(own.delay[:, -5:], axis=1), 0, 28)
    median = medians[:, -1].copy()
    median[:, 0] += np.log1p(0.5 * overdue / 7)

    levels = (LEVELS - silence[..., None]) / (1 - silence[..., None])
    logs = median[..., None] + scale[..., None] * stdtrit(_TAILS, levels.clip(0.002))
    # No outbreak multiplies unchecked for weeks: behaviour changes, or susceptibles run out.
    level = own.level[:, -1, None, None]
    logs = np.minimum(
        logs, level + _GREATEST_RISE * np.tanh((logs - level).clip(0) / _GREATEST_RISE)
    )
    return np.round(np.expm1(logs.clip(0))) * (levels > 0)


def _expected_error(medians: Array, made: Array, own: Signal, target: str) -> Array:
    """A gamma regression of absolute errors on the region's and all regions' latest ones."""
    count = np.maximum(np.expm1(medians), 0.05)
    chance = count / (count + 1) ** 2
    assumed = np.sqrt(_ASSUMED_ERROR[target] ** 2 + chance + 2.2 * own.noise[..., None])
    judged = made & np.isfinite(own.outcome) & own.active[..., None]
    relative = np.where(judged, np.minimum(np.abs(own.outcome - medians), 3) / assumed, np.nan)

    errors = [delayed(np.nan_to_num(relative[..., h - 1]).clip(max=5), h) for h in (1, 2)]
    seen = [delayed(judged[..., h - 1].astype(float), h) for h in (1, 2)]
    here = (fading_sum(np.add(*errors), 0.8) + 2) / (fading_sum(np.add(*seen), 0.8) + 2)
    anywhere = (fading_sum(errors[0], 0.5).sum(0) + 5) / (fading_sum(seen[0], 0.5).sum(0) + 5)
    terms: list[Term] = [
        (np.ones_like(here), 0.05),
        (np.log(here), 0.45),
        (np.log(anywhere)[None], 0.3),
        (2 * np.sqrt(chance), 0.3),
        (np.minimum(np.abs(medians - own.level[..., None]) / 2, 1), 0.1),
    ]
    factor = rolling_regression(terms, relative, own.active, _gamma, prior_strength=40, memory=0.97)
    return assumed * np.exp(factor)


def _gamma(outcome: Array, fitted: Array) -> tuple[Array, float]:
    return fitted + np.minimum(outcome / np.exp(fitted), 4) - 1, 1.0


def _chance_of_silence(own: Signal) -> Array:
    """That a week brings no report: by the region's habit, or how long it has now been silent."""
    reporting = own.weeks[..., -4:].sum(axis=-1) > 0
    missed = fading_sum((own.delay >= 7) * reporting, 0.88)[:, -1]
    habit = missed / (fading_sum(reporting, 0.88)[:, -1] + 2)
    weeks = own.delay[:, -1] // 7
    return np.maximum(habit, np.where(weeks < 5, weeks / (weeks + 2.5), 0.9))
