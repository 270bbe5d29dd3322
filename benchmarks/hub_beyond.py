"""Scores `quaranta forecast` beyond the hub's weeks and countries, beside the hubs' baseline.

python benchmarks/hub_beyond.py [FOLDER]

FOLDER holds `hub/`, and JHU's global files in `user-files/`. The counts are the final ones, cut at
each origin, since earlier versions of them are not at hand.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from hub import DEFAULT_FOLDER, VARIABLES, run_command, show

from quaranta.forecasting.layout import BASELINE, ENSEMBLE, TARGETS
from quaranta.forecasting.scores import score, summary

REGIONS = 24


def europe(folder):
    """Daily counts by date, with a column for each target and region."""
    rows = pd.read_csv(folder / "hub" / "truth_final.csv.gz", parse_dates=["date"])
    rows["target"] = rows["variable"].map(VARIABLES)
    return rows.pivot(index="date", columns=["target", "location"], values="value").fillna(0)


def elsewhere(folder, skip):
    """Countries outside the hub, in order of their cases."""
    hub = pd.read_csv(folder / "hub" / "locations.csv")["location_name"]
    totals = {}
    for target, name in zip(TARGETS, ("confirmed", "deaths"), strict=True):
        wide = pd.read_csv(folder / "user-files" / f"time_series_covid19_{name}_global.csv.xz")
        wide = wide.groupby("Country/Region").sum().iloc[:, 3:].drop(hub, errors="ignore").T
        totals[target] = wide.set_axis(pd.to_datetime(wide.index, format="%m/%d/%y"))
    chosen = totals["inc case"].iloc[-1].nlargest(skip + REGIONS).index[skip:]
    return pd.concat({target: wide[chosen] for target, wide in totals.items()}, axis=1).diff()[1:]


def thinned(daily):
    """From some day on, a country reports weekly, at times late or never. One in eight stops."""
    random = np.random.default_rng(0)
    totals, days = daily.cumsum(), np.arange(len(daily))
    for number, region in enumerate(daily.columns.unique(1)):
        reports = days < (switch := random.integers(250, 500))
        due = np.arange(switch, len(days) - 3, 7)
        late = (random.random(len(due)) < 0.15) * random.integers(1, 4, len(due))
        reports[(due + late)[random.random(len(due)) > 0.05]] = True
        reports[random.integers(520, 590) if number % 8 == 0 else len(days) :] = False
        totals.loc[~reports, pd.IndexSlice[:, region]] = np.nan
    return totals.ffill().diff()[1:]


def scores(daily, first, last, file, alone=False):
    """Every fourth Saturday."""
    daily = daily.rename_axis(index="date", columns=["target", "region"])
    table = daily.stack("region").rename(columns=TARGETS)
    weeks = daily.rolling(7).sum().stack(["target", "region"]).rename("observed")
    truth = weeks.rename_axis(["target_end_date", "target", "location"]).reset_index()
    forecasts = []
    for _, part in table.groupby("region") if alone else [(None, table)]:
        part.to_csv(file)
        forecasts += [run_command(file, day) for day in pd.date_range(first, last, freq="4W-SAT")]
    return score(pd.concat(forecasts), truth, BASELINE)


def main(folder):
    hub, large = europe(folder), elsewhere(folder, 0)
    few = large.loc[:, pd.IndexSlice[:, large.columns.unique(1)[:6]]]
    trials = {
        "Europe, before the hub": (hub, "2020-04-11", "2021-02-06"),
        "Europe, weekly reports": (thinned(hub), "2021-03-06", "2021-09-04"),
        "large, outside Europe": (large, "2020-05-02", "2021-09-04"),
        "smaller, outside Europe": (elsewhere(folder, 60), "2020-05-02", "2021-09-04"),
        "six large, each alone": (few, "2020-05-02", "2021-09-04"),
    }
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "counts.csv"
        results = pd.concat(
            scores(*trial, file, alone=trial[0] is few).assign(data=name)
            for name, trial in trials.items()
        )
    show(summary(results[results["model_id"] == ENSEMBLE], ["target", "data"]))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_FOLDER.parent)
