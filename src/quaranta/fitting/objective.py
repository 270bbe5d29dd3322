"""The cost that a fit minimises, and its minimiser."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from quaranta.fitting.likelihood import LogSquares, NegativeBinomial
from quaranta.fitting.observations import Observations
from quaranta.fitting.prior import Prior
from quaranta.fitting.unknowns import Indices, Unknowns
from quaranta.models.batch import Array

_STEP = 1e-5
_TINY = 1e-9
_LONGEST_MOVE = 3.0
# A relative error, and a share of Poisson's variance. Cases are held loosely, for the sake of Rt.
_CASE_ANCHORS = (0.04, 0.2)
_OTHER_ANCHORS = (0.04, 0.02)
_LAST_ANCHOR = 0.01


@dataclass(frozen=True)
class Problem:
    """Fits the `free` unknowns to the counts in `names`. Arrays end in [count, day]."""

    unknowns: Unknowns
    data: Observations
    names: tuple[str, ...]
    free: Indices

    @classmethod
    def whole(cls, unknowns: Unknowns, data: Observations) -> Self:
        return cls(unknowns, data, data.used, unknowns.where(lambda term: term.kind != "assumed"))

    @cached_property
    def cases(self) -> NDArray[np.bool_]:
        """Which of the counts is the confirmed cases."""
        return np.array(self.names) == "confirmed"

    @cached_property
    def daily(self) -> Array:
        daily = np.array([self.data.counts[name].daily for name in self.names])
        # A trace of cases in silent months keeps the infected within reach of the next wave.
        daily[self.cases] = np.maximum(daily[self.cases], 0.01)
        return daily

    @cached_property
    def weight(self) -> Array:
        return np.array([self.data.counts[name].weight for name in self.names])

    @cached_property
    def anchors(self) -> tuple[tuple[Indices, Indices], Array, Array]:
        """Where, at what log(1 + total) and how firmly the running totals are held.

        Errors in daily counts add up. Without these, a fit could drift from the reported totals.
        """
        totals = np.array([self.data.counts[name].cumulative for name in self.names])
        precision = np.zeros_like(totals)
        for row, name in enumerate(self.names):
            days = np.flatnonzero(self.weight[row]) + 1
            days = days[(days <= 30) | ((days[-1] - days) % 3 == 0)]
            relative, counted = _CASE_ANCHORS if name == "confirmed" else _OTHER_ANCHORS
            variance = np.where(days == days[-1], _LAST_ANCHOR**2, relative**2)
            precision[row, days] = 1 / (variance + counted / (totals[row, days] + 1))
        where = np.nonzero(precision)
        return (where[0], where[1]), np.log1p(totals[where]), precision[where]

    def totals(self, vectors: Array) -> Array:
        totals = self.unknowns.run(vectors)
        return np.stack([totals[name] for name in self.names], axis=1)

    def slopes(self, vector: Array, which: Indices) -> tuple[Array, Array]:
        """The totals, and their derivatives by some of the unknowns."""
        vectors = np.repeat(vector[None], len(which) + 1, axis=0)
        vectors[np.arange(1, len(vectors)), which] += _STEP
        totals = self.totals(vectors)
        with np.errstate(all="ignore"):
            slopes = (totals[1:] - totals[0]) / _STEP
        return totals[0], slopes if np.isfinite(slopes.sum()) else np.nan_to_num(
            slopes, False, 0, 0, 0
        )


def expected(totals: Array) -> Array:
    """The daily counts, kept positive."""
    return np.maximum(np.diff(totals), _TINY)


def log_slopes(totals: Array, slopes: Array) -> Array:
    """[unknown, count × day]: the derivatives of log(expected)."""
    daily = expected(totals)
    return (np.diff(slopes) * ((daily > _TINY) / daily)).reshape(len(slopes), -1)


@dataclass(frozen=True)
class Minimum:
    """`information` is the data's part of the cost's curvature, by the unknowns that are free."""

    vector: Array
    totals: Array
    cost: float
    information: Array
    converged: bool


@dataclass(frozen=True)
class Objective:
    problem: Problem
    loss: LogSquares | NegativeBinomial
    prior: Prior
    anchored: tuple[str, ...]

    @cached_property
    def anchors(self) -> tuple[tuple[Indices, Indices], Array, Array]:
        where, target, precision = self.problem.anchors
        return (
            where,
            target,
            precision * np.isin(self.problem.names, self.anchored)[where[0]],
        )

    def cost(self, vectors: Array, totals: Array) -> Array:
        """By run. It is infinite where the model diverged."""
        where, target, precision = self.anchors
        with np.errstate(all="ignore"):
            drift = np.log1p(np.maximum(totals[:, *where], 0)) - target
            cost = self.loss.cost(expected(totals)) + 0.5 * drift**2 @ precision
        return np.where(np.isfinite(cost), cost + self.prior.cost(vectors), np.inf)

    def minimum(self, vector: Array, tolerance: float, iterations: int) -> Minimum:
        """Levenberg and Marquardt's method within bounds, trying four step lengths at once."""
        unknowns, free = self.problem.unknowns, self.problem.free
        low, high = unknowns.bounds[:, free]
        damping, converged = 1.0, False
        for _ in range(iterations):
            totals, gradient, information, curvature = self._linearised(vector, free)
            cost = float(self.cost(vector[None], totals[None])[0])
            at = vector[free]
            moving = ~(((at <= low) & (gradient > 0)) | ((at >= high) & (gradient < 0)))
            curvature, gradient = curvature[np.ix_(moving, moving)], gradient[moving]
            gain, best = 0.0, 0
            while gain <= 0 and damping < 1e12 and moving.any():
                step = np.linalg.solve(curvature + damping * np.eye(len(gradient)), -gradient)
                step *= min(1, _LONGEST_MOVE / max(np.abs(step).max(), _TINY))
                trials = np.repeat(vector[None], 4, axis=0)
                trials[:, free[moving]] += np.outer((1, 0.6, 0.3, 0.1), step)
                trials = np.clip(trials, *unknowns.bounds)
                outcomes = self.problem.totals(trials)
                costs = self.cost(trials, outcomes)
                best = int(costs.argmin())
                gain = cost - costs[best] if np.isfinite(costs[best]) else 0.0
                damping *= (0.2, 1, 3, 10)[best] if gain > 0 else 30
            if gain > 0:
                vector, totals, cost = trials[best], outcomes[best], float(costs[best])
            # A short step gains little even far from the minimum.
            if converged := gain < tolerance * (1 if best < 2 else 0.1):
                break
        return Minimum(vector, totals, cost, information, converged)

    def _linearised(self, vector: Array, free: Indices) -> tuple[Array, Array, Array, Array]:
        totals, slopes = self.problem.slopes(vector, free)
        by_day = log_slopes(totals, slopes)
        pull, weight = self.loss.slope(expected(totals))
        scaled = by_day * np.sqrt(weight.ravel())
        information = scaled @ scaled.T

        where, target, precision = self.anchors
        held = 1 + np.maximum(totals[where], 0)
        by_anchor = slopes[:, *where] / held
        gradient = by_day @ pull.ravel() + by_anchor @ (precision * (np.log(held) - target))
        gradient += self.prior.slope(vector)[free]
        curvature = (by_anchor * precision) @ by_anchor.T + self.prior.precision[np.ix_(free, free)]
        return totals, gradient, information, information + curvature
