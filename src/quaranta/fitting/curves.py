"""Curves through counts, with no model behind them: Gaussians, polynomials, exponentials."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

Array = NDArray[np.float64]

_BEAM = 4
_BRANCHES = 6
_MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class Gaussians:
    """Σ a·exp(−((x − b)/c)²), with a row of `terms` for each (a, b, c)."""

    terms: Array

    def __call__(self, x: Array) -> Array:
        height, centre, width = self.terms.T
        return _bells(x, centre, width) @ height

    def sse(self, x: Array, y: Array) -> float:
        return float(np.square(self(x) - y).sum())


def fit_gaussians(x: Array, y: Array, count: int) -> Gaussians:
    """Least squares from no starting point.

    The error has many local minima, so terms are added one at a time: the best few sums so far
    each try the bells of a grid that would help them most, and are then refitted whole.
    """
    span = np.ptp(x)
    centres, widths = np.meshgrid(
        np.linspace(x.min() - span, x.max() + span, 181),
        np.geomspace(0.7 * span / (len(x) - 1), 2 * span, 16),
    )
    beam = [Gaussians(np.empty((0, 3)))]
    for _ in range(count):
        grown = [
            _polished(np.vstack([curve.terms, term]), x, y)
            for curve in beam
            for term in _promising_terms(curve, centres, widths, x, y)
        ]
        distinct = {float(f"{curve.sse(x, y):.4g}"): curve for curve in grown}
        beam = [distinct[sse] for sse in sorted(distinct)[:_BEAM]] or beam
    terms = beam[0].terms
    return Gaussians(terms[np.argsort(terms[:, 1])])


def outliers(values: Array, window: int, threshold: float) -> NDArray[np.bool_]:
    """Hampel's rule: further from the rolling median than so many of its robust deviations."""
    rolling = pd.Series(values).rolling(window, center=True, min_periods=1)
    deviation = rolling.apply(lambda near: np.median(np.abs(near - np.median(near))), raw=True)
    distance = np.abs(values - rolling.median().to_numpy())
    return distance > threshold * _MAD_TO_SD * deviation.to_numpy()


def fit_growth_rate(t: Array, y: Array, start: float) -> float:
    """The r of start·e^(rt) with the least squared error."""
    later = (t > 0) & (y > 0)
    guess = np.median(np.log(y[later] / start) / t[later])
    found = scipy.optimize.least_squares(
        lambda r: start * np.exp(r[0] * t) - y,
        [guess],
        lambda r: (start * t * np.exp(r[0] * t))[:, None],
        method="lm",
        xtol=1e-14,
        ftol=1e-14,
    )
    return float(found.x[0])


def _bells(x: Array, centres: Array, widths: Array) -> Array:
    return np.exp(-np.square((x[:, None] - centres) / widths))


def _slopes(terms: Array, x: Array) -> Array:
    height, centre, width = terms.T
    bells, z = _bells(x, centre, width), (x[:, None] - centre) / width
    by_centre = 2 * height * bells * z / width
    return np.stack([bells, by_centre, by_centre * z], axis=-1).reshape(len(x), -1)


def _promising_terms(curve: Gaussians, centres: Array, widths: Array, x: Array, y: Array) -> Array:
    """The grid's local best, given that the terms already there can still move a little."""
    bells = _bells(x, centres.ravel(), widths.ravel())
    visible = bells.max(axis=0) > 0.01
    basis = np.linalg.qr(_slopes(curve.terms, x)).Q
    bells -= basis @ (basis.T @ bells)
    overlap = (y - curve(x)) @ bells
    heights = overlap / np.maximum(np.square(bells).sum(axis=0), 1e-12)
    gain = np.where(visible & (heights > 0), heights * overlap, 0).reshape(centres.shape)
    peaks = np.flatnonzero((gain == scipy.ndimage.maximum_filter(gain, size=(3, 5))) & (gain > 0))
    best = peaks[np.argsort(-gain.flat[peaks], kind="stable")[:_BRANCHES]]
    return np.column_stack([heights[best], centres.flat[best], widths.flat[best]])


def _polished(terms: Array, x: Array, y: Array) -> Gaussians:
    """Heights and widths are fitted as logarithms, which keeps them positive.

    Unbounded, a term could drift off into a plain exponential, from which no later fit returns.
    """
    logged, span, size = np.tile([True, False, True], len(terms)), np.ptp(x), np.abs(y).max()
    ends = [
        [np.log(1e-6 * size), x.min() - span, np.log(0.3 * span / (len(x) - 1))],
        [np.log(1e6 * size), x.max() + span, np.log(10 * span)],
    ]
    low, high = np.tile(ends, len(terms))

    def unpacked(free: Array) -> Array:
        return np.exp(free, out=free.copy(), where=logged).reshape(-1, 3)

    def slopes(free: Array) -> Array:
        terms = unpacked(free)
        return _slopes(terms, x) * np.where(logged, terms.ravel(), 1)

    found = scipy.optimize.least_squares(
        lambda free: Gaussians(unpacked(free))(x) - y,
        np.log(terms.ravel(), out=terms.flatten(), where=logged).clip(low, high),
        slopes,
        bounds=(low, high),
        ftol=1e-10,
        max_nfev=60,
    )
    return Gaussians(unpacked(found.x))
