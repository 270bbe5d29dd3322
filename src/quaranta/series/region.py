"""Places, and their counts."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import pandas as pd

Level = Literal["country", "province", "city", "county", "other"]


@dataclass(frozen=True)
class Place:
    """`name` is a file's own, and `aliases` are whatever else the place answers to."""

    code: str
    name: str
    english: str
    level: Level = "other"
    parent: str = ""
    chinese: str = ""
    admin_code: str = ""
    population: float | None = None
    aliases: tuple[str, ...] = ()

    @property
    def in_province(self) -> bool:
        return self.level in ("city", "county")


@dataclass(frozen=True)
class Reported:
    """One source's places and figures, with nothing repaired.

    `rows` has `region` (a code), `date`, `report_date` and the cumulative counts. A day without a
    report has no row, unless the source's silence means that nothing changed.
    """

    source: str
    places: dict[str, Place]
    rows: pd.DataFrame
    last_date: date | None


@dataclass(frozen=True)
class RegionSeries:
    """`counts` has `date, confirmed, recovered, dead`: cumulative, and one row a day.

    A count is NaN on the days for which it is not known. In a repaired series those are the first
    or the last days, or all: `recovered`, above all, is NaN from the day on which it froze.
    `doubts` are sentences on what no repair can mend, such as a series that just stops.
    """

    name: str
    code: str
    english: str
    population: float | None
    counts: pd.DataFrame
    doubts: tuple[str, ...] = ()

    def last_known(self, count: str = "confirmed") -> date | None:
        days = self.counts["date"][self.counts[count].notna()]
        return days.iloc[-1].date() if len(days) else None
