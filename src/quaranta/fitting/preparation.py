"""Suits a model to a region: its population, its measures, its first day, and what to estimate."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from quaranta.errors import InputError
from quaranta.fitting.observations import Observations
from quaranta.fitting.unknowns import Term, Unknowns
from quaranta.models.batch import observe, run_batch
from quaranta.models.model import Measure, Model

POPULATION = "N"
INEXHAUSTIBLE = 1e11
_SMALLEST_SEED = 1e-4


def require_fittable(model: Model) -> None:
    if "confirmed" not in model.observed:
        cause = "a fit needs `observed: {confirmed: ...}`, to say what the reported cases are"
        raise InputError(cause, model.name)
    if not any(parameter.fit for parameter in model.parameters.values()):
        cause = "nothing to fit: give `fit: [lowest, highest]` to the parameters to estimate"
        raise InputError(cause, model.name)


def transmission(model: Model) -> list[str]:
    """The fitted parameters of new infections, and of those the varying ones if there are any."""
    infections = [
        flow.rate.names
        for flow in model.flows
        if flow.target in model.infected and flow.source not in model.infected
    ]
    read = _expanded(model, set().union(*infections or [model.flows[0].rate.names]))
    names = [name for name, parameter in model.parameters.items() if parameter.fit and name in read]
    return [name for name in names if model.parameters[name].varies] or names


def with_measures(model: Model, days: Mapping[str, int]) -> Model:
    """Date the model's own measures, and let each other one change transmission."""
    own = {
        name: day - model.measures[name].day for name, day in days.items() if name in model.measures
    }
    model = model.shifted(own)
    added = sorted(days.keys() - own.keys(), key=lambda name: (days[name], name))
    if not added:
        return model
    measures = dict(model.measures)
    for name in added:
        before = model.table(days[name])[-1]
        values = {rate: before[model.column(rate)] for rate in transmission(model)}
        measures[name] = Measure(days[name], values)
    return replace(model, measures=dict(sorted(measures.items(), key=lambda item: item[1].day)))


def unknowns(model: Model, data: Observations) -> Unknowns:
    """A parameter that moves none of the fitted counts keeps the model's value."""
    days = len(data.dates) - 1
    first = {name: float(count.cumulative[0]) for name, count in data.counts.items()}
    fitted = {name for name, parameter in model.parameters.items() if parameter.fit}
    unset = [
        name
        for name in model.compartments
        if not _expanded(model, model.initial[name].names) & fitted
    ]
    reported = {
        model.observed[name].text: total
        for name, total in first.items()
        if model.observed[name].text in unset and model.observed[name].text not in model.infected
    }
    model = model.with_values(reported)
    seeds = list(_seeds(model, [name for name in unset if name not in reported], data))
    moved = _moved(model.with_values({seed.name: seed.guess[0] for seed in seeds}), days)
    terms = [
        replace(term, moves_cases="confirmed" in moved.get(term.name, ()))
        for term in _parameters(model, days)
        if term.kind == "assumed" or moved[term.name].intersection(data.used)
    ]
    idle = tuple(name for name, counts in moved.items() if not counts)
    return Unknowns(model, days, (*terms, *seeds), first, idle)


def _parameters(model: Model, days: int) -> Iterator[Term]:
    infecting = transmission(model)
    for name, parameter in model.parameters.items():
        value = float(np.mean(parameter.value))
        stages = {key: m for key, m in model.measures.items() if name in m.values}
        if parameter.fit and parameter.varies:
            spacing = _spacing(days, name in infecting)
            knots = _knots(days, spacing, [measure.day for measure in stages.values()])
            yield Term(name, "varying", (value,) * len(knots), parameter.fit, knots)
        elif parameter.fit:
            guess = (value, *(measure.values[name] for measure in stages.values()))
            yield Term(name, "constant", guess, parameter.fit, stages=tuple(stages))
        elif parameter.plausible and not stages:
            yield Term(name, "assumed", (value,), parameter.plausible)


def _spacing(days: int, infecting: bool) -> tuple[float, float]:
    """The least and most days between knots. A long window gets fewer, to keep the fit quick."""
    if infecting:
        return 4, max(float(np.clip(days / 80, 4, 7)), days / 200)
    return 2, max(float(np.clip(days / 35, 7, 18)), days / 80)


def _knots(days: int, spacing: tuple[float, float], measures: Iterable[int]) -> tuple[int, ...]:
    """Closer at first, while the totals are small. A pair around a measure lets the rate jump."""
    jumps = {day - back for day in measures if 0 < day <= days for back in (0, 1)}
    even = [0]
    while (step := float(np.clip(even[-1] / 4, *spacing))) * 1.5 < days - even[-1]:
        even.append(even[-1] + round(step))
    clear = (knot for knot in even if all(abs(knot - jump) > 1 for jump in jumps))
    return tuple(sorted({0, days, *jumps, *clear}))


def _seeds(model: Model, unset: list[str], data: Observations) -> Iterator[Term]:
    """The infected of day 0, and the cases who are confirmed but neither recovered nor dead."""
    confirmed = data.counts["confirmed"]
    daily = max(float(confirmed.daily[:7].mean()), 0.1)
    closed = sum(count.cumulative[0] for name, count in data.counts.items() if name != "confirmed")
    active = max(float(confirmed.cumulative[0] - closed), 1.0)
    counted = _expanded(model, model.observed["confirmed"].names)
    isolated = [name for name in unset if name in counted and name not in model.infected]
    for name in unset:
        if name in model.infected:
            yield Term(name, "seed", (3 * daily,), (_SMALLEST_SEED, 300 * daily + 3 * active))
        elif name in isolated[:1] and counted.isdisjoint(model.infected):
            # The first of these holds most of the open cases, which identifies the rate out of it.
            yield Term(name, "seed", (0.9 * active,), (0.7 * active, active), moves_cases=False)
        elif name in isolated:
            guess = min(active / 2, 5 * daily)
            yield Term(name, "seed", (guess,), (_SMALLEST_SEED, 2 * active), moves_cases=False)


def _moved(model: Model, days: int) -> dict[str, set[str]]:
    """The counts that each fitted parameter changes."""
    bounds = {name: p.fit for name, p in model.parameters.items() if p.fit}
    tables = np.repeat(model.table(days)[None], len(bounds) + 1, axis=0)
    for run, (name, (low, high)) in enumerate(bounds.items(), 1):
        values = tables[run, :, model.column(name)]
        values += np.where(values < (low + high) / 2, 0.05, -0.05) * (high - low)
    totals = observe(model, run_batch(model, tables), tables)
    return {
        name: {
            count for count, runs in totals.items() if not np.allclose(runs[run], runs[0], 1e-9, 0)
        }
        for run, name in enumerate(bounds, 1)
    }


def _expanded(model: Model, names: Iterable[str]) -> set[str]:
    """These names, and all that their definitions read."""
    found = set(names)
    for name, definition in reversed(list(model.definitions.items())):
        if name in found:
            found |= definition.names
    return found
