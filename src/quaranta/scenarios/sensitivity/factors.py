"""What an analysis can vary in a model, and many runs with those things varied.

A factor is named as a parameter (`w`), a compartment's start (`I`), what a measure sets (`aid.w`),
or a measure's day (`aid.day`).
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quaranta.errors import InputError, suggestion
from quaranta.models.batch import Array, Symbols, initial_states, run_batch
from quaranta.models.model import Model
from quaranta.scenarios.sensitivity.capping import capped, overdrawn
from quaranta.scenarios.sensitivity.outcomes import Outcome

log = logging.getLogger(__name__)

Ranges = Mapping[str, tuple[float, float]]

_DAY = ".day"
_CHUNK_VALUES = 1_500_000
_PROBES = 32
_STEP_TOLERANCE = 1e-4
_MOST_STEPS = 256


@dataclass(frozen=True)
class Runs:
    """Each run's outcome, and whether the model as written goes below zero in it.

    The outcome of such a run in Euler steps is that of the `capped` model.
    """

    outcomes: Array
    negative: np.ndarray


def is_day(factor: str) -> bool:
    return factor.endswith(_DAY)


def factor_values(model: Model) -> dict[str, float]:
    """Every factor of a model, with its present value. A daily series is none."""
    values = {n: p.value for n, p in model.parameters.items() if not isinstance(p.value, tuple)}
    start = initial_states(model, model.table(0)[None])[0]
    values |= dict(zip(model.compartments, start.tolist(), strict=False))
    for name, measure in model.measures.items():
        values[name + _DAY] = measure.day
        values |= {f"{name}.{parameter}": value for parameter, value in measure.values.items()}
    return values


def factor_value(model: Model, factor: str) -> float:
    values = factor_values(model)
    if factor in model.parameters and factor not in values:
        raise InputError(f"{factor} is a daily series, so it cannot be a factor", model.name)
    if factor not in values:
        raise InputError(f"unknown factor {factor!r}{suggestion(factor, values)}", model.name)
    return values[factor]


def varied(model: Model, values: Mapping[str, float]) -> Model:
    """The model with factors at these values. A day is the day itself, and not a shift."""
    shifts = {
        factor.removesuffix(_DAY): value - factor_value(model, factor)
        for factor, value in values.items()
        if is_day(factor)
    }
    return model.with_values({f: v for f, v in values.items() if not is_day(f)}).shifted(shifts)


def run_design(model: Model, design: Mapping[str, Array], outcome: Outcome) -> Runs:
    """One run for each row of a design, which has a column of values for each factor.

    The runs go in chunks, so memory does not grow with their number.
    """
    for factor in design:
        factor_value(model, factor)
    columns = {factor: np.asarray(values, dtype=float) for factor, values in design.items()}
    count = len(next(iter(columns.values())))
    plain = model.without(*model.measures).table(model.days)
    chunk = max(1, _CHUNK_VALUES // (plain.size + len(plain) * len(model.states)))
    steps, with_cap = _steps_needed(model, columns, plain), capped(model)
    outcomes, negative = np.empty(count), np.empty(count, dtype=bool)
    for first in range(0, count, chunk):
        rows = slice(first, first + chunk)
        part = {factor: values[rows] for factor, values in columns.items()}
        tables = _tables(model, part, plain)
        start = _start(model, part, tables)
        states = run_batch(model, tables, start, steps)
        negative[rows] = again = overdrawn(states)
        if model.solver.method == "euler" and again.any():
            states[again] = run_batch(with_cap, tables[again], start[again])
        outcomes[rows] = outcome.of_batch(model, states, tables)
    return Runs(outcomes, negative)


def _tables(model: Model, design: Mapping[str, Array], plain: Array) -> Array:
    """[run, day, parameter]. `plain` is the model's table without its measures.

    Only the days on which something changes are worked out; the rest are copies of them.
    """
    count = len(next(iter(design.values())))
    starts = [design.get(name + _DAY, measure.day) for name, measure in model.measures.items()]
    changes = [0, *np.flatnonzero(np.diff(plain, axis=0).any(axis=1)) + 1, *starts]
    days = np.sort(np.column_stack([np.broadcast_to(day, count) for day in changes]), axis=1)
    days = np.ceil(days).clip(0, len(plain)).astype(int)
    rows = plain[days.clip(max=len(plain) - 1)]
    given = {factor: values[:, None] for factor, values in design.items()}
    for parameter in given.keys() & model.parameters.keys():
        rows[:, :, model.column(parameter)] = given[parameter]
    for name, measure in model.measures.items():
        in_force = days >= given.get(name + _DAY, measure.day)
        for parameter, own in measure.values.items():
            value = given.get(f"{name}.{parameter}", own)
            np.copyto(rows[:, :, model.column(parameter)], value, where=in_force)
    lengths = np.diff(days, axis=1, append=len(plain)).ravel()
    tables = np.repeat(rows.reshape(len(lengths), plain.shape[1]), lengths, axis=0)
    return tables.reshape(count, *plain.shape)


def _start(model: Model, design: Mapping[str, Array], tables: Array) -> Array:
    symbols = Symbols(model, None, tables[:, 0], 0.0)
    symbols.update({name: design[name] for name in model.compartments if name in design})
    names = (*model.compartments, *model.tallied)
    return np.column_stack([np.broadcast_to(symbols[name], len(tables)) for name in names])


def _steps_needed(model: Model, design: Mapping[str, Array], plain: Array) -> int:
    """The fewest RK4 steps a day that are exact enough for some runs, the extreme ones too."""
    if model.solver.method != "rk4":
        return model.solver.steps_per_day
    extremes = [pick(values) for values in design.values() for pick in (np.argmin, np.argmax)]
    last = len(next(iter(design.values()))) - 1
    rows = np.unique([*np.linspace(0, last, _PROBES, dtype=int), *extremes])
    probes = {factor: values[rows] for factor, values in design.items()}
    tables = _tables(model, probes, plain)
    start = _start(model, probes, tables)
    steps, coarse = 1, run_batch(model, tables, start, 1)
    while steps < _MOST_STEPS:
        fine = run_batch(model, tables, start, 2 * steps)
        with np.errstate(all="ignore"):
            size = np.abs(fine).max(axis=1, keepdims=True)
            if (np.abs(fine - coarse) <= _STEP_TOLERANCE * size).all():
                return steps
        steps, coarse = 2 * steps, fine
    log.warning("warning: %s: some runs are still inexact at %d steps a day", model.name, steps)
    return steps
