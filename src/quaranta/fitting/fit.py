"""Fits a model to a region's counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.fitting.estimation import Estimate, estimate
from quaranta.fitting.objective import Problem
from quaranta.fitting.observations import Observations, observations
from quaranta.fitting.preparation import (
    INEXHAUSTIBLE,
    POPULATION,
    require_fittable,
    unknowns,
    with_measures,
)
from quaranta.fitting.settings import DEFAULT_DRAWS, DEFAULT_MODEL
from quaranta.fitting.uncertainty import posterior
from quaranta.models.batch import Array
from quaranta.models.loading import load_model
from quaranta.models.model import Model
from quaranta.models.reproduction import reproduction_number


@dataclass(frozen=True)
class Fit:
    """A fitted model. In arrays of runs, run 0 is the best fit and the others are the draws."""

    problem: Problem
    estimate: Estimate
    draws: int
    measures: Mapping[str, date]
    notes: tuple[str, ...]

    @property
    def model(self) -> Model:
        return self.problem.unknowns.model

    @property
    def data(self) -> Observations:
        return self.problem.data

    @property
    def spread(self) -> Array:
        """The standard deviation of each unknown."""
        return self._posterior[0]

    @cached_property
    def vectors(self) -> Array:
        """[run, unknown]."""
        best = self.estimate.vector[None]
        return np.concatenate([best, self._posterior[1]]) if self.draws else best

    @cached_property
    def totals(self) -> dict[str, Array]:
        """[run, day]: the cumulative counts that both the model and the data have."""
        return self.problem.unknowns.run(self.vectors)

    @cached_property
    def rt(self) -> Array:
        """[run, day], by the day of infection."""
        tables = self.problem.unknowns.tables(self.vectors)
        return reproduction_number(
            self.model, self.problem.unknowns.states(self.vectors, tables), tables
        )

    def day_of(self, when: date) -> int:
        return (when - self.data.dates[0].date()).days

    def carried_forward(self, days: int = 0) -> pd.DataFrame:
        """`date` and the best fit's cumulative counts, with its last rates held for `days` more."""
        totals = self.problem.unknowns.extended(days).run(self.estimate.vector[None])
        dates = pd.date_range(self.data.dates[0], periods=len(self.data.dates) + days)
        return pd.DataFrame({"date": dates, **{name: runs[0] for name, runs in totals.items()}})

    @cached_property
    def _posterior(self) -> tuple[Array, Array]:
        return posterior(self.problem, self.estimate, self.draws)


def fit(
    counts: pd.DataFrame,
    model: Model | None = None,
    *,
    population: float | None = None,
    start: date | None = None,
    end: date | None = None,
    measures: Mapping[str, date] | None = None,
    draws: int = DEFAULT_DRAWS,
) -> Fit:
    """Fit `date`, `confirmed` and, where known, `recovered` and `dead`, all cumulative.

    With `draws=0` it is a point fit. Too little data is an `InputError`.
    """
    model = model or load_model(DEFAULT_MODEL)
    require_fittable(model)
    data = observations(counts, model.observed, start, end)
    model, notes = _populated(model, population, data.counts["confirmed"].reported[-1])
    model = model.shifted(dict.fromkeys(model.measures, -data.empty_days))
    first, last = data.dates[0].date(), data.dates[-1].date()
    days = {}
    for name, when in (measures or {}).items():
        if first < when <= last or name in model.measures:
            days[name] = (when - first).days
        else:
            notes.append(f"{name} ({when}) is left out: the fit runs from {first} to {last}")
    model = with_measures(model, days)
    dated = {
        name: (data.dates[0] + pd.Timedelta(days=measure.day)).date()
        for name, measure in model.measures.items()
        if 0 < measure.day < len(data.dates) and measure.values
    }
    problem = Problem.whole(unknowns(model, data), data)
    return Fit(problem, estimate(problem), draws, dated, (*data.notes, *notes))


def _populated(model: Model, population: float | None, cases: float) -> tuple[Model, list[str]]:
    if population and population < cases:
        raise InputError(f"the population, {population:,.0f}, is less than the {cases:,.0f} cases")
    if POPULATION not in model.parameters:
        unused = f"the model has no parameter {POPULATION}, so the population is not used"
        return model, [unused] if population else []
    if population:
        return model.with_values({POPULATION: population}), []
    own = float(np.max(model.parameters[POPULATION].value))
    if model.name != DEFAULT_MODEL and own > cases:
        return model, [f"no population is known, so the model's own, {own:,.0f}, is used"]
    note = "no population is known, so susceptibles are assumed not to run out"
    return model.with_values({POPULATION: INEXHAUSTIBLE}), [note]
