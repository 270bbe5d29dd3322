"""What a study computed, beside what its report published."""

import math
from collections.abc import Mapping

import pandas as pd

from quaranta.studies.schema import Published
from quaranta.studies.verdicts import COMPARED, NOT_RUN, PROJECTED, verdict
from quaranta.studies.work import NeedsData, Work


def compared(work: Work, key: str, missing: str) -> pd.DataFrame:
    """A row for each entry under `published` or `further`. `missing` says why some cannot run."""
    entries: Mapping[str, Published] = getattr(work.study, key)
    rows = []
    for name, entry in entries.items():
        with work.file.at(key, name):
            computed, corrected = _value(work, entry.of or name), _value(work, entry.corrected)
        rows.append(
            (
                f"{work.file.name}.{name}",
                entry.label or work.labels.get(entry.of or name, name),
                entry.value,
                math.nan if computed is None else computed + entry.plus,
                math.nan if corrected is None else corrected,
                NOT_RUN if computed is None else verdict(entry.value, computed + entry.plus),
                missing if computed is None else entry.note,
            )
        )
    return pd.DataFrame(rows, columns=COMPARED)


def projections(work: Work) -> pd.DataFrame:
    """Each projection's cumulative counts from its origin on, dated as the source reports them."""
    study, parts = work.study, []
    for name, plan in study.projections.items():
        assert study.data
        with work.file.at("projections", name):
            try:
                run = work.run(plan.run)
            except NeedsData:
                continue
        days = range(study.data.lag, study.data.lag + len(run.trajectory.states))
        counts = {c: run.count(c) if c in run.compare else math.nan for c in ("confirmed", "dead")}
        head = {"study": work.file.name, "model": name, "region": study.data.region}
        origin = pd.Timestamp(plan.origin)
        table = pd.DataFrame({**head, "origin": origin, "date": work.dates(days), **counts})
        parts.append(table[table["date"] >= origin])
    return pd.concat(parts) if parts else pd.DataFrame(columns=PROJECTED)


def _value(work: Work, name: str | None) -> float | None:
    try:
        return work.find("value", name, work.values) if name else None
    except NeedsData:
        return None
