"""A rolling-origin backtest: a forecast on every Saturday, scored against what then happened."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

import pandas as pd

from quaranta.forecasting.layout import BASELINE
from quaranta.forecasting.replay import Record, forecast_on
from quaranta.forecasting.scores import SCORE_COLUMNS, score, summary
from quaranta.forecasting.settings import ForecastSettings

# A few imported cases are not yet an outbreak to forecast.
_FEWEST_CASES = 100
_WEEK = timedelta(days=7)


def backtest(records: Sequence[Record], settings: ForecastSettings) -> pd.DataFrame:
    """The scores of every model. Weeks after a region's last day are left out."""
    due: dict[date, list[Record]] = {}
    for record in records:
        for origin in origins(record, settings.backtest_weeks):
            due.setdefault(origin, []).append(record)
    if not due:
        return joined([], SCORE_COLUMNS)
    truth = pd.concat(
        record.observed().set_index("target_end_date").sort_index()[: str(record.last_day)]
        for record in records
    ).reset_index()
    truth = truth[truth["target_end_date"].dt.day_name() == "Saturday"]
    fitted = {record.name for record in records[: settings.backtest_fitted_regions]}
    scores = []
    for origin, regions in sorted(due.items()):
        made, _ = forecast_on(origin, records, {record.name for record in regions}, fitted)
        if made:
            scores.append(score(made.rows, truth, BASELINE))
    return joined(scores, SCORE_COLUMNS)


def origins(record: Record, weeks: int) -> list[date]:
    """The last Saturdays that have a week of data before them and one after."""
    counts = record.counts
    if record.start:
        counts = counts[counts["date"] >= pd.Timestamp(record.start)]
    under_way = counts["date"][counts["confirmed"] >= _FEWEST_CASES]
    if under_way.empty or not weeks:
        return []
    first = max(counts["date"].iloc[0] + _WEEK, under_way.iloc[0])
    return list(pd.date_range(first, record.last_day - _WEEK, freq="W-SAT").date[-weeks:])


def skill(scores: pd.DataFrame) -> pd.DataFrame:
    """By model, target and horizon, and then over `all` horizons."""
    both = pd.concat([scores.astype({"horizon": str}), scores.assign(horizon="all")])
    return summary(both, ["model_id", "target", "horizon"])


def joined(tables: Iterable[pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    """The tables' rows, or just the columns where there are none."""
    filled = [table[list(columns)] for table in tables if len(table)]
    return pd.concat(filled, ignore_index=True) if filled else pd.DataFrame(columns=list(columns))
