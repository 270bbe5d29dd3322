"""839Studio's data.csv and Updates_NC.csv: a row is one news report of new cases."""

from dataclasses import replace

import pandas as pd
import pandera.pandas as pa

from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.published import validation as rules
from quaranta.ingest.reports import COUNTS, Reports
from quaranta.ingest.tables.numbers import MISSING
from quaranta.ingest.tables.reader import Table, name_key

# Each column's last name, and the words that all its earlier names have one of.
_DATE, _REGION, _CITY = "报道时间", "省份", "城市"
_CHANGES = {"新增确诊": ("确诊",), "新增出院": ("出院", "治愈"), "新增死亡": ("死亡",)}
_FIRST_YEAR = 2020

SCHEMA = pa.DataFrameSchema(
    {
        _DATE: pa.Column(pa.DateTime, rules.DURING_THE_PANDEMIC),
        _REGION: pa.Column(str, [rules.NAMED, rules.NAME]),
        _CITY: pa.Column(str, rules.NAME),
        # A blank is no change, and a negative number a correction.
        **{change: pa.Column(float, rules.WHOLE, nullable=True) for change in _CHANGES},
    },
    name="839Studio's schema",
)


def read(table: Table, options: ReadingOptions) -> Reports:
    """Every report: rows that repeat each other are separate reports too."""
    table = _without_remarks(_dated(_renamed(table)))
    rows = rules.typed(
        table, SCHEMA, options.model_copy(update={"year": options.year or _FIRST_YEAR})
    )
    rules.validate(rows, SCHEMA, table)
    # Saving as GB2312 turned the zero-width spaces beside some names into question marks.
    region, city = (rows[column].str.strip("?") for column in (_REGION, _CITY))
    reports = pd.DataFrame(
        {
            "country": "",
            "region": region,
            "part": city.mask(city.str.lower().isin(MISSING), ""),
            "code": "",
            "english": "",
            "date": rows[_DATE].dt.normalize(),
            **{
                count: rows[change].fillna(0)
                for count, change in zip(COUNTS, _CHANGES, strict=True)
            },
        }
    ).sort_values("date", kind="stable", ignore_index=True)
    return Reports(table.file, "839studio", reports, increments=True, additive=True)


def _renamed(table: Table) -> Table:
    """The table under the columns' last names, where it has earlier ones."""
    header = [_last_name(name_key(cell)) or cell for cell in table.header]
    if _DATE not in header and _REGION in header[1:]:
        header[header.index(_REGION) - 1] = _DATE
    return replace(table, header=tuple(header))


def _last_name(key: str) -> str | None:
    if key.startswith("新增"):
        return next(
            (name for name, words in _CHANGES.items() if any(w in key for w in words)), None
        )
    if "报道" in key:
        return _DATE
    return _REGION if key in ("省份国家", "地区") else None


def _dated(table: Table) -> Table:
    """Early versions also give the day of diagnosis, which stands in for a blank day of report."""
    report, diagnosis = table.position(_DATE), table.find("确诊时间", "确诊/出院")
    if diagnosis is None:
        return table
    cells = table.cells.copy()
    cells[report] = cells[report].mask(cells[report] == "", cells[diagnosis])
    return replace(table, cells=cells)


def _without_remarks(table: Table) -> Table:
    """Rows that change nothing and lack a day or a region: comments, and rows made ready."""
    cells = table.frame(_DATE, _REGION, *_CHANGES)
    idle = cells[list(_CHANGES)].isin(["", "0"]).all(axis=1)
    placed = cells[_DATE].str.contains(r"\d\D+\d|\d{5}") & (cells[_REGION] != "")
    return table.only(placed | ~idle)
