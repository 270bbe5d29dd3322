"""Where a user's table has its dates, places and counts."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.ingest.options import ReadingOptions, setting
from quaranta.ingest.own import headers
from quaranta.ingest.reports import COUNTS
from quaranta.ingest.tables.dates import looks_like_date, looks_like_serial
from quaranta.ingest.tables.numbers import MISSING, are_numbers
from quaranta.ingest.tables.reader import Table, name_key

_SAMPLE = 50


class UnknownLayout(InputError):
    """The table does not say where its case counts are, if it has any."""


@dataclass(frozen=True)
class Layout:
    """Positions of columns in `body`, the rows below the header.

    Figures are in `counts`, one column a count; or in `values`, where `kind` or the file's name
    tells the count. A wide table has a column of `values` for each date. A long one without a
    `date` has one row a day.
    """

    body: Table
    wide: bool = False
    date: int | None = None
    counts: dict[str, int] = field(default_factory=dict)
    values: list[int] = field(default_factory=list)
    kind: int | None = None

    @property
    def figures(self) -> list[int]:
        return self.values or list(self.counts.values())


def find_layout(table: Table, options: ReadingOptions) -> Layout:
    top = table.top()
    line = _named_header(top, options)
    if line is None:
        for candidate, row in top.items():
            if dates := _dates_across(row, options):
                body = table.under(candidate)
                return Layout(body, wide=True, values=dates, kind=_kind_column(body, dates))
    body = table.under(line) if line else _below_titles(table)
    if body.cells.empty:
        raise body.error("has a header but no rows")
    return _long_layout(body, options)


def given_column(body: Table, options: ReadingOptions, role: str) -> int | None:
    """The column that the options give a role: a header, or else a position from 1."""
    if (column := options.columns.get(role)) is None:
        return None
    if column in body.header:
        return body.header.index(str(column))
    if not str(column).removeprefix("-").isdecimal():
        if not body.header:
            raise body.error(f"has no header, so give {role} a position from 1, not {column!r}")
        return body.position(str(column))
    width = body.cells.shape[1]
    if not 1 <= int(column) <= width:
        raise body.error(f"has columns 1 to {width}, so {role} cannot be column {column}")
    return int(column) - 1


def sample(body: Table, column: int) -> pd.Series:
    """A column's first cells that are filled."""
    cells = body.cells[column].head(100 * _SAMPLE)
    return cells[~cells.str.lower().isin(MISSING)].head(_SAMPLE)


def holds_numbers(body: Table, column: int) -> bool:
    return bool(are_numbers(sample(body, column)).mean() > 0.5)


def holds_dates(body: Table, column: int) -> bool:
    cells = sample(body, column).tolist()
    return sum(map(looks_like_date, cells)) > len(cells) / 2


def _named_header(top: dict[int, list[str]], options: ReadingOptions) -> int | None:
    """The row with the most known headers, a count among them."""
    given = {name_key(str(c)) for c in options.columns.values() if not str(c).isdecimal()}

    def known(row: list[str]) -> int:
        cells = [cell for cell in row if cell]
        words = (cell for cell in cells if not cell.isdecimal())
        if not any(headers.count_named(cell) or name_key(cell) in given for cell in words):
            return 0
        if _has_number(cells) or _dates_across(row, options):
            return 0
        return sum(headers.is_known(cell) or name_key(cell) in given for cell in cells)

    scores = {line: known(row[:200]) for line, row in top.items()}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] >= 2 else None


def _has_number(row: list[str]) -> bool:
    return bool(are_numbers(pd.Series(row, dtype="str")).any())


def _dates_across(row: list[str], options: ReadingOptions) -> list[int]:
    """The positions of a wide table's dates, if this row is its header."""
    dates = [at for at, cell in enumerate(row) if looks_like_date(cell)]
    if any(map(headers.is_place, row[:20])):
        numbered = str.isdecimal if options.day_one else looks_like_serial
        return dates or [at for at, cell in enumerate(row) if numbered(cell)]
    return dates if len(dates) > max(2, sum(map(bool, row)) / 2) else []


def _below_titles(table: Table) -> Table:
    """The rows from the first full one with a number on, under the header above them, if any."""
    top = table.top()
    filled = {line: sum(map(bool, row)) for line, row in top.items()}
    least = min(2, max(filled.values()))
    full = [line for line in top if filled[line] >= max(least, np.median([*filled.values()]) / 2)]
    first = next((line for line in full if _has_number(top[line])), None)
    above = [line for line in full if first is None or line < first]
    if above and not any(map(looks_like_date, top[above[-1]])):
        return table.under(above[-1] if first else above[0])
    body = table.only(table.cells.index >= full[0])
    body.check_width(int(table.widths[full[0]]))
    return body


def _long_layout(body: Table, options: ReadingOptions) -> Layout:
    given = {role: given_column(body, options, role) for role in options.columns}
    taken = {column for column in given.values() if column is not None}
    if len(taken) < len(given):
        raise body.error("the options give one column two roles")
    free = [column for column in range(body.cells.shape[1]) if column not in taken]
    counts = {
        count: column
        for count in COUNTS
        if (column := given[count] if count in given else _count_column(body, count, free, options))
        is not None
    }
    free = [column for column in free if column not in counts.values()]
    date = given["date"] if "date" in given else _date_column(body, free, options)
    free = [column for column in free if column != date]
    values = [] if counts else _value_column(body, free)
    needs = []
    if date is None and not options.day_one:
        needs.append(
            f"no column of dates was found: name it with {setting('columns', 'date=COLUMN')}, or "
            f"if the rows are numbered days, give {setting('day_one', 'YYYY-MM-DD')}"
        )
    if not counts and not values:
        needs.append(lack_of_confirmed(body))
    if needs:
        refusal = body.error("; and ".join(needs))
        raise UnknownLayout(refusal.cause, refusal.file, refusal.place)
    figures = values or list(counts.values())
    if set(counts) <= {"confirmed"} and (kind := _kind_column(body, figures)) is not None:
        return Layout(body, date=date, values=figures, kind=kind)
    return Layout(body, date=date, counts=counts, values=values)


def lack_of_confirmed(body: Table) -> str:
    if not body.header:
        found = "there is no header to say which column is which count: give each its position"
    else:
        names = ", ".join(repr(cell[:40]) for cell in body.header[:30] if cell)
        found = f"no column of confirmed cases was found among {names}: name it"
    return f"{found} with {setting('columns', 'confirmed=COLUMN')}"


def _count_column(body: Table, count: str, free: list[int], options: ReadingOptions) -> int | None:
    order = ["new", "unsaid", "total"] if options.daily else ["total", "unsaid", "new"]
    ranks = {
        column: order.index(named.accrual)
        for column in free
        if body.header
        and (named := headers.count_named(body.header[column]))
        and named.name == count
    }
    filled = [column for column in ranks if (body.cells[column] != "").any()] or list(ranks)
    best = [column for column in filled if ranks[column] == min(ranks[other] for other in filled)]
    if any(not body.cells[column].equals(body.cells[best[0]]) for column in best[1:]):
        rivals = " and ".join(f"{body.header[column]!r} (column {column + 1})" for column in best)
        choice = setting("columns", f"{count}={best[0] + 1}")
        raise body.error(f"{rivals} could each be {count}; choose with {choice}")
    return best[0] if best else None


def _date_column(body: Table, free: list[int], options: ReadingOptions) -> int | None:
    keys = {column: headers.header_key(body.header[column]) for column in free if body.header}
    named = [column for name in headers.DATES for column, key in keys.items() if key == name]
    if dated := [column for column in dict.fromkeys([*named, *free]) if holds_dates(body, column)]:
        return dated[0]
    if named:
        return named[0]
    first = next((column for column in free[:2] if holds_numbers(body, column)), None)
    if first is None or not (cells := sample(body, first)).str.fullmatch(r"\d{1,5}").all():
        return None
    # Days go up by one, or by seven, which counts do not.
    steps = np.diff(np.unique(pd.to_numeric(body.cells[first], errors="coerce").dropna()))
    steady = len(steps) > 0 and np.median(steps) in (1, 7)
    if options.day_one:
        return first if steady or (first == 0 and not body.header and len(free) > 1) else None
    return first if steady and all(map(looks_like_serial, cells)) else None


def _value_column(body: Table, free: list[int]) -> list[int]:
    """The one column of figures, where no header names a count."""
    if body.header:
        found = [c for c in free if headers.header_key(body.header[c]) in headers.VALUES]
    else:
        found = [column for column in free if holds_numbers(body, column)]
    return found if len(found) == 1 else []


def _kind_column(body: Table, figures: list[int]) -> int | None:
    """A column that says of each row which count it holds."""
    for column in range(body.cells.shape[1]):
        if column not in figures:
            kinds = sample(body, column).unique()
            if len(kinds) and sum(bool(headers.count_named(k)) for k in kinds) >= len(kinds) / 2:
                return column
    return None
