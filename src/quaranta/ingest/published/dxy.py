"""DXY's DXYArea.csv: a row is one city in one snapshot of a province or country."""

import pandas as pd
import pandera.pandas as pa

from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.published import validation as rules
from quaranta.ingest.reports import COUNTS, Reports
from quaranta.ingest.tables.labels import each_distinct
from quaranta.ingest.tables.reader import Table

_COUNTS = dict(zip(COUNTS, ("confirmedCount", "curedCount", "deadCount"), strict=True))
# Cases not yet assigned to a city are a remainder, which can go below zero.
_UNASSIGNED = "待|未|不明"


def _city_checks(column: str) -> list[pa.Check]:
    def signed(rows: pd.DataFrame) -> pd.Series:
        allowed = rows["cityName"][rows[column] < 0].str.contains(_UNASSIGNED)
        return allowed.reindex(rows.index, fill_value=True)

    def filled(rows: pd.DataFrame) -> pd.Series:
        return rows[column].notna() | (rows["cityName"] == "")

    return [
        pa.Check(signed, error=f"{column}: is negative", ignore_na=False),
        pa.Check(filled, error=f"{column}: is blank in a city's row", ignore_na=False),
    ]


SCHEMA = pa.DataFrameSchema(
    {
        "updateTime": pa.Column(pa.DateTime, rules.DURING_THE_PANDEMIC),
        "countryName": pa.Column(str, rules.NAME, required=False),
        "provinceName": pa.Column(str, [rules.NAMED, rules.NAME]),
        "cityName": pa.Column(str),
        "provinceEnglishName": pa.Column(str, required=False),
        "cityEnglishName": pa.Column(str, required=False),
        "province_zipCode": pa.Column(float, rules.WHOLE, nullable=True, required=False),
        "city_zipCode": pa.Column(float, rules.WHOLE, nullable=True, required=False),
        **{
            f"province_{count}": pa.Column(float, [rules.WHOLE, rules.NOT_NEGATIVE])
            for count in _COUNTS.values()
        },
        **{
            f"city_{count}": pa.Column(float, rules.WHOLE, nullable=True)
            for count in _COUNTS.values()
        },
    },
    checks=[check for count in _COUNTS.values() for check in _city_checks(f"city_{count}")],
    name="DXY's schema",
)


def read(table: Table, options: ReadingOptions) -> Reports:
    """Each province's last snapshot of the day, whole.

    Taking each city's last row instead would count a renamed city twice. Of rows with the same
    time, the first in the file is the one that later snapshots bear out.
    """
    rows = rules.typed(table, SCHEMA, options)
    rules.validate(rows, SCHEMA, table)
    rows["date"] = rows["updateTime"].dt.normalize()
    days = rows.groupby(["countryName", "provinceName", "date"], sort=False)
    keys = pd.DataFrame({"day": days.ngroup(), "city": pd.factorize(rows["cityName"])[0]})
    last = rows["updateTime"] == days["updateTime"].transform("max")
    provinces = last & ~keys["day"].where(last).duplicated()
    cities = last & ~keys.where(last).duplicated() & (rows["cityName"] != "")
    both = pd.concat(
        [_level(rows, "province")[provinces].assign(part=""), _level(rows, "city")[cities]]
    )
    order = both.pop("time").to_numpy().argsort(kind="stable")
    return Reports(table.file, "dxy", both.take(order).reset_index(drop=True))


def _level(rows: pd.DataFrame, level: str) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "country": rows["countryName"].mask(rows["countryName"] == rows["provinceName"], ""),
            "region": rows["provinceName"],
            "part": rows["cityName"],
            "code": each_distinct(rows[f"{level}_zipCode"].fillna(0), _code),
            "english": rows[f"{level}EnglishName"],
            "date": rows["date"],
            **{count: rows[f"{level}_{column}"] for count, column in _COUNTS.items()},
            "time": rows["updateTime"],
        }
    )


def _code(number: float) -> str:
    """Codes are written as floats, and as 0 or -1 where there is none."""
    return f"{number:.0f}" if number > 0 else ""
