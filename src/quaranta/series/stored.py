"""Reads a configured region's files, which the pipeline keeps in `results/regions/<slug>/`."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from quaranta.ingest.reports import COUNTS
from quaranta.outputs import read_json
from quaranta.series.region import RegionSeries


@dataclass(frozen=True)
class StoredRegion:
    """`name` is the config's. With no usable data, `series` is None and `reason` says why.

    `reported` has each source's own figures. `cleaning.clean_counts(reported, as_of)` turns them
    into the counts that were known on a date.
    """

    name: str
    series: RegionSeries | None
    reason: str | None
    reported: pd.DataFrame
    sources: tuple[str, ...]
    population_of: str | None
    """The place whose population is assumed, unless the config gives one."""


def read_region(folder: str | Path) -> StoredRegion:
    folder = Path(folder)
    about = read_json(folder / "region.json")
    series = None
    if not about["reason"]:
        series = RegionSeries(
            **{key: about[key] for key in ("name", "code", "english", "population")},
            counts=_read(folder / "series.csv", ["date"])[["date", *COUNTS]],
            doubts=tuple(about["doubts"]),
        )
    reported = _read(folder / "reported.csv", ["date", "report_date"])
    sources = tuple(about["sources"])
    return StoredRegion(
        about["name"], series, about["reason"], reported, sources, about["population_of"]
    )


def read_result(path: str | Path) -> pd.DataFrame:
    """A CSV file of `results/data/`, in which only a blank is missing: `NA` is Namibia."""
    return pd.read_csv(path, keep_default_na=False, na_values=[""], dtype={"admin_code": str})


def _read(path: Path, dates: list[str]) -> pd.DataFrame:
    table = pd.read_csv(path, dtype={"source": str} | dict.fromkeys(COUNTS, float))
    return table.astype(dict.fromkeys(dates, "datetime64[s]"))
