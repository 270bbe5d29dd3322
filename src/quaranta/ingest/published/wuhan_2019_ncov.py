"""Wuhan-2019-nCoV.csv: a row is a country, a province or a city on one day."""

import logging

import pandas as pd
import pandera.pandas as pa

from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.published import validation as rules
from quaranta.ingest.reports import Reports
from quaranta.ingest.tables.reader import Table, listed

log = logging.getLogger(__name__)

# Some city codes hold letters, such as 4200y0.
_CODES = {"country": "[A-Za-z]{2}", "province": r"\d{6}(\.0)?", "city": r"\d[\dA-Za-z]*(\.0)?"}


SCHEMA = pa.DataFrameSchema(
    {
        "date": pa.Column(pa.DateTime, rules.DURING_THE_PANDEMIC),
        "country": pa.Column(str, [rules.NAMED, rules.NAME]),
        "province": pa.Column(str, rules.NAME),
        "city": pa.Column(str, rules.NAME),
        **{
            f"{level}Code": pa.Column(str, rules.spelt(f"({form})?", "is not a code"))
            for level, form in _CODES.items()
        },
        **{
            count: pa.Column(float, [rules.WHOLE, rules.NOT_NEGATIVE])
            for count in ("confirmed", "cured", "dead")
        },
    },
    checks=[
        pa.Check(
            lambda rows: (rows["province"] != "") | (rows["city"] == ""),
            error="province: is blank in a city's row",
        ),
        pa.Check(
            lambda rows: ~rows.duplicated(["date", *_CODES], keep=False),
            error="date: comes more than once for one place, with different figures",
        ),
    ],
    name="Wuhan-2019-nCoV's schema",
)


def read(table: Table, options: ReadingOptions) -> Reports:
    rows = rules.typed(table, SCHEMA, options)
    rows["date"] = rows["date"].dt.normalize()
    for level in _CODES:
        _unswap(rows, level, table.file)
    rows = rows.drop_duplicates(["date", *_CODES, "confirmed", "cured", "dead"])
    rules.validate(rows, SCHEMA, table)
    in_province, in_city = rows["province"] != "", rows["city"] != ""
    code = rows["cityCode"].where(
        in_city, rows["provinceCode"].where(in_province, rows["countryCode"])
    )
    reports = pd.DataFrame(
        {
            "country": rows["country"].where(in_province, ""),
            "region": rows["province"].where(in_province, rows["country"]),
            "part": rows["city"],
            "code": code.str.removesuffix(".0").where(in_province, code.str.upper()),
            "english": "",
            "date": rows["date"],
            "confirmed": rows["confirmed"],
            "recovered": rows["cured"],
            "dead": rows["dead"],
        }
    )
    return Reports(
        table.file, "wuhan_2019_ncov", reports.sort_values("date", kind="stable", ignore_index=True)
    )


def _unswap(rows: pd.DataFrame, level: str, file: str) -> None:
    """Some versions have a name and its code in each other's columns, under the same header."""
    name, code = rows[level], rows[f"{level}Code"]
    swapped = name.str.fullmatch(f"({_CODES[level]})?") & code.str.contains("[^ -~]")
    if swapped.any():
        rows[level], rows[f"{level}Code"] = name.mask(swapped, code), code.mask(swapped, name)
        lines = listed("line", rows.index[swapped])
        log.warning("%s, %s: %s and %sCode are swapped; put back", file, lines, level, level)
