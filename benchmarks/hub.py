"""Scores `quaranta forecast` beside the European COVID-19 Forecast Hub's ensemble.

    python benchmarks/hub.py [FOLDER]

Each Monday's forecast is made by the command, from a CSV of the counts as they were known that day.
"""

import io
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from click.testing import CliRunner

from quaranta.cli.main import main as quaranta
from quaranta.forecasting.layout import CASES, COLUMNS, DEATHS, TARGETS
from quaranta.forecasting.scores import score, summary

DEFAULT_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "hub"
HUB_ENSEMBLE, HUB_BASELINE = "EuroCOVIDhub-ensemble", "EuroCOVIDhub-baseline"
VARIABLES = {"case": CASES, "death": DEATHS}
DATES = ["reference_date", "target_end_date"]
MONDAY_TO_SATURDAY = pd.Timedelta(days=-2)


def hub_forecasts(folder):
    """The hub's ensemble and baseline, as hubverse rows."""
    models = []
    for model in (HUB_ENSEMBLE, HUB_BASELINE):
        rows = pd.read_csv(folder / f"{model}.csv.gz", parse_dates=["forecast_date", DATES[1]])
        rows = rows.assign(
            model_id=model,
            reference_date=rows["forecast_date"] + MONDAY_TO_SATURDAY,
            horizon=rows["target"].str[0].astype(int),
            target=rows["target"].str.split("ahead ").str[1],
            output_type="quantile",
            output_type_id=rows["quantile"],
        )
        models.append(rows[COLUMNS])
    return pd.concat(models)


def hub_scores(forecasts, folder):
    """Against the final counts, without the forecasts of, or made just after, a listed anomaly."""
    daily = pd.read_csv(folder / "truth_final.csv.gz", parse_dates=["date"])
    daily["target"] = daily["variable"].map(VARIABLES)
    daily["target_end_date"] = daily["date"] + pd.offsets.Week(0, weekday=5)
    truth = daily.groupby(["location", "target", "target_end_date"])["value"].sum()
    scores = score(forecasts, truth.rename("observed").reset_index(), HUB_BASELINE)

    anomalies = pd.read_csv(folder / "anomalies.csv", parse_dates=["target_end_date"])
    listed = pd.MultiIndex.from_frame(anomalies[["location", "target_variable", "target_end_date"]])
    for day in DATES:
        scores = scores[~pd.MultiIndex.from_frame(scores[["location", "target", day]]).isin(listed)]
    return scores


def vintages(folder):
    """Each Saturday, and the daily counts up to it as they were known on the Monday after."""
    changes = pd.read_csv(folder / "truth_vintages.csv.gz", parse_dates=["as_of", "date"])
    changes["count"] = changes["variable"].map(VARIABLES).map(TARGETS)
    for monday in sorted(changes["as_of"].unique()):
        saturday = monday + MONDAY_TO_SATURDAY
        known = changes[(changes["as_of"] <= monday) & (changes["date"] <= saturday)]
        table = known.groupby(["location", "date", "count"])["value"].last().unstack()
        yield saturday, table.rename_axis(["region", "date"])


def arguments(file, saturday):
    return ["forecast", str(file), "--daily", "--as-of", f"{saturday:%Y-%m-%d}"]


def run_command(file, saturday):
    """In this process, which saves the imports."""
    result = CliRunner().invoke(
        quaranta, [*arguments(file, saturday), "--all-models"], catch_exceptions=False
    )
    if result.exit_code:
        sys.exit(result.stderr)
    return pd.read_csv(io.StringIO(result.stdout), parse_dates=DATES, keep_default_na=False)


def timed(file, saturday, cache):
    """The wall and CPU seconds of the whole command, in a process of its own."""
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [Path(sys.executable).with_name("quaranta"), *arguments(file, saturday)],
        env={**os.environ, "QUARANTA_CACHE": str(cache)},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, sum(after[:2]) - sum(before[:2])


def show(table):
    print(table.drop(columns=["wis", "wis_log"]).round(3).to_string(index=False), end="\n\n")


def main(folder):
    forecasts = [hub_forecasts(folder)]
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "counts.csv"
        for saturday, table in vintages(folder):
            table.to_csv(file)
            forecasts.append(run_command(file, saturday))
        for cache in ("cold", "warm"):
            wall, cpu = timed(file, saturday, Path(scratch) / "cache")
            print(f"one origin, {cache} cache: {wall:.1f} s ({cpu:.1f} s of CPU)")
    scores = hub_scores(pd.concat(forecasts), folder)
    show(summary(scores, ["target", "model_id"]))
    ensembles = scores[scores["model_id"].str.endswith("ensemble")]
    show(summary(ensembles, ["target", "horizon", "model_id"]))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_FOLDER)
