"""Sets counterfactuals beside what happened, draw by draw."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.fitting.fit import Fit
from quaranta.fitting.results import ScenarioResults
from quaranta.models.batch import Array
from quaranta.scenarios.counterfactual import Change, changes_of, counterfactual
from quaranta.scenarios.settings import BASELINE, LONGEST, Scenario, ScenarioSettings

SHIFTS = range(-14, 15)
_DAYS_AFTER_LIFT = 60
_OUTCOMES = {"confirmed": "cases", "dead": "deaths"}

Totals = Mapping[str, Array]


def scenario_results(fit: Fit, settings: ScenarioSettings) -> ScenarioResults:
    if not fit.measures:
        return ScenarioResults.none("no measure is dated within the fit, so none can be changed")
    last = fit.day_of(max(fit.measures.values()))
    days = min(len(fit.data.dates) - 1, last + settings.horizon_days)

    def run(changes: Mapping[str, Change], days: int) -> Totals:
        totals = counterfactual(fit, changes, days, settings.effect_days)
        if not all(np.isfinite(runs[0]).all() for runs in totals.values()):
            raise InputError("the model diverges; raise its `steps_per_day`")
        return {_OUTCOMES[name]: runs for name, runs in totals.items() if name in _OUTCOMES}

    try:
        baseline = run({}, days)
        response, response_curves = [], []
        for shift in SHIFTS:
            moved = run(dict.fromkeys(fit.measures, Change(shift)), days)
            response += [{"shift": shift, **row} for row in _outcomes(fit, moved, baseline)]
            response_curves.append(_curves(fit, moved, shift=shift))
    except InputError as failure:
        return ScenarioResults.none(failure.cause)

    outcomes = [{"scenario": BASELINE, **row} for row in _outcomes(fit, baseline, baseline)]
    curves, skipped, baselines = [], {}, {days: baseline}
    for scenario in settings.run:
        try:
            changes = changes_of(scenario, fit)
            until = _last_day(fit, scenario, changes, days)
            totals = run(changes, until)
            baselines[until] = baselines.get(until) or run({}, until)
        except InputError as failure:
            skipped[scenario.name] = failure.cause
            continue
        compared = _outcomes(fit, totals, baselines[until])
        outcomes += [{"scenario": scenario.name, **row} for row in compared]
        curves.append(_curves(fit, totals, scenario=scenario.name))
    curves.insert(0, _curves(fit, baselines[max(baselines)], scenario=BASELINE))
    about = {"status": "run", "reason": None, "effect_days": settings.effect_days}
    return ScenarioResults(
        about | {"skipped": skipped},
        outcomes=pd.DataFrame(outcomes),
        curves=pd.concat(curves, ignore_index=True),
        response=pd.DataFrame(response),
        response_curves=pd.concat(response_curves, ignore_index=True),
    )


def _last_day(fit: Fit, scenario: Scenario, changes: Mapping[str, Change], usual: int) -> int:
    lifts = (c.lift + _DAYS_AFTER_LIFT for c in changes.values() if c.lift is not None)
    day = fit.day_of(scenario.until) if scenario.until else max([usual, *lifts])
    if not 1 <= day < len(fit.data.dates) + LONGEST:
        raise InputError(
            f"it must end after the fit's start, and within {LONGEST:,} days of its end"
        )
    return day


def _summary(runs: Array, prefix: str = "") -> dict[str, Any]:
    finite = runs[np.isfinite(runs.reshape(len(runs), -1)).all(axis=1)]
    ends = np.quantile(finite, (0.5, 0.025, 0.975), axis=0)
    return {
        f"{prefix}{key}": end for key, end in zip(("median", "low95", "high95"), ends, strict=True)
    }


def _measured(totals: Totals) -> dict[str, Array]:
    daily = np.diff(totals["cases"])
    ends = {name: runs[:, -1] for name, runs in totals.items()}
    return ends | {"peak": daily.max(axis=1), "peak_day": daily.argmax(axis=1) + 1.0}


def _outcomes(fit: Fit, totals: Totals, baseline: Totals) -> Iterator[dict[str, Any]]:
    """`date` is the last day that is counted, and `peak_day` counts from the fit's start."""
    usual = _measured(baseline)
    last = fit.data.dates[0] + pd.Timedelta(days=totals["cases"].shape[1] - 1)
    for name, runs in _measured(totals).items():
        change = _summary(runs - usual[name], "change_")
        yield {"outcome": name, "date": last, **_summary(runs), **change}


def _curves(fit: Fit, totals: Totals, **label: str | int) -> pd.DataFrame:
    dates = pd.date_range(fit.data.dates[1], periods=totals["cases"].shape[1] - 1)
    columns: dict[str, Any] = {**label, "date": dates}
    for name, runs in totals.items():
        columns |= _summary(np.diff(runs), f"{name}_")
    return pd.DataFrame(columns)
