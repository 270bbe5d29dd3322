"""Simulated annealing that keeps a record of its progress."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

Array = NDArray[np.float64]

_VISIT = 2.62
_GRADIENT = ("L-BFGS-B", {"maxfun": 400})
_SIMPLEX = ("Nelder-Mead", {"adaptive": True, "maxfev": 600})
_ON_BOUND = 1e-3


@dataclass(frozen=True)
class Annealed:
    """`tried` is the loss of every point in turn, and `on_bound` has a flag for each variable."""

    best: Array
    loss: float
    tried: Array
    on_bound: NDArray[np.bool_]


def anneal(
    loss: Callable[[Array], float],
    bounds: Sequence[tuple[float, float]],
    start: Sequence[float],
    *,
    temperature: float,
    reanneal: int,
    iterations: int,
    seed: int,
) -> Annealed:
    """Minimise within the bounds, going back to the first temperature every `reanneal` steps."""
    tried: list[float] = []

    def recorded(point: Array) -> float:
        tried.append(loss(point))
        return tried[-1]

    # SciPy reanneals at a temperature and not after a count, so this is its schedule at that step.
    cooled = (2 ** (_VISIT - 1) - 1) / ((reanneal + 1.5) ** (_VISIT - 1) - 1)
    found = scipy.optimize.dual_annealing(
        recorded,
        bounds,
        x0=np.asarray(start, dtype=float),
        maxiter=iterations,
        initial_temp=temperature,
        restart_temp_ratio=cooled,
        visit=_VISIT,
        no_local_search=True,
        rng=seed,
    )
    # The gradient finds a smooth optimum on a bound; the simplex gets past the kinks of an
    # absolute error. Once at the end, they cost half of what SciPy's search at every gain does.
    for method, options in (_GRADIENT, _SIMPLEX, _GRADIENT):
        found = scipy.optimize.minimize(
            recorded, found.x, method=method, bounds=bounds, options=options
        )
    low, high = np.transpose(bounds)
    on_bound = np.minimum(found.x - low, high - found.x) <= _ON_BOUND * (high - low)
    return Annealed(found.x, float(found.fun), np.array(tried), on_bound)
