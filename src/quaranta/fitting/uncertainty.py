"""Draws of the unknowns from their posterior, by Laplace's approximation."""

import numpy as np

from quaranta.fitting.estimation import Estimate
from quaranta.fitting.objective import Problem, expected, log_slopes
from quaranta.models.batch import Array

_CORRECTIONS = 10


def posterior(problem: Problem, found: Estimate, draws: int) -> tuple[Array, Array]:
    """Each unknown's standard deviation, and [draw, unknown].

    The anchors repeat the data, so they play no part here. An assumed value is drawn from its
    plausible range whatever the data say, and the estimates follow it.
    """
    unknowns = problem.unknowns
    free = problem.free
    assumed = unknowns.where(lambda term: term.kind == "assumed")
    totals, slopes = problem.slopes(found.vector, np.arange(len(found.vector)))
    root = np.sqrt(found.noise.slope(expected(totals))[1].ravel())
    scaled = log_slopes(totals, slopes) * root
    precision = scaled @ scaled.T + found.prior.precision
    values, axes = np.linalg.eigh(precision[np.ix_(free, free)])
    values = np.maximum(values, 1e-14 * values[-1])
    covariance = (axes / values) @ axes.T
    spread = np.diag(found.prior.precision) ** -0.5
    spread[free] = np.sqrt(np.diag(covariance))
    if not draws:
        return spread, np.empty((0, len(spread)))

    # Mirrored pairs centre the draws, and the symmetric root does not depend on the axes' signs.
    normal = np.random.default_rng(0).normal(size=((draws + 1) // 2, len(spread)))
    normal = np.stack([normal, -normal], axis=1).reshape(-1, len(spread))[:draws]
    moves = np.empty_like(normal)
    moves[:, assumed] = np.clip(
        normal[:, assumed] * spread[assumed], *(unknowns.bounds - found.vector)[:, assumed]
    )
    moves[:, free] = normal[:, free] @ (axes / np.sqrt(values)) @ axes.T
    moves[:, free] -= moves[:, assumed] @ precision[np.ix_(assumed, free)] @ covariance
    gain = np.zeros_like(scaled)
    gain[free] = covariance @ scaled[free]
    targets = np.log(expected(totals)).ravel() * root + moves @ scaled
    return spread, _corrected(problem, found.vector, found.vector + moves, targets, root, gain)


def _corrected(
    problem: Problem, centre: Array, vectors: Array, targets: Array, root: Array, gain: Array
) -> Array:
    """Steer each draw to the counts that the linear approximation meant it to have.

    Growth compounds, so over months the approximation's small errors would carry a draw far from
    the data. A draw that cannot be steered is drawn in towards the best fit.
    """

    def errors(trials: Array, wanted: Array) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):
            got = np.log(expected(problem.totals(trials))).reshape(len(trials), -1) * root
            return got - wanted, np.nan_to_num(((got - wanted) ** 2).sum(axis=1), nan=np.inf)

    bounds = problem.unknowns.bounds
    vectors = np.clip(vectors, *bounds)
    error, size = errors(vectors, targets)
    at_centre = errors(centre[None], np.zeros(1))[0]
    allowed = 10 + 0.05 * np.count_nonzero(root)
    stride = np.ones(len(vectors))
    for attempt in range(3 * _CORRECTIONS):
        todo = np.flatnonzero(size > (1 if attempt < 3 else allowed))
        if not len(todo):
            break
        trials = np.clip(vectors[todo] - stride[todo, None] * (error[todo] @ gain.T), *bounds)
        stuck = (stride[todo] < 0.2) | (attempt >= _CORRECTIONS and attempt % 2 == 0)
        trials[stuck] = centre + 0.7 * (vectors[todo[stuck]] - centre)
        targets[todo[stuck]] = at_centre + 0.7 * (targets[todo[stuck]] - at_centre)
        new_error, new_size = errors(trials, targets[todo])
        taken = stuck | (new_size < size[todo])
        stride[todo] = np.where(stuck | (new_size < 0.9 * size[todo]), 1, stride[todo] / 2.5)
        vectors[todo[taken]], error[todo[taken]] = trials[taken], new_error[taken]
        size[todo[taken]] = new_size[taken]
    return vectors[np.isfinite(size)]
