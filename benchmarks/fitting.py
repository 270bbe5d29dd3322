"""The accuracy and speed of a fit on real epidemics, beside covsirphy.

    python benchmarks/fitting.py [FOLDER OF THE DATA]

The first run installs covsirphy into benchmarks/.peers/covsirphy. Errors are against the figures as
the file reports them, although the fit sees the repaired ones.
"""

import io
import json
import os
import subprocess
import sys
import time
from datetime import date
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pandas as pd

from quaranta.fitting.fit import fit
from quaranta.fitting.losses import rmsle
from quaranta.fitting.tables import printed
from quaranta.ingest.options import ReadingOptions
from quaranta.ingest.reports import COUNTS
from quaranta.series.loading import load_series

HERE = Path(__file__).resolve().parent
DATA = Path(sys.argv[1]) if len(sys.argv) > 1 else HERE.parents[1] / "shared" / "data"
WUHAN = [DATA / "mirror" / "Wuhan-2019-nCoV.csv.xz"]
JHU = sorted((DATA / "user-files").glob("time_series_covid19_*"))
PEER = HERE / ".peers" / "covsirphy"
ITALY = {"population": 60.4e6, "start": date(2020, 2, 22), "end": date(2020, 7, 9)}
REAL_EPIDEMIC = 5000


def reported_and_repaired(files, end=None):
    both = (load_series(files, ReadingOptions(), (), clean, end) for clean in (False, True))
    reported, repaired = ({series.code: series for series in each} for each in both)
    return {code: (reported[code].counts.set_index("date"), repaired[code]) for code in repaired}


def errors(fitted, reported):
    fitted, reported = fitted[list(COUNTS)].to_numpy(), reported[list(COUNTS)].to_numpy()
    return {
        "RMSLE": rmsle(fitted, reported),
        "from day 10": rmsle(fitted[10:], reported[10:]),
        "worst final total, %": 100 * abs(fitted[-1] / reported[-1] - 1).max(),
    }


def seconds(work):
    work()
    began = time.process_time()
    for _ in range(5):
        work()
    return (time.process_time() - began) / 5


def covsirphy(reported):
    python = PEER / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([python, "-m", "pip", "install", "-q", "covsirphy==3.1.2"], check=True)
    command = [python, HERE / "fitting_covsirphy.py", str(ITALY["population"])]
    output = subprocess.check_output(command, input=reported.to_csv(), text=True, cwd=PEER)
    result = json.loads(output.splitlines()[-1])
    return {"CPU seconds": result.pop("seconds"), **errors(pd.DataFrame(result), reported)}


def italy(reported, series):
    program = Path(sys.executable).with_name("quaranta")
    options = [f"--{key}={value}" for key, value in ITALY.items()]
    command = [program, "fit", *WUHAN, "--region=Italy", *options]
    before = os.times()
    table = pd.read_csv(io.BytesIO(subprocess.check_output(command)), parse_dates=["date"])
    whole = sum(os.times()[2:4]) - sum(before[2:4])
    reported = reported.loc[table["date"]]
    ours = errors(table, reported)
    timings = {
        "point fit": seconds(lambda: fit(series.counts, draws=0, **ITALY).totals),
        "with intervals": seconds(lambda: printed(fit(series.counts, **ITALY))),
        "whole command": whole,
    }
    rows = {f"Quaranta, {name}": ours | {"CPU seconds": cpu} for name, cpu in timings.items()}
    return pd.DataFrame(rows | {"covsirphy 3.1.2": covsirphy(reported)}).T


def countries(regions, first_cases=None):
    found = []
    for code, (reported, series) in regions.items():
        counts = series.counts
        if len(code) == 2 and code != "IT" and counts["confirmed"].max() >= REAL_EPIDEMIC:
            start = first_cases and counts["date"][counts["confirmed"] >= first_cases].min().date()
            best = fit(counts, population=series.population, start=start, draws=0)
            table = best.carried_forward().set_index("date")[["confirmed", "dead"]][10:]
            found.append(rmsle(table, reported.reindex(table.index)[table.columns]))
    found = pd.Series(found)
    return {"countries": len(found), "median": found.median(), "9 in 10": found.quantile(0.9)}


def main():
    spring = reported_and_repaired(WUHAN, ITALY["end"])
    print(italy(*spring["IT"]).round(3).to_string(), end="\n\n", flush=True)
    rows = {
        "Wuhan-2019-nCoV, take-off to 2020-07-09": countries(spring),
        "Wuhan-2019-nCoV, 100th case to 2020-07-09": countries(spring, 100),
        "Wuhan-2019-nCoV, take-off to 2020-12-08": countries(reported_and_repaired(WUHAN)),
        "JHU, take-off to 2021-10-02": countries(reported_and_repaired(JHU)),
    }
    print("RMSLE of confirmed and dead from day 10")
    print(pd.DataFrame(rows).T.round(3).to_string())


if __name__ == "__main__":
    main()
