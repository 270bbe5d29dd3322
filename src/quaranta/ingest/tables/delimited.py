"""Delimited text, split into cells."""

import csv
import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from quaranta.errors import InputError
from quaranta.ingest import limits
from quaranta.ingest.tables.grids import Grid, check_size, grid_of

log = logging.getLogger(__name__)

# A tie goes to the earlier: commas also stand in numbers and in Eurostat's keys.
_DELIMITERS = "\t;|,，"
_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 1_000_000
_CONFLICT = re.compile(rb"\n={7}[,;\t]*\n")
_QUOTED = re.compile(rf'(?<![^\n {_DELIMITERS}])"[^"]*(""[^"]*)*"')

csv.field_size_limit(limits.MAX_UNPACKED_BYTES)


def split(text: bytes, file: str) -> tuple[Grid, str]:
    """The cells of UTF-8 text with plain line ends, and the delimiter between them."""
    if b"=" in text and (conflict := _CONFLICT.search(text)):
        line = text.count(b"\n", 0, conflict.start()) + 2
        cause = "has an unresolved merge conflict, so it holds two versions at once; keep one"
        raise InputError(cause, file, f"line {line}")
    count = text.count(b"\n") + (not text.endswith(b"\n"))
    check_size(count, 1, file)
    if len(text) > count * limits.MAX_MEAN_LINE_BYTES:
        limit = limits.megabytes(limits.MAX_MEAN_LINE_BYTES)
        raise InputError(f"has lines longer than the limit of {limit}", file)
    delimiter = _delimiter(text[:_SAMPLE_BYTES].decode(errors="ignore"))
    if delimiter == " ":
        text = re.sub(rb"(?<! ) +(?=\n|\Z)", b"", text)
    grid = _regular(text, delimiter, count, file) or grid_of(_rows(text, delimiter, file), file)
    last = grid.widths[-3:]
    if not text.endswith(b"\n") and len(last) == 3 and 1 < last[2] < last[1] == last[0]:
        log.warning("%s, line %d: is short; the file may be cut off", file, grid.lines[-1])
    return grid, delimiter


def _delimiter(sample: str) -> str:
    """The one that splits the most rows, and the longest run of them evenly."""
    lines = [line for line in _QUOTED.sub("x", sample).split("\n") if line.strip()][:_SAMPLE_ROWS]

    def evenness(delimiter: str) -> int:
        widths = [len(line.split(delimiter.strip(" ") or None)) for line in lines]
        runs = [len(list(run)) for width, run in groupby(widths) if width > 1]
        return sum(runs) + max(runs, default=0)

    scores = {delimiter: evenness(delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if evenness(" ") > 3 * scores[best]:
        return " "
    return best if scores[best] else ","


def _regular(text: bytes, delimiter: str, count: int, file: str) -> Grid | None:
    """Arrow is several times as fast as `csv`, where each line is one row of the same width."""
    mark = delimiter.encode()
    if delimiter not in "\t;|," or (
        (quotes := text.count(b'"')) and (quotes % 2 or mark + b' "' in text)
    ):
        return None
    width = io.BytesIO(text).readline().count(mark) + 1
    check_size(count, width, file)
    names = [str(position) for position in range(width)]
    with suppress(pa.ArrowInvalid):
        table = arrow_csv.read_csv(
            pa.BufferReader(text),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 21),
            arrow_csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False
            ),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False
            ),
        )
        if len(table) == count:
            return Grid(table.columns, np.arange(1, count + 1), np.full(count, width))
    return None


def _rows(text: bytes, delimiter: str, file: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            if row:
                yield line, row
            line = reader.line_num + 1
    except csv.Error:
        cause = 'a quotation mark is not closed where its cell ends; write one in a cell as ""'
        raise InputError(cause, file, f"line {line}") from None
