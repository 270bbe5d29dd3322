"""Sobol indices: the shares of an outcome's variance due to each factor, alone and with others."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from quaranta.errors import InputError
from quaranta.models.batch import Array
from quaranta.models.model import Model
from quaranta.scenarios.sensitivity.factors import Ranges, is_day, run_design
from quaranta.scenarios.sensitivity.outcomes import Outcome

COLUMNS = ["factor", "first", "first_low", "first_high", "total", "total_low", "total_high"]
_RESAMPLES = 200


class NoIndices(InputError):
    """The outcome has no variance to share out, or is undefined in some runs."""


@dataclass(frozen=True)
class Sobol:
    """`indices` is as `sobol_indices` gives it; the rest count runs."""

    indices: pd.DataFrame
    runs: int
    negative: int
    uncontrolled: int


def sobol(
    model: Model, ranges: Ranges, outcome: Outcome, samples: int = 4096, seed: int = 0
) -> Sobol:
    """Indices of a model's outcome. A run never controlled counts as controlled once it ends."""
    counts = []

    def respond(design: Mapping[str, Array]) -> Array:
        runs = run_design(model, design, outcome)
        late = np.isnan(runs.outcomes) & (outcome.kind == "control_day")
        counts.extend([len(late), int(runs.negative.sum()), int(late.sum())])
        return np.where(late, model.days + 2, runs.outcomes)

    return Sobol(sobol_indices(respond, ranges, samples, seed), *counts)


def sobol_indices(
    function: Callable[[Mapping[str, Array]], Array],
    ranges: Ranges,
    samples: int = 4096,
    seed: int = 0,
) -> pd.DataFrame:
    """The first-order and the total index of each factor, with 95% intervals, as `COLUMNS`.

    Factors are independent and uniform. `function` is called once, with a column for each factor,
    on Saltelli's design of samples × (factors + 2) rows; `samples` is rounded up to a power of two.
    """
    random = np.random.default_rng(seed)
    power = max(samples - 1, 1).bit_length()
    results = function(_design(ranges, power, random)).reshape(len(ranges) + 2, 2**power)
    if undefined := np.count_nonzero(~np.isfinite(results)):
        raise NoIndices(f"{undefined:,} of {results.size:,} runs have no finite outcome")
    if np.ptp(results[:2]) <= 1e-12 * np.abs(results).max():
        raise NoIndices("the outcome does not vary over these ranges")
    estimate = _estimate(results)
    # SciPy's own bootstrap adds a jackknife, whose time and memory grow with the samples squared.
    draws = (random.integers(2**power, size=2**power) for _ in range(_RESAMPLES))
    resampled = [_estimate(results[:, draw]) for draw in draws]
    low, high = np.quantile(resampled, [0.025, 0.975], axis=0)
    columns = [list(ranges), *(part[order] for order in (0, 1) for part in (estimate, low, high))]
    return pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


def _design(ranges: Ranges, power: int, random: np.random.Generator) -> dict[str, Array]:
    """The samples A and B, then for each factor A with that factor's column from B."""
    count = len(ranges)
    unit = stats.qmc.Sobol(2 * count, rng=random).random_base2(power).T
    design = {}
    for index, (factor, (low, high)) in enumerate(ranges.items()):
        a, b = unit[index], unit[count + index]
        shares = np.concatenate([a, b, *(b if other == index else a for other in range(count))])
        if is_day(factor):
            design[factor] = np.floor(low + shares * (high - low + 1))
        else:
            design[factor] = low + shares * (high - low)
    return design


def _estimate(results: Array) -> Array:
    # SciPy fails on a single factor, so it is given one more, which has no effect.
    outputs = np.vstack([results, results[:1]])[:, None]
    parts = {"f_A": outputs[0], "f_B": outputs[1], "f_AB": outputs[2:]}
    found = stats.sobol_indices(func=parts, n=results.shape[1])
    return np.array([found.first_order[:-1], found.total_order[:-1]])
