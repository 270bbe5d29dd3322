"""What every reader of yearly, quarterly or monthly figures returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from quaranta.errors import InputError

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


@dataclass(frozen=True)
class Periods:
    """`values` is [year, season] from `first_year` on, with 1, 4 or 12 seasons and NaN for gaps.

    The series starts with season `opening` of its first year. Seasons count from 0.
    """

    values: NDArray[np.float64]
    first_year: int
    opening: int = 0
    file: str = ""
    unit: str = ""
    place: str = ""

    @classmethod
    def of(cls, figures: Mapping[tuple[int, int], float], per_year: int, file: str = "") -> Self:
        """From figures by year and season. It ends with the last year that has one."""
        years = [year for (year, _), value in figures.items() if not np.isnan(value)]
        if not years:
            raise InputError("has no figures", file)
        first, opening = min(figures)
        values = np.full((max(figures)[0] - first + 1, per_year), np.nan)
        for (year, season), value in figures.items():
            values[year - first, season] = value
        return cls(values[: max(years) - first + 1], first, opening, file)

    @property
    def per_year(self) -> int:
        return int(self.values.shape[1])

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.values) - 1

    @property
    def seasons(self) -> tuple[str, ...]:
        return {1: ("year",), 4: ("Q1", "Q2", "Q3", "Q4"), 12: MONTHS}[self.per_year]

    def label(self, year: int, season: int) -> str:
        """`2019`, `2019-Q3` or `2019-07`."""
        return f"{year}" + {1: "", 4: f"-Q{season + 1}", 12: f"-{season + 1:02}"}[self.per_year]

    def years(self, first: int, last: int) -> NDArray[np.float64]:
        """The rows of these years, NaN outside the series."""
        rows = np.arange(first, last + 1) - self.first_year
        inside = (rows >= 0) & (rows < len(self.values))
        return np.where(inside[:, None], self.values[np.where(inside, rows, 0)], np.nan)

    def through(self, year: int) -> Self:
        return replace(self, values=self.years(self.first_year, min(year, self.last_year)))

    def trimmed(self) -> Self:
        """From the first figure on, for a grid whose blanks before that are only padding."""
        row, opening = divmod(int(np.isnan(self.values).argmin()), self.per_year)
        start = self.first_year + row
        return replace(self, values=self.values[row:], first_year=start, opening=opening)

    def frame(self) -> pd.DataFrame:
        """`period, value` for each period that has a figure."""
        rows, seasons = np.nonzero(~np.isnan(self.values))
        labels = list(map(self.label, (self.first_year + rows).tolist(), seasons.tolist()))
        return pd.DataFrame({"period": labels, "value": self.values[rows, seasons]})
