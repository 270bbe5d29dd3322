"""What a study reads: one source as reported, or the sample where that could not be had."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import pandas as pd

from quaranta.errors import InputError, suggestion
from quaranta.ingest.periods.seasonal import Periods
from quaranta.ingest.reports import COUNTS
from quaranta.studies.catalogue import SAMPLE, SAMPLE_TOURISM, StudyFile
from quaranta.studies.schema import Data


@dataclass(frozen=True)
class Inputs:
    """`missing` names a source that could not be had, and `stand_in` what is read in its place."""

    reported: pd.DataFrame | None = None
    revenue: Periods | None = None
    missing: str = ""
    stand_in: str = ""


def read_inputs(file: StudyFile, sources: Mapping[str, str | Path]) -> Inputs:
    """`sources` has the path of each of the file's `sources`: a table of cases, or a download."""
    with file.at("data"):
        cases = _cases(file, sources)
    if not file.study.tourism:
        return cases
    from quaranta.ingest.periods.reader import read_periods

    source = file.study.tourism.source
    if Path(sources[source]).stat().st_size:
        return replace(cases, revenue=read_periods(sources[source]))
    sample = read_periods(SAMPLE_TOURISM)
    return Inputs(cases.reported, sample, source, "the sample's yearly figures")


def by_model_day(counts: pd.DataFrame, data: Data, day_zero: date) -> pd.DataFrame:
    """Cumulative counts with `active` added, a row for every day, indexed by the model's day."""
    daily = counts.set_index("date")[list(COUNTS)].astype(float).asfreq("D").ffill()
    daily = daily.loc[: data.until and pd.Timestamp(data.until)].reset_index()
    daily["active"] = daily["confirmed"] - daily["recovered"] - daily["dead"]
    day = (daily["date"] - pd.Timestamp(day_zero)).dt.days - data.lag
    if not (day >= 0).any():
        raise InputError(f"{data.region} has no report between day 0 and the end of the study")
    return daily.set_axis(pd.Index(day, name="day"))


def _cases(file: StudyFile, sources: Mapping[str, str | Path]) -> Inputs:
    data, day_zero = file.study.data, file.study.day_zero
    if not data or not day_zero:
        return Inputs()
    if file.data_file:
        return Inputs(by_model_day(_from_file(file.data_file, data.region), data, day_zero))
    assert data.source and data.code
    if (counts := _from_source(sources, data.source, data.code)) is not None:
        return Inputs(by_model_day(counts, data, day_zero))
    if not data.stand_in or (counts := _from_source(sources, SAMPLE, data.stand_in.code)) is None:
        return Inputs(missing=data.source)
    label = f"the sample's {data.stand_in.region}"
    if data.stand_in.code != data.code:
        label += f", standing in for {data.region}"
    return Inputs(by_model_day(counts, data, day_zero), missing=data.source, stand_in=label)


def _from_source(sources: Mapping[str, str | Path], source: str, code: str) -> pd.DataFrame | None:
    table = pd.read_parquet(sources[source], columns=["region", "date", *COUNTS])
    if table.empty:
        return None
    if not (rows := table["region"] == code).any():
        hint = suggestion(code, table["region"].unique())
        raise InputError(f"{source} has no region with the code {code!r}{hint}")
    return table[rows]


def _from_file(path: Path, region: str) -> pd.DataFrame:
    # The readers are slow to import, and a study of a source has no need of them.
    from quaranta.ingest.options import ReadingOptions
    from quaranta.series.loading import load_series

    return load_series([path], ReadingOptions(), [region], clean=False)[0].counts
