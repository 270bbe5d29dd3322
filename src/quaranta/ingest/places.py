"""Readers of the downloaded tables of place names and populations."""

from pathlib import Path

import pandas as pd

from quaranta.ingest.tables.numbers import parse_numbers
from quaranta.ingest.tables.reader import read_table

_COLUMNS = {
    "area_codes": {"code": "code", "name": "chinese"},
    "country_codes": {"code": "code", "name": "chinese", "name_en": "english"},
    "place_names": {"province/country": "province", "city": "chinese", "city_eng": "english"},
    "population": {
        "iso2": "code",
        "Province_State": "province",
        "Admin2": "county",
        "Population": "population",
    },
    "census": {"city_code": "code", "city": "chinese", "popu_2020": "population"},
}


def read_place_table(source: str, path: str | Path) -> pd.DataFrame:
    """The columns that we use, under our names. A source that could not be had has no rows."""
    columns = _COLUMNS[source]
    if Path(path).stat().st_size == 0:
        return pd.DataFrame(columns=list(columns.values()))
    table = read_table(path).headed(*columns)
    frame = table.frame(*columns).rename(columns=columns)
    for header, name in columns.items():
        if name == "population":
            frame[name] = parse_numbers(table, [table.position(header)], counts=True).iloc[:, 0]
    return frame
