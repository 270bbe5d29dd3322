"""Point fits of many regions, of which none can stop the others."""

import logging
import math
from typing import Any

import pandas as pd

from quaranta.errors import InputError
from quaranta.fitting.diagnostics import diagnose
from quaranta.fitting.fit import fit
from quaranta.fitting.preparation import require_fittable
from quaranta.models.model import Model

log = logging.getLogger(__name__)


def fit_shard(shard: pd.DataFrame, model: Model) -> list[dict[str, Any]]:
    """A row of the overview for each region."""
    require_fittable(model)
    rows = []
    for code, counts in shard.groupby("region"):
        row = {"region": code, "name": counts["name"].iloc[0], "window": "whole"}
        row["confirmed"] = counts["confirmed"].max()
        try:
            row |= _fitted(counts, model)
        except InputError as failure:
            row |= {"status": "not run", "note": failure.cause}
        except Exception as failure:
            log.exception("warning: the fit of %s failed", code)
            row |= {"status": "failed", "note": f"{type(failure).__name__}: {failure}"}
        rows.append(row)
    return rows


def _fitted(counts: pd.DataFrame, model: Model) -> dict[str, Any]:
    population = counts["population"].iloc[0]
    best = fit(counts, model, population=population if population > 0 else None, draws=0)
    diagnosis, rt = diagnose(best), best.rt[0, -1]
    return {
        "status": diagnosis.status,
        "error": diagnosis.error,
        "rt": rt if diagnosis.active and math.isfinite(rt) else None,
        "start": best.data.dates[0],
        "end": best.data.dates[-1],
        "note": "; ".join((*diagnosis.misfits, *diagnosis.warnings)),
    }
