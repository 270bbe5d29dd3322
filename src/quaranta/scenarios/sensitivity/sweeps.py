"""One factor at a time, and two at a time on a grid."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quaranta.models.batch import Array
from quaranta.models.model import Model
from quaranta.models.simulation import Trajectory, simulate
from quaranta.scenarios.sensitivity.factors import Ranges, factor_value, is_day, run_design, varied
from quaranta.scenarios.sensitivity.outcomes import Outcome, summarise


@dataclass(frozen=True)
class Sweep:
    factor: str
    values: tuple[float, ...]
    trajectories: tuple[Trajectory, ...]

    def table(self, outcomes: Sequence[Outcome]) -> pd.DataFrame:
        """`value`, a column for each outcome, and the compartments that went `negative`."""
        return pd.DataFrame(
            {"value": value, **summarise(run, outcomes), "negative": " ".join(run.negative())}
            for value, run in zip(self.values, self.trajectories, strict=True)
        )


def sweep(model: Model, factor: str, values: Iterable[float]) -> Sweep:
    """Whole trajectories, with one factor (`w`, `aid.w`, `aid.day`) at each of the values."""
    values = tuple(values)
    runs = (simulate(varied(model, {factor: value}), warn=False) for value in values)
    return Sweep(factor, values, tuple(runs))


def spaced(factor: str, low: float, high: float, points: int) -> Array:
    """Even steps over a range. Days are whole, so there may be fewer of them."""
    values = np.linspace(low, high, points)
    return np.unique(values.round()) if is_day(factor) else values


def one_at_a_time(model: Model, ranges: Ranges, outcome: Outcome, points: int = 21) -> pd.DataFrame:
    """`factor, value, outcome, negative`: each factor over its range, the others as they are."""
    parts = []
    for factor, (low, high) in ranges.items():
        values = spaced(factor, low, high, points)
        runs = run_design(model, {factor: values}, outcome)
        columns = {"value": values, "outcome": runs.outcomes, "negative": runs.negative}
        parts.append(pd.DataFrame({"factor": factor, **columns}))
    return pd.concat(parts, ignore_index=True)


def tornado(model: Model, sweeps: pd.DataFrame) -> pd.DataFrame:
    """The ends of each of `one_at_a_time`'s sweeps, the widest swing first.

    The swing is from the least outcome to the greatest, which need not lie at the ends.
    """
    rows = pd.DataFrame(
        {
            "factor": factor,
            "base": factor_value(model, str(factor)),
            "low": runs["value"].iloc[0],
            "high": runs["value"].iloc[-1],
            "at_low": runs["outcome"].iloc[0],
            "at_high": runs["outcome"].iloc[-1],
            "swing": runs["outcome"].max() - runs["outcome"].min(),
        }
        for factor, runs in sweeps.groupby("factor", sort=False)
    )
    return rows.sort_values("swing", ascending=False, kind="stable", ignore_index=True)


def grid(model: Model, ranges: Ranges, outcome: Outcome, points: int = 41) -> pd.DataFrame:
    """`x, y, outcome, negative` for every pair of values of two factors."""
    across, up = ranges
    axes = (spaced(factor, *ranges[factor], points) for factor in (across, up))
    x, y = (values.ravel() for values in np.meshgrid(*axes))
    runs = run_design(model, {across: x, up: y}, outcome)
    return pd.DataFrame({"x": x, "y": y, "outcome": runs.outcomes, "negative": runs.negative})
