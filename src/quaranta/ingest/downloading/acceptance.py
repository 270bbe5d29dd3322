"""Whether a file with no pinned checksum is fit to replace the last good copy."""

import logging
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from quaranta.errors import InputError
from quaranta.ingest.downloading.copies import Copy, Shape, Store
from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.sources import CASE_SOURCES

log = logging.getLogger(__name__)

LEAST_SHARE_OF_ROWS = 0.5
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--)", re.IGNORECASE)


@dataclass(frozen=True)
class Acceptance:
    """`reading` is given for a user's table of cases."""

    name: str
    reading: ReadingOptions | None
    store: Store

    def check(self, new: Path, old: Copy | None) -> Shape:
        """The new file's shape, or an error that says why the file is refused."""
        now, top_cells = self._read_new(new)
        if old and (before := self._shape_of(old)):
            advice = f"to accept it, delete {self.store.folder.parent}"
            if lost := [column for column in before.header if column not in top_cells]:
                raise InputError(f"the new file has lost the column {lost[0]!r}; {advice}")
            if now.rows < LEAST_SHARE_OF_ROWS * before.rows:
                counts = f"{now.rows:,} rows where the last had {before.rows:,}"
                raise InputError(f"the new file has {counts}; {advice}")
        return now

    def _read_new(self, new: Path) -> tuple[Shape, set[str]]:
        with new.open("rb") as stream:
            start = stream.read(1024)
        if not start:
            raise InputError("the file is empty")
        if _WEB_PAGE.match(start):
            raise InputError("a web page came in place of the table")
        try:
            return self._read(new)
        except InputError as failure:
            raise InputError(failure.cause, "the new file", failure.place) from None
        except Exception as failure:
            # A fault that the reader does not foresee must not cost the last good copy either.
            log.info("the reader failed", exc_info=True)
            raise InputError(f"the new file cannot be read ({failure!r})") from None

    def _shape_of(self, old: Copy) -> Shape | None:
        with suppress(InputError):
            return old.shape or self._read(self.store.path(old))[0]
        return None

    def _read(self, path: Path) -> tuple[Shape, set[str]]:
        """A file's shape and, where no reader knows its columns, the cells that may name them."""
        # Imported here, because a pinned download needs no pandas.
        if self.reading or self.name in CASE_SOURCES:
            from quaranta.ingest.cases import read_cases

            reports = read_cases(path, self.reading or ReadingOptions())
            if self.name in CASE_SOURCES and reports.format != self.name:
                raise InputError(f"is not laid out as {self.name} is")
            return Shape(rows=len(reports.rows)), set()

        from quaranta.ingest.tables.reader import read_tables

        shape, top_cells = Shape(rows=0), set()
        for table in read_tables(path):
            top = table.top().values()
            shape.rows += len(table.cells)
            shape.header += filter(_is_name, max(top, key=lambda row: sum(map(bool, row))))
            top_cells |= {cell for row in top for cell in row}
        return shape, top_cells


def _is_name(cell: str) -> bool:
    """Columns that are named by a date come and go."""
    return any(map(str.isalpha, cell)) and not re.search(r"\d{4}", cell)
