"""A model with daily inputs, fitted by simulated annealing under several losses."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from quaranta.errors import InputError, suggestion
from quaranta.fitting.annealing import Annealed, anneal
from quaranta.fitting.losses import LOSSES, Counts, Loss, rmsle, squared_error
from quaranta.models.batch import Array, observe, run_batch
from quaranta.models.expressions import parse
from quaranta.models.model import Model
from quaranta.models.simulation import simulate
from quaranta.studies.schema import Annealing
from quaranta.studies.work import Run, Work, observed_counts

PUBLISHED, CORRECTED = "published", "corrected"


def run_annealing(work: Work, plan: Annealing) -> None:
    """Adds a run at the published values, one for each loss, and one with the errata corrected."""
    counts = work.counts(least=len(plan.variables))
    for name in plan.losses.keys() - LOSSES.keys():
        raise InputError(f"unknown loss {name!r}{suggestion(name, LOSSES)}")
    reported = {str(count): values.to_numpy() for count, values in counts.items()}
    as_published = _prepared(work.model, plan, counts, corrected=False)
    _keep(work, plan, PUBLISHED, "Published values", as_published, reported, None)
    fits = [(name, label, name, as_published) for name, label in plan.losses.items()]
    corrected = _prepared(work.model, plan, counts, corrected=True)
    fits.append((CORRECTED, "Corrected", next(iter(plan.losses)), corrected))
    for name, label, loss, model in fits:
        found, values = _fit(model, plan, reported, LOSSES[loss], work.seed)
        _keep(work, plan, name, label, model.with_values(values), reported, found)
        progress = {"point": np.arange(len(found.tried)) + 1, "loss": found.tried}
        work.tables[f"progress_{name}"] = pd.DataFrame(progress).assign(
            best=np.minimum.accumulate(found.tried)
        )


def daily_rates(counts: pd.DataFrame, count: str) -> Array:
    """The next day's increase over each day's active cases, so one value fewer than days."""
    active = counts["active"].to_numpy()[:-1]
    increase = np.diff(counts[count].to_numpy())
    return np.divide(increase, active, out=np.zeros_like(increase), where=active > 0)


def _prepared(model: Model, plan: Annealing, counts: pd.DataFrame, corrected: bool) -> Model:
    """Past the data, the daily rates stop as published, or hold their recent mean."""
    start = plan.start | plan.corrected_start if corrected else plan.start
    values: dict[str, Any] = {name: counts[count].iloc[0] for name, count in start.items()}
    for name, count in plan.daily.items():
        rates = daily_rates(counts, count)
        values[name] = [*rates, rates[-plan.recent_days :].mean() if corrected else 0]
    return model.with_values(values)


def _fit(
    model: Model, plan: Annealing, reported: Counts, loss: Loss, seed: int
) -> tuple[Annealed, dict[str, float]]:
    formulas = {name: parse(text) for name, text in plan.parameters.items()}
    for formula in formulas.values():
        for name in sorted(formula.names - plan.variables.keys()):
            raise InputError(f"unknown variable {name!r}{suggestion(name, plan.variables)}")
    columns = [model.column(name) for name in formulas]
    table = model.table(len(reported["confirmed"]) - 1)

    def parameters(point: Array) -> dict[str, float]:
        variables = dict(zip(plan.variables, point, strict=True))
        return {name: formula.evaluate(variables) for name, formula in formulas.items()}

    def loss_at(point: Array) -> float:
        table[:, columns] = list(parameters(point).values())
        return loss(observe(model, run_batch(model, table[None])[0], table), reported)

    found = anneal(
        loss_at,
        [variable.bounds for variable in plan.variables.values()],
        [variable.start for variable in plan.variables.values()],
        temperature=plan.temperature,
        reanneal=plan.reanneal,
        iterations=plan.iterations,
        seed=seed,
    )
    return found, parameters(found.best)


def _keep(
    work: Work,
    plan: Annealing,
    name: str,
    label: str,
    model: Model,
    reported: Mapping[str, Array],
    found: Annealed | None,
) -> None:
    days = len(reported["confirmed"])
    trajectory = simulate(model, max(model.days, days - 1), warn=False)
    run = Run(label, trajectory, observed_counts(model), len(plan.variables))
    work.add_run(name, run, "scenarios")
    modelled = {count: run.count(count)[:days] for count in run.compare}
    row = {
        **{parameter: model.parameters[parameter].value for parameter in plan.parameters},
        "loss": found.loss if found else np.nan,
        "sse": squared_error(modelled, reported),
        "rmsle": rmsle(modelled["confirmed"], reported["confirmed"]),
        "on_bound": found.on_bound.sum() if found else np.nan,
    }
    work.add_values(name, row)
    work.add_rows("annealing", [{"run": label, **row}])
