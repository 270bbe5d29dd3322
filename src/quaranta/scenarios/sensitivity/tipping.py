"""Where a small change in one factor takes an outcome over a threshold, or makes it jump."""

from dataclasses import dataclass

import numpy as np

from quaranta.models.batch import Array
from quaranta.models.model import Model
from quaranta.scenarios.sensitivity.factors import is_day, run_design
from quaranta.scenarios.sensitivity.outcomes import Outcome
from quaranta.scenarios.sensitivity.sweeps import spaced

_SCAN_POINTS = 101
_REFINING_POINTS = 11
_REFINEMENTS = 5
_LEAST_JUMP = 1.5
_TIMES_USUAL_STEP = 5


@dataclass(frozen=True)
class Tipping:
    """Two neighbouring values of a factor, and the outcome at each.

    `safe` has the lower outcome. Days are one day apart; other values 1e-7 of the range searched
    for a threshold, and a hundredth of it for a jump.
    """

    factor: str
    safe: float
    unsafe: float
    outcome_safe: float
    outcome_unsafe: float


def tipping_points(
    model: Model, factor: str, low: float, high: float, outcome: Outcome, threshold: float
) -> list[Tipping]:
    """Every place in a range where the outcome stops being under the threshold, or starts to be.

    A run that diverges, or is never controlled, is not under it.
    """

    def crossings(low: float, high: float, points: int, depth: int) -> list[Tipping]:
        values, results = _scan(model, factor, low, high, points, outcome)
        under = results < threshold
        found = []
        for i in np.flatnonzero(under[:-1] != under[1:]):
            left, right = values[i : i + 2]
            narrow = right - left <= 1 if is_day(factor) else depth == _REFINEMENTS
            closer = [] if narrow else crossings(left, right, _REFINING_POINTS, depth + 1)
            found += closer[:1] or [_between(factor, values, results, int(i), bool(under[i]))]
        return found

    return crossings(low, high, _SCAN_POINTS, 0)


def sharpest_jump(
    model: Model, factor: str, low: float, high: float, outcome: Outcome
) -> Tipping | None:
    """With no threshold in mind: the step of a scan that multiplies the outcome the most.

    None unless that is by half or more, and far steeper than the scan's median step, which keeps
    steady exponential growth from counting as a jump.
    """
    values, results = _scan(model, factor, low, high, _SCAN_POINTS, outcome)
    steps = np.diff(np.log(np.where(results > 0, results, np.nan)))
    if np.isnan(steps).all():
        return None
    i = int(np.nanargmax(np.abs(steps)))
    if abs(steps[i]) < max(np.log(_LEAST_JUMP), _TIMES_USUAL_STEP * np.nanmedian(np.abs(steps))):
        return None
    return _between(factor, values, results, i, bool(steps[i] > 0))


def _scan(
    model: Model, factor: str, low: float, high: float, points: int, outcome: Outcome
) -> tuple[Array, Array]:
    values = spaced(factor, low, high, points)
    return values, run_design(model, {factor: values}, outcome).outcomes


def _between(factor: str, values: Array, results: Array, i: int, rising: bool) -> Tipping:
    pair = [i, i + 1] if rising else [i + 1, i]
    return Tipping(factor, *values[pair].tolist(), *results[pair].tolist())
