"""Runs a fitted model as if its measures had been different."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeVar

import numpy as np

from quaranta.errors import InputError, suggestion
from quaranta.fitting.fit import Fit
from quaranta.fitting.unknowns import Unknowns
from quaranta.models.batch import Array
from quaranta.scenarios.settings import Scenario

Value = TypeVar("Value")

_NEVER = 10**6
_WEEK = 7
_MOST_LEAD = 5
# The fit's own draws understate the error in an effect's size by about this much, in simulations.
_EFFECT_DOUBT = 0.1


@dataclass(frozen=True)
class Change:
    """To one measure. `lift` is a day of the fit."""

    shift: int = 0
    scale: float = 1.0
    lift: int | None = None

    def strength(self, days: int) -> Array:
        lift = _NEVER if self.lift is None else self.lift
        return np.where(np.arange(days + 1) < lift, self.scale, 0.0)


def changes_of(scenario: Scenario, fit: Fit) -> dict[str, Change]:
    def by_measure(given: Value | dict[str, Value] | None) -> dict[str, Value]:
        if not isinstance(given, dict):
            return {} if given is None else dict.fromkeys(fit.measures, given)
        for name in given.keys() - fit.measures.keys():
            raise InputError(f"there is no measure {name!r}{suggestion(name, fit.measures)}")
        return given

    shifts: dict[str, int] = by_measure(scenario.shift)
    lifts: dict[str, date] = by_measure(scenario.lift)
    scales: dict[str, float] = by_measure(scenario.scale)
    dropped = fit.measures if scenario.drop is True else scenario.drop or ()
    zeros: dict[str, float] = by_measure(dict.fromkeys(dropped, 0.0))
    return {
        name: Change(
            shifts.get(name, 0),
            (scales | zeros).get(name, 1.0),
            fit.day_of(lifts[name]) if name in lifts else None,
        )
        for name in fit.measures
    }


def counterfactual(
    fit: Fit, changes: Mapping[str, Change], days: int, effect_days: int
) -> dict[str, Array]:
    """[run, day]: cumulative counts to day `days`, for the best fit and each of its draws."""
    unknowns = replace(fit.problem.unknowns, days=max(days, fit.problem.unknowns.days))
    tables = _staged(unknowns, fit.vectors, changes)
    for term, _ in unknowns:
        if term.knots:
            column = tables[:, :, fit.model.column(term.name)]
            padded = column + term.pad
            dates = {n: m.day for n, m in fit.model.measures.items() if term.name in m.values}
            column += padded * np.expm1(_log_change(np.log(padded), dates, changes, effect_days))
    tables = tables[:, : days + 1]
    return unknowns.totals(unknowns.states(fit.vectors, tables), tables)


def _log_change(
    path: Array, dates: Mapping[str, int], changes: Mapping[str, Change], effect_days: int
) -> Array:
    """What the changes add to the logarithm of a varying rate.

    A measure's effect is how the rate moved from its level of the week before, for `effect_days`
    or until the next measure. That course is moved or scaled; all else keeps its date and size.
    """
    days = np.arange(path.shape[1])
    total = np.zeros_like(path)
    doubt = np.random.default_rng(1).normal(0, _EFFECT_DOUBT, (len(path), 1))
    doubt[0] = 0
    for name in (name for name in changes if name in dates):
        change, day = changes[name], dates[name]
        end = min(day + effect_days, len(days), *(d for d in dates.values() if d > day)) - 1
        before = _level_before(path[:, max([0, *(d for d in dates.values() if d < day)]) : day])
        # A rate that rises after a restriction, and then falls, is testing that catches up.
        after = path[:, day : min(day + _WEEK, end + 1)].mean(axis=1, keepdims=True)
        before = np.where(path[0, end] < before[0], np.maximum(before, after), before)
        before += doubt * (before - path[:, [end]])
        real, moved = (
            (path[:, np.clip(days - shift, day, end)] - before) * (days - shift >= day)
            for shift in (0, change.shift)
        )
        # What has already worn off, or been eased, cannot be lifted again.
        left = np.clip(path - before, np.minimum(moved, 0), np.maximum(moved, 0))
        in_force = np.where(days > end, left, moved)
        # Measures of one date cannot be told apart, so each has an equal share.
        together = list(dates.values()).count(day)
        total += (moved - real + (change.strength(days[-1]) - 1) * in_force) / together
    return total


def _level_before(path: Array) -> Array:
    """[run, 1]: the mean over a week, since reports are too blurred to tell one day's rate.

    If cases are reported sooner than the model assumes, a measure's effect shows before its date.
    So from draw to draw the week ends up to some days earlier.
    """
    end = np.maximum(path.shape[1] - np.arange(len(path)) % (_MOST_LEAD + 1), _WEEK)[:, None]
    days = np.arange(path.shape[1])
    week = (end - _WEEK <= days) & (days < end)
    return np.log(np.exp(path).mean(axis=1, keepdims=True, where=week))


def _staged(unknowns: Unknowns, vectors: Array, changes: Mapping[str, Change]) -> Array:
    """The tables with the changes made to each parameter that is constant between measures."""
    model = unknowns.model
    varying = {term.name for term in unknowns.terms if term.knots}
    staged = {n: c for n, c in changes.items() if model.measures[n].values.keys() - varying}
    weakened = [name for name, c in staged.items() if c.scale != 1 or c.lift is not None]
    if not weakened:
        shifts = {name: change.shift for name, change in staged.items()}
        return replace(unknowns, model=model.shifted(shifts)).tables(vectors)
    name = weakened[0]
    without = _staged(unknowns, vectors, staged | {name: Change(_NEVER)})
    strength = staged[name].strength(unknowns.days)[:, None]
    if not strength.any():
        return without
    full = _staged(unknowns, vectors, staged | {name: Change(staged[name].shift)})
    with np.errstate(all="ignore"):
        geometric = without * (full / without) ** strength
    linear = np.maximum(
        without + strength * (full - without), np.minimum(full, without).clip(max=0)
    )
    return np.where((full > 0) & (without > 0), geometric, linear)
