"""Keeps a source's figures between jobs: `<source>.parquet`, and its places beside it as JSON."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from quaranta.ingest.reports import COUNTS
from quaranta.outputs import read_json, write_json, write_parquet
from quaranta.paths import BUNDLE
from quaranta.series.catalogue import as_places, as_records
from quaranta.series.region import Place, Reported

SAMPLE = "sample"
SAMPLE_FILE = BUNDLE / "resources" / "sample" / "cases.csv"
_TYPES = {
    "region": "str",
    "date": "datetime64[s]",
    "report_date": "datetime64[s]",
    **dict.fromkeys(COUNTS, "float"),
}


def nothing_reported(source: str) -> Reported:
    return Reported(source, {}, pd.DataFrame(columns=list(_TYPES)).astype(_TYPES), None)


def write_reported(reported: Reported, path: str | Path) -> None:
    rows = reported.rows.copy()
    english = {code: place.english for code, place in reported.places.items()}
    rows.insert(1, "name", rows["region"].map(english).astype("str"))
    write_parquet(rows, path)
    about = {"last_date": reported.last_date, "places": as_records(reported.places)}
    write_json(about, Path(path).with_suffix(".json"))


def read_sources(paths: Sequence[str | Path]) -> list[Reported]:
    """The sources, with the sample cut down to the regions that are left to it."""
    sources = {Path(path).stem: _read(Path(path)) for path in paths}
    left = left_to_sample({name: each.places for name, each in sources.items()})
    sample = sources[SAMPLE]
    sources[SAMPLE] = replace(
        sample,
        places={code: sample.places[code] for code in left},
        rows=sample.rows[sample.rows["region"].isin(left)],
    )
    return list(sources.values())


def left_to_sample(places: Mapping[str, Mapping[str, Place]]) -> list[str]:
    """Where a source is missing, the sample serves the regions that no other source has."""
    real = [codes for source, codes in places.items() if source != SAMPLE]
    if all(real):
        return []
    return [code for code in places[SAMPLE] if not any(code in codes for codes in real)]


def _read(path: Path) -> Reported:
    about = read_json(path.with_suffix(".json"))
    rows = pd.read_parquet(path, columns=list(_TYPES)).astype(_TYPES)
    last = pd.Timestamp(about["last_date"]).date() if about["last_date"] else None
    return Reported(path.stem, as_places(about["places"]), rows, last)
