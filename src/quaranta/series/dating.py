"""One date convention for all sources: the day on which a figure was reported."""

import numpy as np
import pandas as pd

from quaranta.series.known import CHINA
from quaranta.series.region import Place

# China announced each day's totals the next morning. Up to these dates, Wuhan-2019-nCoV files a
# figure under the day that it covers, and from then on under the day of the announcement.
_CITIES_UNTIL = np.datetime64("2020-02-06")
_PROVINCES_UNTIL = np.datetime64("2020-04-27")


def report_dates(rows: pd.DataFrame, source: str, places: dict[str, Place]) -> pd.Series:
    """Each row's date of report. It follows from the row alone, so a backtest learns nothing."""
    if source != "wuhan_2019_ncov":
        return rows["date"]
    provinces = [code for code, place in places.items() if CHINA in (code, place.parent)]
    cities = [code for code, place in places.items() if place.in_province]
    early = (rows["region"].isin(provinces) & (rows["date"] <= _PROVINCES_UNTIL)) | (
        rows["region"].isin(cities) & (rows["date"] <= _CITIES_UNTIL)
    )
    return rows["date"].mask(early, rows["date"] + pd.Timedelta(days=1))
