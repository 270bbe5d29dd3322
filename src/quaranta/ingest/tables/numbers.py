"""Numbers as people write them: 1,234.5, 1.234,5, 1 234, 1'234, 1.2e3."""

import logging
import unicodedata
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from quaranta.ingest.options import setting
from quaranta.ingest.tables.reader import Table

log = logging.getLogger(__name__)

Decimal = Literal["point", "comma"]

MISSING = (
    *("", "na", "n/a", "#n/a", "n.a.", "<na>", "n.d.", "nd", "nan", "null", "none"),
    *("-", "--", "–", "—", ":", ".", "..", "..."),
)
# Up to here a float holds every whole number exactly.
_MOST_DIGITS = 15


def _form(mark: str, group: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}([{group} ']\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}}"
    return rf"[-+]?(({grouped}|\d+)({mark}\d*)?|{mark}\d+)(e[-+]?\d+)?"


_FORMS: dict[Decimal, str] = {"point": _form(r"\.", ","), "comma": _form(",", r"\.")}


def parse_numbers(
    table: Table, columns: Sequence[int], counts: bool = False, decimal: Decimal | None = None
) -> pd.DataFrame:
    """These columns as floats, NaN where a cell is blank or says that it is missing.

    The cells settle the decimal mark together. Where all could be read either way, as 1.234 can,
    `counts` are taken to be whole, and other numbers to follow the custom of the delimiter.
    """
    cells = table.cells[list(columns)]
    stacked = pd.concat([cells.iloc[:, at] for at in range(len(columns))], ignore_index=True)
    if (whole := _digits_only(stacked)) is not None:
        return pd.DataFrame(whole.reshape(len(columns), -1).T, cells.index, list(columns))
    codes, distinct = pd.factorize(stacked)
    written = pd.Series(distinct, dtype="str")
    text = _plain(written)
    missing = text.isin(MISSING)
    fits = {mark: text.str.fullmatch(form) for mark, form in _FORMS.items()}

    def refuse(bad: pd.Series, cause: str) -> None:
        if bad.any():
            where = bad.to_numpy()[codes].reshape(len(columns), -1)
            at = int(where.any(axis=1).argmax())
            example = cells.iloc[where[at], at].iloc[0]
            raise table.error(f"{example[:60]!r} {cause}", cells.index[where[at]], columns[at])

    refuse(~(missing | fits["point"] | fits["comma"]), "is not a number")
    point_only, comma_only = fits["point"] & ~fits["comma"], fits["comma"] & ~fits["point"]
    either = fits["point"] & fits["comma"] & text.str.contains("[.,]")
    if decimal is None and (point_only.any() or comma_only.any()):
        decimal = "point" if point_only.sum() >= comma_only.sum() else "comma"
    if decimal is None and either.any():
        pointed = text[either].str.contains(".", regex=False)
        if not counts:
            decimal = _by_custom(table, written[either].iloc[0])
        elif pointed.nunique() > 1 or (table.delimiter == "," and _all_pointed(text[~missing])):
            refuse(
                either, f"may hold thousands or decimals; give {setting('decimal', 'point|comma')}"
            )
        else:
            decimal = "comma" if pointed.all() else "point"
    decimal = decimal or "point"
    refuse(~(missing | fits[decimal]), f"is not a number with a decimal {decimal}, as the rest are")
    bare = text.str.replace("[, ']" if decimal == "point" else "[. ']", "", regex=True)
    bare = bare.str.replace(",", ".").str.removeprefix("+").mask(missing, "nan")
    values = np.asarray(pa.array(bare).cast(pa.float64()))
    refuse(pd.Series(np.abs(values) >= 10**_MOST_DIGITS), "is too large")
    return pd.DataFrame(values[codes].reshape(len(columns), -1).T, cells.index, list(columns))


def are_numbers(cells: pd.Series) -> pd.Series:
    """Which cells are numbers, with either decimal mark."""
    return _plain(cells).str.fullmatch(f"({_FORMS['point']})|({_FORMS['comma']})")


def _digits_only(cells: pd.Series) -> np.ndarray | None:
    """The usual case, which needs no patterns: every cell is a run of digits, or blank."""
    text = pa.array(cells)
    lengths = pc.binary_length(text)
    text = pc.if_else(pc.equal(lengths, 0), None, text)
    if pc.all(pc.and_(pc.ascii_is_decimal(text), pc.less_equal(lengths, _MOST_DIGITS))).as_py():
        return np.array(text.cast(pa.float64()), float)
    return None


def _plain(cells: pd.Series) -> pd.Series:
    """Full-width digits, special spaces, and the typographic minus and apostrophe, as ASCII."""
    special = cells.str.contains("[^ -~]")
    if special.any():
        cells = cells.mask(special, cells[special].map(_ascii))
    return cells.str.lower()


def _ascii(cell: str) -> str:
    # Normalising would turn a footnote's raised digit into one more digit of the number.
    signs = (sign if sign.isdigit() and not sign.isdecimal() else _folded(sign) for sign in cell)
    return "".join(signs).replace("−", "-").replace("’", "'")


def _folded(sign: str) -> str:
    return str(int(sign)) if sign.isdecimal() else unicodedata.normalize("NFKC", sign)


def _all_pointed(text: pd.Series) -> bool:
    return bool(text.str.contains(".", regex=False).all())


def _by_custom(table: Table, example: str) -> Decimal:
    """Semicolons separate cells where the comma is the decimal mark."""
    decimal: Decimal = "comma" if table.delimiter == ";" else "point"
    if table.delimiter == ";" or ("," in example and table.delimiter != ","):
        log.warning("%s: %r is read with the %s as its decimal mark", table.file, example, decimal)
    return decimal
