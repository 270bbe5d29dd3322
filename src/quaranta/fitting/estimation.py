"""Finds the best unknowns: a rough fit, then rounds that also learn the noise and the drift."""

from dataclasses import astuple, dataclass, replace

import numpy as np

from quaranta.errors import InputError
from quaranta.fitting.likelihood import LogSquares, NegativeBinomial
from quaranta.fitting.objective import Objective, Problem, expected
from quaranta.fitting.preparation import transmission
from quaranta.fitting.prior import Prior
from quaranta.models.batch import Array

_ROUNDS = 3
_CANDIDATES = 512
_STARTS = 4
_LEVELS = 128
_MISFIT_STREAKS = 0.3
_OUTCOMES = ("recovered", "dead")


@dataclass(frozen=True)
class Estimate:
    vector: Array
    noise: NegativeBinomial
    prior: Prior
    converged: bool


def estimate(problem: Problem) -> Estimate:
    vector, prior = problem.unknowns.guess, Prior.of(problem.unknowns)
    noises, converged = [], True
    for part in _parts(problem):
        rough = Objective(part, LogSquares.of(part.daily, part.weight), prior, _OUTCOMES)
        minima = (rough.minimum(start, 2, 60) for start in _starts(rough, vector))
        best = min(minima, key=lambda minimum: minimum.cost)
        for later in reversed(range(_ROUNDS)):
            daily = expected(best.totals)
            noise = NegativeBinomial.around(daily, part.daily, part.weight)
            streaks = noise.streaks(daily)
            prior = prior.learnt(best.vector, part.free, best.information)
            noise = noise.discounted(streaks)
            objective = Objective(part, noise, prior, _anchored(part, streaks, last=not later))
            best = objective.minimum(best.vector, *((1, 8) if later else (0.1, 60)))
        vector, converged = best.vector, converged and best.converged
        noises.append(astuple(noise))
    joined = NegativeBinomial(*map(np.concatenate, zip(*noises, strict=True)))
    return Estimate(vector, joined, prior, converged)


def _anchored(problem: Problem, streaks: Array, last: bool) -> tuple[str, ...]:
    """The counts whose running totals are held near the reported ones.

    While the drift is learnt, anchors would pass off noise in the cases as turns in Rt. And
    constant rates that explain the daily counts would only be biased by them.
    """
    if any(term.knots for term in problem.unknowns.terms):
        return problem.names if last else _OUTCOMES
    return problem.names if last and streaks.max() > _MISFIT_STREAKS else ()


def _parts(problem: Problem) -> list[Problem]:
    """Where the model allows, transmission is fitted to the cases alone, and then the rest.

    Recoveries and deaths come in lumps, which a joint fit would explain by waves of infection.
    """
    unknowns, infecting = problem.unknowns, transmission(problem.unknowns.model)
    rates = [term for term in unknowns.terms if term.moves_cases and term.kind != "seed"]
    separable = all(term.knots and term.name in infecting for term in rates)
    first = unknowns.where(lambda term: term.moves_cases)
    rest = np.setdiff1d(problem.free, first)
    if not separable or not len(first) or not len(rest) or len(problem.names) == 1:
        return [problem]
    return [
        replace(problem, names=problem.names[:1], free=first),
        replace(problem, names=problem.names[1:], free=rest),
    ]


def _starts(rough: Objective, vector: Array) -> Array:
    """A varying rate starts where the outbreak neither grows nor fades, and bends from there.

    Constant rates can have several minima, so they start from the best of many random values.
    """
    problem, unknowns = rough.problem, rough.problem.unknowns
    if not problem.cases.any():
        return vector[None]
    infecting = transmission(unknowns.model)
    varying = unknowns.where(lambda term: term.kind == "varying" and term.name in infecting)
    vectors = np.repeat(vector[None], _LEVELS if len(varying) else _CANDIDATES, axis=0)
    if len(varying):
        low, high = unknowns.bounds[:, varying]
        vectors[:, varying] = np.linspace(low, high, _LEVELS)
    else:
        drawn = unknowns.where(lambda term: term.kind in ("constant", "seed"))
        spread = np.outer(np.linspace(0, 0.4, _CANDIDATES), np.ptp(unknowns.bounds[:, drawn], 0))
        vectors[:, drawn] += spread * np.random.default_rng(0).normal(size=spread.shape)
        vectors = np.clip(vectors, *unknowns.bounds)
    totals = problem.totals(vectors)
    costs = rough.cost(vectors, totals)
    sound = np.isfinite(costs)
    if not sound.any():
        cause = "the model diverges for every value tried: narrow `fit`, or raise `steps_per_day`"
        raise InputError(cause, unknowns.model.name)
    if len(varying):
        return vectors[sound][[np.log(expected(totals[sound, 0])).std(axis=1).argmin()]]
    return vectors[sound][np.argsort(costs[sound], kind="stable")[:_STARTS]]
