"""Exponential growth in stages, and the parameter and the R0 that each stage's rate implies."""

from dataclasses import replace

import numpy as np
import pandas as pd
import scipy

from quaranta.errors import InputError
from quaranta.fitting.curves import fit_growth_rate
from quaranta.models.batch import initial_states
from quaranta.models.model import Model
from quaranta.scenarios.sensitivity.factors import factor_value
from quaranta.studies.schema import Growth, Stage
from quaranta.studies.work import Work, evaluate


def run_stage(work: Work, plan: Growth, name: str, stage: Stage) -> None:
    counts = work.counts()
    dates = counts["date"].dt.date
    rows = counts[dates.between(*stage.window) & ~dates.isin(stage.skip)].dropna(subset=stage.count)
    reported = rows[stage.count].to_numpy()
    if len(rows) < 2 or (reported <= 0).any():
        raise InputError(f"needs two days or more with {stage.count} cases in its window")
    t = rows.index.to_numpy(float) if stage.from_day_zero else np.arange(len(rows), dtype=float)
    start = stage.start or reported[0]
    rate = fit_growth_rate(t, reported, start)

    model = replace(work.model, measures={}).with_values(work.numbers(stage.set, stage.take))
    solved = scipy.optimize.newton(
        lambda value: _at_start(model.with_values({stage.solve: value}), plan.rate) - rate,
        factor_value(model, stage.solve),
        tol=1e-12,
    )
    model = model.with_values({stage.solve: solved})
    found = {
        "r": rate,
        "contacts": _at_start(model, plan.contacts),
        "R0": _at_start(model, plan.R0),
    }
    work.add_values(name, {**found, stage.solve: solved})
    window = {"first": rows["date"].iloc[0], "last": rows["date"].iloc[-1]}
    solution = {"solved": stage.solve, "value": solved}
    work.add_rows("growth", [{"stage": stage.label, **window, **found, **solution}])
    work.tables[f"growth_{name}"] = pd.DataFrame(
        {"date": rows["date"], "reported": reported, "fitted": start * np.exp(rate * t)}
    )


def _at_start(model: Model, text: str) -> float:
    table = model.table(0)
    return float(evaluate(model, initial_states(model, table[None]), table, text)[0])
