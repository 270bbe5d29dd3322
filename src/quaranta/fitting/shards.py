"""Splits the regions into shards that a new region or a new day does not reshuffle."""

import zlib
from pathlib import Path

import pandas as pd

from quaranta.fitting.settings import EveryRegion
from quaranta.ingest.reports import COUNTS


def read_regions(path: str | Path) -> pd.DataFrame:
    """Only a blank is missing: NA is Namibia."""
    types = {"region": "str", "population": "float", "confirmed": "float"}
    table = pd.read_csv(path, usecols=list(types), dtype=str, keep_default_na=False, na_values=[""])
    return table.astype(types)


def shards(
    series: pd.DataFrame, regions: pd.DataFrame, settings: EveryRegion
) -> list[pd.DataFrame]:
    """The series, with populations, of the regions with most cases."""
    chosen = regions[regions["confirmed"] >= settings.min_cases]
    chosen = chosen.sort_values(["confirmed", "region"], ascending=[False, True])[: settings.limit]
    chosen = chosen.assign(
        shard=[zlib.crc32(code.encode()) % settings.shards for code in chosen["region"]]
    )
    rows = series.merge(chosen[["region", "population", "shard"]], on="region")
    columns = ["region", "name", "population", "date", *COUNTS]
    return [rows.loc[rows["shard"] == shard, columns] for shard in range(settings.shards)]
