"""What each measure was worth: sweeps, the ladder, herd immunity and tipping points."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from quaranta.models.reproduction import reproduction_number
from quaranta.models.simulation import simulate
from quaranta.scenarios.sensitivity.shapley import ladder, ladder_runs, shapley_shares
from quaranta.scenarios.sensitivity.sweeps import one_at_a_time, sweep
from quaranta.scenarios.sensitivity.tipping import tipping_points
from quaranta.studies.schema import HerdImmunity, Ladder, Sweep, TippingPoint
from quaranta.studies.work import Run, Work, course


def sweep_run(name: str, value: float) -> str:
    return f"{name}={value:g}"


def run_sweep(work: Work, name: str, plan: Sweep) -> None:
    parent = work.run(plan.like)
    found = sweep(parent.trajectory.model, plan.factor, np.subtract(plan.values, plan.offset))
    for value, trajectory in zip(plan.values, found.trajectories, strict=True):
        run = Run(f"{plan.label} {value:g}", trajectory, parent.compare)
        work.add_run(sweep_run(name, value), run, f"sweep_{name}", value=value)


def run_ladder(work: Work, plan: Ladder) -> None:
    parent = work.run(plan.like)
    model, outcome = parent.trajectory.model, work.find("outcome", plan.outcome, work.outcomes)
    steps = ladder(model, plan.order, outcome)
    for step, trajectory in enumerate(ladder_runs(model, plan.order)):
        label = f"Plus {plan.order[step - 1]}" if step else "No measures"
        run = Run(label, trajectory, parent.compare)
        work.add_run(sweep_run("ladder", step), run, "ladder")
    work.tables["ladder"]["reduction"] = steps["step_share"]
    for name in (plan.like, *plan.repeat_for):
        _rank_measures(work, plan, name)


def _rank_measures(work: Work, plan: Ladder, name: str) -> None:
    """The measures ranked as the report does, by its ladder, and in no order, by Shapley shares."""
    run, outcome = work.run(name), work.outcomes[plan.outcome]
    model = run.trajectory.model
    table = pd.DataFrame(
        {
            "run": run.label,
            "measure": plan.order,
            "ladder": ladder(model, plan.order, outcome)["step_share"].to_numpy()[1:],
            "shapley": shapley_shares(model, outcome, plan.order)["share"],
        }
    )
    for method in ("ladder", "shapley"):
        # Shares that agree to a tenth of a percent are a tie.
        table[f"{method}_rank"] = table[method].round(3).rank(method="min", ascending=False)
    work.tables["measure_ranking"] = pd.concat([work.tables.get("measure_ranking"), table])


def run_herd_immunity(work: Work, plan: HerdImmunity) -> None:
    for name in plan.runs:
        run = work.run(name)
        free = simulate(replace(run.trajectory.model, measures={}), 0)
        r0 = float(reproduction_number(free.model, free.states, free.table)[0])
        lowest = course(run.trajectory, plan.share).min()
        found = {"R0": r0, "threshold": 1 / r0, "lowest": lowest}
        work.add_values(f"herd.{name}", found | {"fall": 1 - lowest, "fall_needed": 1 - 1 / r0})
        work.add_rows("herd_immunity", [{"run": run.label, **found, "reached": lowest <= 1 / r0}])


def run_tipping_point(work: Work, name: str, plan: TippingPoint) -> None:
    model = work.run(plan.like).trajectory.model
    outcome = work.find("outcome", plan.outcome, work.outcomes)
    low, high = (end - plan.offset for end in plan.within)
    scan = one_at_a_time(model, {plan.factor: (low, high)}, outcome, plan.points)
    scan = scan[["value", "outcome"]].assign(value=scan["value"] + plan.offset)
    work.tables[f"tipping_{name}"] = scan
    rows = []
    for point in tipping_points(model, plan.factor, low, high, outcome, plan.under):
        limit = point.safe + plan.offset
        # The scan's points on either side show how steep the crossing is.
        beyond = (scan["value"] - limit) * (point.unsafe - point.safe) > 0
        distance = (scan["value"] - limit).abs()
        row: dict[str, Any] = {"factor": plan.label, "limit": limit}
        for side, among in (("safe", ~beyond), ("unsafe", beyond)):
            row[side], row[f"outcome_{side}"] = scan.iloc[distance.where(among).argmin()]
        rows.append(row)
    rows = rows or [{"factor": plan.label, "limit": np.nan}]
    work.add_values(name, {"limit": rows[0]["limit"]})
    work.add_rows("tipping_points", rows)
