"""The tables of a fit."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from quaranta.fitting.diagnostics import diagnose, flags
from quaranta.fitting.fit import Fit
from quaranta.fitting.objective import expected
from quaranta.fitting.preparation import POPULATION
from quaranta.fitting.results import QUANTILES, FitResults
from quaranta.ingest.reports import COUNTS
from quaranta.models.batch import Array

_KINDS = {"constant": "fitted", "varying": "varying", "assumed": "assumed", "seed": "start"}


def fit_results(fit: Fit, others: Mapping[str, Fit | str] | None = None) -> FitResults:
    """`others` are fits of other models to the same data, or the reasons why there are none."""
    diagnosis = diagnose(fit)
    population = fit.model.parameters.get(POPULATION)
    about = {
        "status": diagnosis.status,
        "reason": None,
        "model": fit.model.name,
        "title": fit.model.title,
        "start": fit.data.dates[0].date().isoformat(),
        "end": fit.data.dates[-1].date().isoformat(),
        "population": population and population.value,
        "measures": {name: when.isoformat() for name, when in fit.measures.items()},
        "draws": len(fit.vectors) - 1,
        **asdict(diagnosis),
        "notes": fit.notes,
    }
    return FitResults(
        about,
        parameters=pd.DataFrame(_parameters(fit)),
        trajectories=_trajectories(fit),
        rt=pd.DataFrame({"date": fit.data.dates, **banded(fit.rt)}),
        residuals=_residuals(fit),
        comparison=pd.DataFrame(
            _compared(name, each) for name, each in {fit.model.name: fit, **(others or {})}.items()
        ),
    )


def printed(fit: Fit) -> pd.DataFrame:
    """What `quaranta fit` prints. Before the first case the counts are 0, and there is no Rt."""
    rt = banded(fit.rt)
    table = fit.carried_forward().reindex(columns=["date", *COUNTS]).round(dict.fromkeys(COUNTS, 2))
    ends = {"rt": "estimate", "rt_low": "low95", "rt_high": "high95"}
    table = table.assign(**{column: rt[key].round(4) for column, key in ends.items()})
    dates = pd.date_range(end=fit.data.dates[-1], periods=len(table) + fit.data.empty_days)
    table = table.set_index("date").reindex(dates.rename("date"))
    table.loc[dates < fit.data.dates[0], list(fit.totals)] = 0
    return table.reset_index()


def banded(runs: Array) -> dict[str, Array]:
    """The best fit, and the draws' 50% and 95% intervals, widened if need be to hold it."""
    best = runs[0]
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        quantile = np.quantile if np.isfinite(runs).all() else np.nanquantile
        ends = quantile(runs, list(QUANTILES.values()), axis=0)
    ends = np.concatenate([np.minimum(ends[:2], best), np.maximum(ends[2:], best)])
    return {"estimate": best, **dict(zip(QUANTILES, ends, strict=True))}


def _parameters(fit: Fit) -> Iterator[dict[str, Any]]:
    unknowns, model, dates = fit.problem.unknowns, fit.model, fit.data.dates
    for term, place in unknowns:
        values = banded(term.decoded(fit.vectors[:, place]))
        basis = term.basis(model, unknowns.days)
        seed = term.kind == "seed"
        about = model.compartments[term.name] if seed else model.parameters[term.name].about
        for index, flag in enumerate(flags(fit, term, place)):
            if basis[index].any():
                yield {
                    "name": term.labels[index],
                    "kind": _KINDS[term.kind],
                    "date": dates[int(basis[index].argmax())],
                    **{key: column[index] for key, column in values.items()},
                    "flag": flag,
                    "about": about,
                }
    estimated = {term.name for term in unknowns.terms}
    for (name, parameter), value in zip(model.parameters.items(), model.table(0)[0], strict=True):
        if name not in estimated:
            row = {"name": name, "kind": "fixed", "date": dates[0], "estimate": value}
            yield row | {"flag": "", "about": parameter.about}


def _trajectories(fit: Fit) -> pd.DataFrame:
    parts = []
    for name, runs in fit.totals.items():
        reported, dates = fit.data.counts[name].reported, fit.data.dates
        for kind, days, data, values in (
            ("cumulative", dates, reported, runs),
            ("daily", dates[1:], np.diff(reported), np.diff(runs)),
        ):
            rows = {"date": days, "count": name, "kind": kind, "reported": data}
            parts.append(pd.DataFrame(rows | banded(values)))
    return pd.concat(parts, ignore_index=True)


def _residuals(fit: Fit) -> pd.DataFrame:
    names = fit.problem.names
    noise = replace(fit.estimate.noise, daily=np.array([fit.data.counts[n].daily for n in names]))
    daily = expected(np.array([fit.totals[name][0] for name in names]))
    table = pd.DataFrame(
        {
            "date": np.tile(fit.data.dates[1:], len(names)),
            "count": np.repeat(names, daily.shape[1]),
            "observed": noise.daily.ravel(),
            "expected": daily.ravel(),
            "weekday": noise.weekday.ravel(),
            "dispersion": noise.dispersion.ravel(),
            "residual": noise.residuals(daily).ravel(),
        }
    )
    return table[noise.weight.ravel() > 0]


def _compared(model: str, fit: Fit | str) -> dict[str, Any]:
    row: dict[str, Any] = {"model": model, "status": "not run", "unknowns": None, "error": None}
    row |= {f"rmsle_{name}": None for name in COUNTS}
    if isinstance(fit, str):
        return row | {"about": fit}
    diagnosis = diagnose(fit)
    return row | {
        "status": diagnosis.status,
        "unknowns": len(fit.problem.free),
        "error": diagnosis.error,
        **{f"rmsle_{name}": errors["rmsle"] for name, errors in diagnosis.counts.items()},
        "about": "; ".join((*diagnosis.misfits, *diagnosis.warnings)),
    }
