"""How far a run is from the data. All arrays are [count, day], from the second day on."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from quaranta.models.batch import Array

_LEAST_DISPERSION = 1e-3
_MOST_DISPERSION = 3.0


def local_sum(values: Array, width: float) -> Array:
    """Sums along the last axis, with Gaussian weights that are 1 at the centre."""
    reach = int(3 * width)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    rows = [np.convolve(row, kernel)[reach : reach + len(row)] for row in np.atleast_2d(values)]
    return np.reshape(rows, values.shape)


@dataclass(frozen=True)
class LogSquares:
    """Squared error of the logarithms of smoothed counts: crude, but safe from a distant start."""

    target: Array
    precision: Array

    @classmethod
    def of(cls, daily: Array, weight: Array) -> Self:
        used = (weight > 0).astype(float)
        smooth = local_sum(daily * used, 2) / np.maximum(local_sum(used, 2), 1e-9) + 0.05
        return cls(np.log(smooth), used / (0.15 + 1 / (smooth + 0.3)))

    def cost(self, expected: Array) -> Array:
        return 0.5 * (self.precision * (np.log(expected) - self.target) ** 2).sum(axis=(-2, -1))

    def slope(self, expected: Array) -> tuple[Array, Array]:
        """The cost's derivative by log(expected), and its curvature."""
        return self.precision * (np.log(expected) - self.target), self.precision


@dataclass(frozen=True)
class NegativeBinomial:
    """A day's count has mean m = expected × weekday, and variance m + dispersion × m²."""

    daily: Array
    weight: Array
    weekday: Array
    dispersion: Array

    @classmethod
    def around(cls, expected: Array, daily: Array, weight: Array) -> Self:
        """With the weekday pattern and the scatter, both slowly changing, seen about a fit."""
        rough = _dispersion(expected, daily, weight)
        weekday = _weekday_factors(expected, daily, weight, rough)
        return cls(daily, weight, weekday, _dispersion(expected * weekday, daily, weight))

    def cost(self, expected: Array) -> Array:
        """Half the deviance."""
        mean, size, y = expected * self.weekday, 1 / self.dispersion, self.daily
        halves = y * np.log(np.maximum(y, 1e-300) / mean) - (y + size) * np.log(
            (y + size) / (mean + size)
        )
        return (self.weight * halves).sum(axis=(-2, -1))

    def slope(self, expected: Array) -> tuple[Array, Array]:
        """The cost's derivative by log(expected), and Fisher's information."""
        mean = expected * self.weekday
        share = self.weight / (1 + self.dispersion * mean)
        return share * (mean - self.daily), share * mean

    def residuals(self, expected: Array) -> Array:
        """Pearson's: about 1 in size where the model holds."""
        mean = expected * self.weekday
        return (self.daily - mean) / np.sqrt(mean + self.dispersion * mean**2)

    def streaks(self, expected: Array) -> Array:
        """For each count, the correlation of one day's residual with the next day's."""
        errors = self.residuals(expected) * (self.weight == 1)
        lagged = (errors[:, 1:] * errors[:, :-1]).sum(axis=1)
        return np.clip(lagged / ((errors**2).sum(axis=1) + 1), 0, 0.9)

    def discounted(self, streaks: Array) -> Self:
        """Errors that run in streaks are worth fewer independent days."""
        return replace(self, weight=self.weight * ((1 - streaks) / (1 + streaks))[:, None])


def _dispersion(mean: Array, daily: Array, weight: Array) -> Array:
    """By moments, over some weeks around each day, drawn towards the whole series' value."""
    excess = np.minimum(((daily - mean) ** 2 - mean) / mean**2, 4 / mean + 4 * _MOST_DISPERSION)
    overall = np.full((len(mean), 1), 0.1)
    for _ in range(3):
        trust = weight * (overall * mean / (1 + overall * mean)) ** 2
        overall = ((trust * excess).sum(1) + 0.1 * overall[:, 0]) / (trust.sum(1) + 0.1)
        overall = np.clip(overall[:, None], _LEAST_DISPERSION, _MOST_DISPERSION)
    local = (local_sum(trust * excess, 10) + 5 * overall) / (local_sum(trust, 10) + 5)
    # The fit and the weekday factors have used up some of the scatter.
    return np.clip(1.2 * local, np.maximum(overall / 4, _LEAST_DISPERSION), _MOST_DISPERSION)


def _weekday_factors(expected: Array, daily: Array, weight: Array, dispersion: Array) -> Array:
    """From the same weekday of the weeks around, leaving out the day itself."""
    precision = weight * expected / (1 + dispersion * expected)
    errors = precision * (daily / expected - 1)
    factors = np.ones_like(expected)
    for weekday in range(min(7, daily.shape[1])):
        own = np.s_[:, weekday::7]
        others = local_sum(errors[own], 5) - errors[own]
        factors[own] += others / (local_sum(precision[own], 5) - precision[own] + 1 / 0.15**2)
    factors = np.maximum(factors, 0.05)
    return factors * local_sum(np.ones_like(factors), 5) / local_sum(factors, 5)
