"""How often GM(1,1)'s 95% intervals hold, on the foreign nights of every Eurostat country.

    python benchmarks/tourism.py [tour_occ_nim.tsv]

Each year from 2010 to 2019 is forecast by month from the ten years before it.
"""

import sys
from contextlib import suppress
from pathlib import Path

import pandas as pd

from quaranta.economy.loss import estimate_loss
from quaranta.errors import InputError
from quaranta.ingest.periods.options import PeriodOptions
from quaranta.ingest.published import eurostat
from quaranta.ingest.tables.reader import read_table

DEFAULT_FILE = Path(__file__).resolve().parents[2] / "shared/data/mirror/tour_occ_nim.tsv.xz"


def main(file):
    table = read_table(file)
    countries = set(table.cells[0].str.extract(r"^M,FOR,NR,I551-I553,([A-Z]{2})$")[0].dropna())
    rows = {"by_season": [], "by_year": []}
    for country in sorted(countries - {"EA"}):
        nights = eurostat.read(table, PeriodOptions(country=country))
        for until in range(2009, 2019):
            with suppress(InputError):
                loss = estimate_loss(nights, until, window=10)
                for name, found in rows.items():
                    found.append(getattr(loss, name).assign(country=country))
    for name, found in rows.items():
        scored = pd.concat(found).dropna(subset=["low", "actual"])
        held = scored["actual"].between(scored["low"], scored["high"]).mean()
        print(f"{name}: {held:.1%} of {len(scored):,}, in {scored['country'].nunique()} countries")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else DEFAULT_FILE)
