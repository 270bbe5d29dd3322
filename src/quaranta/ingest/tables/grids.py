"""Rows of any length, laid out as columns of text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa

from quaranta.errors import InputError
from quaranta.ingest import limits

_BATCH = 10_000


@dataclass(frozen=True)
class Grid:
    """Columns padded with "", and for each row its first line and how many cells it had."""

    columns: Sequence[pa.Array | pa.ChunkedArray]
    lines: np.ndarray
    widths: np.ndarray


def grid_of(rows: Iterable[tuple[int, list[str]]], file: str) -> Grid:
    """Lay out rows, each given with its line. Batches keep few Python strings alive at once."""
    lines: list[int] = []
    widths: list[int] = []
    batches, widest = [], 0
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        lines += [line for line, _ in batch]
        widths += [len(row) for _, row in batch]
        widest = max(widest, *widths[-len(batch) :])
        check_size(len(lines), widest, file)
        batches.append(pa.array([row for _, row in batch], pa.list_(pa.large_string())).values)
    cells = pa.concat_arrays([*batches, pa.array([""], pa.large_string())])
    counts = np.array(widths, int)
    starts = np.cumsum(counts) - counts
    columns = [
        cells.take(np.where(position < counts, starts + position, len(cells) - 1))
        for position in range(widest)
    ]
    return Grid(columns, np.array(lines, int), counts)


def check_size(rows: int, columns: int, file: str) -> None:
    if rows > limits.MAX_ROWS:
        raise InputError(f"has more than the limit of {limits.MAX_ROWS:,} rows", file)
    if columns > limits.MAX_COLUMNS:
        raise InputError(f"has more than the limit of {limits.MAX_COLUMNS:,} columns", file)
    if rows * columns > limits.MAX_CELLS:
        raise InputError(f"has more than the limit of {limits.MAX_CELLS:,} cells", file)
