"""The country, region and part of each row of a user's table."""

import pandas as pd

from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.own import headers
from quaranta.ingest.own.layout import Layout, given_column, holds_dates, holds_numbers
from quaranta.ingest.tables.labels import each_distinct, labels
from quaranta.ingest.tables.reader import Table, name_key

PLACE = ["country", "region", "part"]


def places_of(layout: Layout, options: ReadingOptions) -> pd.DataFrame:
    """`country`, `region`, `part` and `code`, as `Reports` has them."""
    body = layout.body
    country, areas = _place_columns(layout, options)
    columns = areas if country is None else [country, *areas]
    names = [labels(body.cells[column]) for column in columns]
    blank = pd.Series("", body.cells.index)
    if names and (nameless := pd.concat(names, axis=1).eq("").all(axis=1)).any():
        raise body.error("has figures but names no region", nameless.index[nameless], columns[0])
    # Below the first level, "Total" is the place above, and must not be added to its parts.
    names[1:] = [each_distinct(level, _unless_whole) for level in names[1:]]
    code = body.find(*headers.CODES) if len(names) == 1 else None
    nation, region, part = [*[blank] * (country is None), *names, blank, blank][:3]
    if is_jhu(body):
        region = region.mask(region == nation, "")
    region, part = region.mask(region == "", part), part.mask(region == "", "")
    return pd.DataFrame(
        {
            "country": nation.mask(region == "", ""),
            "region": region.mask(region == "", nation),
            "part": part,
            "code": blank if code is None else labels(body.cells[code]),
        }
    )


def is_jhu(body: Table) -> bool:
    return body.find("Province/State") is not None and body.find("Country/Region") is not None


def _place_columns(layout: Layout, options: ReadingOptions) -> tuple[int | None, list[int]]:
    """The country's column, and those of up to two levels below it."""
    body = layout.body
    country, region, city = (given_column(body, options, r) for r in ("country", "region", "city"))
    if region is not None:
        return country, [region] if city is None else [region, city]
    taken = {layout.date, layout.kind, country, city, *layout.figures}

    def filled(names: list[str]) -> int | None:
        found = (body.find(name) for name in names)
        usable = (c for c in found if c is not None and c not in taken)
        return next((column for column in usable if (body.cells[column] != "").any()), None)

    if country is None:
        country = filled(headers.COUNTRIES)
    areas = [column for names in headers.AREAS if (column := filled(names)) is not None]
    if city is not None:
        areas = [*areas[:1], city]
    if country is not None:
        areas = [area for area in areas if not _groups_countries(body, area, country)]
    if country is None and not areas:
        areas = _unnamed_region(layout, filled(headers.CODES))
    return country, areas[-2:]


def _groups_countries(body: Table, area: int, country: int) -> bool:
    """Whether a column, though called a region, is a continent or the country over again."""
    pairs = body.cells[[area, country]].drop_duplicates()
    if (pairs[area] == pairs[country]).all():
        return True
    named = pairs[pairs[area] != ""]
    return bool(pairs[country].is_unique and named[area].duplicated().any())


def _unnamed_region(layout: Layout, code: int | None) -> list[int]:
    """Under no known header, regions are the text that tells the rows of one day apart."""
    body = layout.body
    if code is not None:
        return [code]
    texts = [
        column
        for column in range(body.cells.shape[1])
        if column not in {layout.date, layout.kind, *layout.figures}
        and (body.cells[column] != "").mean() > 0.9
        and not (holds_numbers(body, column) or holds_dates(body, column))
    ]
    if layout.wide or not body.header:
        return [max(texts, key=lambda column: body.cells[column].nunique())] if texts else []
    day = [column for column in (layout.date, layout.kind) if column is not None]
    if not day or not body.cells.duplicated(day).any():
        return []
    repeats = {column: body.cells.duplicated([*day, column]).mean() for column in texts}
    shared = body.cells.duplicated(day).mean()
    return [column for column in texts if shared > 0.25 and repeats[column] < shared / 10][:1]


def _unless_whole(name: str) -> str:
    return "" if name_key(name) in headers.WHOLE_PLACE else name
