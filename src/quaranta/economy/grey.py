"""GM(1,1): an exponential fitted to a short positive series through its running sum."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quaranta.errors import InputError

Array = NDArray[np.float64]

FEWEST_VALUES = 4
GRADES = (("good", 0.35, 0.95), ("qualified", 0.5, 0.8), ("barely qualified", 0.65, 0.7))
"""Each grade, with the C that it must be under and the P that it must be over."""
FAILED = "unqualified"

_PROBABLE_ERROR = 0.6745


@dataclass(frozen=True)
class Accuracy:
    """The posterior variance ratio C and the small-error probability P."""

    C: float
    P: float

    @property
    def grade(self) -> str:
        return next((name for name, c, p in GRADES if c > self.C and p < self.P), FAILED)


@dataclass(frozen=True)
class LevelRatios:
    """Each value over the next. GM(1,1) suits a series whose ratios all lie between the bounds."""

    ratios: Array
    low: float
    high: float

    @property
    def passed(self) -> bool:
        return bool(((self.low < self.ratios) & (self.ratios < self.high)).all())


@dataclass(frozen=True)
class GreyModel:
    values: Array
    a: float
    b: float

    def at(self, k: ArrayLike) -> Array:
        """x̂(k), counting from 1, in a form that does not divide by `a` and so holds as a → 0."""
        growth = math.expm1(self.a) / self.a if self.a else 1.0
        with np.errstate(over="ignore"):
            decay = np.exp(-self.a * (np.asarray(k, dtype=float) - 1))
            return np.asarray((self.b - self.a * self.values[0]) * growth * decay)

    @property
    def fitted(self) -> Array:
        """The first value is the data's own, as in the textbooks."""
        return np.concatenate([self.values[:1], self.at(np.arange(2, len(self.values) + 1))])

    def forecast(self, horizon: int = 1) -> Array:
        return self.at(len(self.values) + np.arange(1, horizon + 1))

    @property
    def accuracy(self) -> Accuracy:
        """As the tourism report has it: absolute residuals, and the formula's own first value."""
        return self._accuracy(np.abs(self.values - self.at(np.arange(1, len(self.values) + 1))))

    @property
    def textbook_accuracy(self) -> Accuracy:
        return self._accuracy(self.values - self.fitted)

    @property
    def level_ratios(self) -> LevelRatios:
        bound = math.exp(2 / (len(self.values) + 1))
        return LevelRatios(self.values[:-1] / self.values[1:], 1 / bound, bound)

    def _accuracy(self, errors: Array) -> Accuracy:
        if np.ptp(self.values) == 0:
            return Accuracy(0.0, 1.0)
        scale = self.values.max()
        errors, spread = errors / scale, (self.values / scale).std()
        small = np.abs(errors - errors.mean()) < _PROBABLE_ERROR * spread
        return Accuracy(float(errors.std() / spread), float(small.mean()))


def fit_grey(values: ArrayLike, weight: float = 0.5) -> GreyModel:
    """Least squares on x(k) + a·z(k) = b, where z(k) = weight·X(k) + (1 − weight)·X(k − 1)."""
    x = np.asarray(values, dtype=float)
    if not 0 <= weight <= 1:
        raise InputError(f"the background weight must be from 0 to 1, not {weight:g}")
    if len(x) < FEWEST_VALUES:
        raise InputError(f"GM(1,1) needs at least {FEWEST_VALUES} values, and there are {len(x)}")
    if not (np.isfinite(x) & (x > 0)).all():
        raise InputError("GM(1,1) needs every value to be above zero")
    # The first value shifts every z alike, so it is left out of the sums and loses no digits.
    scale = x[1:].max()
    y = x[1:] / scale
    z = np.cumsum(y) - (1 - weight) * y
    centred = z - z.mean()
    a = -float(centred @ (y - y.mean()) / (centred @ centred)) + 0.0
    return GreyModel(x, a, float((y.mean() + a * z.mean()) * scale + a * x[0]))
