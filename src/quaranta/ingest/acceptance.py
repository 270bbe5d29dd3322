"""Whether a file with no pinned checksum is fit to replace the last good copy."""

import logging
import re
from dataclasses import dataclass
from pathlib import Path

from quaranta.errors import InputError
from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.sources import CASE_SOURCES

log = logging.getLogger(__name__)

LEAST_SHARE_OF_ROWS = 0.5
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--)", re.IGNORECASE)


@dataclass(frozen=True)
class _Shape:
    rows: int
    header: frozenset[str] = frozenset()
    top_cells: frozenset[str] = frozenset()


def check(name: str, new: Path, old: Path | None, reading: ReadingOptions | None) -> None:
    """`reading` is given for a user's table of cases. The error says why the file is refused."""
    with new.open("rb") as stream:
        start = stream.read(1024)
    if not start:
        raise InputError("the file is empty")
    if _WEB_PAGE.match(start):
        raise InputError("a web page came in place of the table")
    try:
        now = _shape(name, new, reading)
    except InputError as failure:
        raise InputError(failure.cause, "the new file", failure.place) from None
    except Exception as failure:
        # A fault that the reader does not foresee must not cost the last good copy either.
        log.info("the reader failed", exc_info=True)
        raise InputError(f"the new file cannot be read ({failure!r})") from None
    if not old:
        return
    try:
        before = _shape(name, old, reading)
    except InputError:
        # The reading options have changed since, which leaves nothing to compare with.
        return
    if lost := sorted(before.header - now.top_cells):
        raise InputError(f"the new file has lost the column {lost[0]!r}; {_advice(old)}")
    if now.rows < LEAST_SHARE_OF_ROWS * before.rows:
        counts = f"{now.rows:,} rows where the last had {before.rows:,}"
        raise InputError(f"the new file has {counts}; {_advice(old)}")


def _advice(old: Path) -> str:
    return f"to accept it, delete {old.parents[1]}"


def _shape(name: str, path: Path, reading: ReadingOptions | None) -> _Shape:
    # Imported here, because a pinned download needs no pandas.
    if reading or name in CASE_SOURCES:
        from quaranta.ingest.cases import read_cases

        reports = read_cases(path, reading or ReadingOptions())
        if name in CASE_SOURCES and reports.format != name:
            raise InputError(f"is not laid out as {name} is")
        return _Shape(len(reports.rows))

    from quaranta.ingest.tables import read_tables

    rows, header, top_cells = 0, set(), set()
    for table in read_tables(path):
        top = table.top().values()
        rows += len(table.cells)
        header |= set(filter(_is_name, max(top, key=lambda row: sum(map(bool, row)))))
        top_cells |= {cell for row in top for cell in row}
    return _Shape(rows, frozenset(header), frozenset(top_cells))


def _is_name(cell: str) -> bool:
    """Columns that are named by a date come and go."""
    return any(map(str.isalpha, cell)) and not re.search(r"\d{4}", cell)
