"""Runs in covsirphy's own environment: fits the CSV on stdin, and prints the result as JSON."""

import json
import os
import sys

import covsirphy as cs
import pandas as pd

cs.config.logger(level=0)
counts = pd.read_csv(sys.stdin, parse_dates=["date"], index_col="date").astype(int)
states = pd.DataFrame(
    {
        "Susceptible": int(float(sys.argv[1])) - counts["confirmed"],
        "Infected": counts["confirmed"] - counts["recovered"] - counts["dead"],
        "Recovered": counts["recovered"],
        "Fatal": counts["dead"],
    }
).rename_axis("Date")

# It works in child processes, whose time counts too.
began = sum(os.times()[:4])
dynamics = cs.Dynamics.from_data(model=cs.SIRFModel, data=states)
fitted = dynamics.segment(display=False).estimate().simulate()
seconds = sum(os.times()[:4]) - began

totals = {
    "confirmed": fitted["Infected"] + fitted["Recovered"] + fitted["Fatal"],
    "recovered": fitted["Recovered"],
    "dead": fitted["Fatal"],
}
print(json.dumps({"seconds": seconds, **{k: v.astype(float).tolist() for k, v in totals.items()}}))
