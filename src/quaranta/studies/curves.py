"""A sum of Gaussians through the confirmed cases, and its rank among the models."""

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.fitting.curves import Gaussians, fit_gaussians
from quaranta.fitting.losses import rmsle
from quaranta.studies.work import Work

GAUSSIANS = "gaussians"


def run_gaussians(work: Work, terms: list[tuple[float, float, float]]) -> None:
    """Of the published terms the fit is told only how many there are."""
    counts = work.counts(least=3 * len(terms))
    x, y = counts.index.to_numpy(float), counts["confirmed"].to_numpy()
    curves = {
        "published": Gaussians(np.array(sorted(terms, key=lambda term: term[1]))),
        "fitted": fit_gaussians(x, y, len(terms)),
    }
    for name, curve in curves.items():
        work.add_values(GAUSSIANS, {f"{name}_sse": curve.sse(x, y)})
        rows = [
            {"curve": name, "term": term, "a": a, "b": b, "c": c}
            for term, (a, b, c) in enumerate(curve.terms, 1)
        ]
        work.add_rows(GAUSSIANS, rows)
    work.tables["gaussian_curves"] = pd.DataFrame(
        {"date": work.dates(x), "reported": y, **{name: curve(x) for name, curve in curves.items()}}
    )


def run_ranking(work: Work, names: list[str]) -> None:
    reported = work.counts()["confirmed"]
    rows = []
    for name in names:
        if name == GAUSSIANS and work.study.gaussians:
            terms = len(work.study.gaussians)
            label, fitted = f"Sum of {terms} Gaussians", 3 * terms
            modelled = work.tables["gaussian_curves"]["fitted"].to_numpy()
        else:
            run = work.run(name)
            if len(run.trajectory.states) <= reported.index[-1]:
                raise InputError(f"{name} ends before the data do; give it more `days`")
            label, fitted = f"{run.trajectory.model.name}: {run.label}", run.fitted
            modelled = run.count("confirmed")[reported.index]
        work.add_values(name, {"rmsle": (error := rmsle(modelled, reported.to_numpy()))})
        rows.append({"model": label, "fitted_values": fitted, "rmsle": error})
    ranked = pd.DataFrame(rows).sort_values("rmsle", kind="stable", ignore_index=True)
    ranked.insert(0, "rank", ranked.index + 1)
    work.tables["ranking"] = ranked
