"""Finds the best unknowns: a rough fit, then rounds that also learn the noise and the drift."""

from dataclasses import dataclass

import numpy as np

from quaranta.errors import InputError
from quaranta.fitting.likelihood import LogSquares, NegativeBinomial
from quaranta.fitting.objective import Minimum, Objective, Problem, expected
from quaranta.fitting.preparation import transmission
from quaranta.fitting.prior import Prior
from quaranta.models.batch import Array

_ROUNDS = 3
_CANDIDATES = 512
_STARTS = 4


@dataclass(frozen=True)
class Estimate:
    vector: Array
    noise: NegativeBinomial
    prior: Prior
    converged: bool


def estimate(problem: Problem) -> Estimate:
    prior = Prior.of(problem.unknowns)
    rough = Objective(problem, LogSquares.of(problem.daily, problem.weight), prior)
    best = min((rough.minimum(start, 2, 60) for start in _starts(rough)), key=lambda m: m.cost)
    for later in reversed(range(_ROUNDS)):
        daily = expected(best.totals)
        noise = NegativeBinomial.around(daily, problem.daily, problem.weight).discounted(daily)
        prior = prior.learnt(best.vector, _covariance(problem, best, prior))
        prior = prior.settled(problem.unknowns, best.vector)
        tolerance, iterations = (1, 8) if later else (0.1, 60)
        best = Objective(problem, noise, prior).minimum(best.vector, tolerance, iterations)
    return Estimate(best.vector, noise, prior, best.converged)


def _covariance(problem: Problem, best: Minimum, prior: Prior) -> Array:
    free = problem.unknowns.of_kind("constant", "varying", "seed")
    precision = prior.precision.copy()
    precision[np.ix_(free, free)] += best.information
    return np.linalg.inv(precision)


def _starts(rough: Objective) -> Array:
    """A varying rate starts where the outbreak neither grows nor fades, and bends from there.

    Constant rates can have several minima, so they start from the best of many random values.
    """
    unknowns = rough.problem.unknowns
    infecting = [(t, place) for t, place in unknowns if t.name in transmission(unknowns.model)]
    steady = any(term.knots for term, _ in infecting)
    vectors = np.repeat(unknowns.guess[None], 128 if steady else _CANDIDATES, axis=0)
    if steady:
        for term, place in infecting:
            vectors[:, place] = np.linspace(*term.encoded(term.bounds), len(vectors))[:, None]
    else:
        random = np.random.default_rng(0)
        drawn = unknowns.of_kind("constant", "seed")
        spread = np.linspace(0, 0.4, len(vectors))[:, None] * np.ptp(unknowns.bounds, axis=0)[drawn]
        vectors[:, drawn] += spread * random.normal(size=spread.shape)
        vectors = np.clip(vectors, *unknowns.bounds)
    totals = rough.problem.totals(vectors)
    costs = rough.cost(vectors, totals)
    if not np.isfinite(costs).any():
        cause = "the model diverges for every value tried: narrow `fit`, or raise `steps_per_day`"
        raise InputError(cause, unknowns.model.name)
    if steady:
        with np.errstate(all="ignore"):
            costs = np.where(np.isfinite(costs), np.log(expected(totals[:, 0])).std(axis=1), np.inf)
    order = np.argsort(costs, kind="stable")[: 1 if steady else _STARTS]
    return vectors[order[np.isfinite(costs[order])]]
