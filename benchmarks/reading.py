"""Time and peak memory of reading DXY's full release, on a generated file of its size and layout.

Usage: python benchmarks/reading.py [--rows N]
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

FIRST_DAY, FULL_DAYS, FULL_ROWS = "2020-01-24", 1066, 1_000_000
COUNTS = ("confirmedCount", "suspectedCount", "curedCount", "deadCount")
READERS = {
    "pandas.read_csv": "import pandas, sys; pandas.read_csv(sys.argv[1])",
    "read_cases": "import sys, quaranta.ingest.cases as c; c.read_cases(sys.argv[1])",
    "quaranta series": "import sys, quaranta.cli.main as m; m.main(['series', sys.argv[1]])",
}


def places():
    """A row of one snapshot of everything: each province's cities, and each foreign country."""
    import pandas as pd
    from babel import Locale

    from quaranta.paths import BUNDLE

    provinces, cities, countries = (
        pd.read_csv(BUNDLE / f"resources/regions/{name}.csv", dtype=str, keep_default_na=False)
        for name in ("provinces", "cities", "countries")
    )
    rows = []
    for province in provinces.itertuples():
        named = cities[cities["province"] == province.code]
        parts = list(zip(named["chinese"], named["english"], named["admin_code"], strict=True))
        parts += [(f"第{n}新区", f"New District {n}", "") for n in range(len(parts), 16)]
        top = ("中国", "China", province.chinese, province.english, province.admin_code)
        rows += [("亚洲", "Asia", *top, *part) for part in parts]
    for code in countries["code"][~countries["code"].isin(["CN", "HK", "MO", "TW"])]:
        names = tuple(Locale(language).territories.get(code) for language in ("zh", "en"))
        if all(names):
            rows.append(("欧洲", "Europe", *names, *names, "960000", "", "", ""))
    levels = ("continent", "country", "province", "city")
    columns = [f"{level}{field}" for level in levels for field in ("Name", "EnglishName")]
    columns.insert(6, "province_zipCode")
    return pd.DataFrame(rows, columns=[*columns, "city_zipCode"])


def generate(path: Path, rows: int) -> None:
    """The 19-column layout, newest first, with as many snapshots a day as the full release."""
    import numpy as np
    import pandas as pd

    random = np.random.default_rng(0)
    one = places()
    snapshots = -(-rows // len(one))
    table = pd.concat([one] * snapshots, ignore_index=True)
    snapshot = np.repeat(np.arange(snapshots), len(one))
    province = table.groupby("provinceName").ngroup().to_numpy()
    seconds = snapshot * (86_400 * FULL_DAYS * rows // FULL_ROWS // snapshots) + 7 * province
    cases = random.poisson(random.lognormal(2.5, 1.5, len(one)), (snapshots, len(one))).cumsum(0)
    for count, share in zip(COUNTS, (1, 0, 0.9, 0.02), strict=True):
        own = pd.Series((share * cases).ravel().astype(int))
        table[f"province_{count}"] = own.groupby([snapshot, province]).transform("sum")
        table[f"city_{count}"] = own.astype("Int64").mask(table["cityName"] == "")
    table["updateTime"] = pd.Timestamp(FIRST_DAY) + pd.to_timedelta(seconds, "s")
    table.iloc[:rows].iloc[::-1].to_csv(path, index=False, encoding="utf-8-sig")


def measure(program: str, path: Path) -> str:
    """Wall and CPU seconds and peak memory of a new process, imports included."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, "-c", program, path], **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise click.ClickException(f"failed: {program}")
    wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return f"{wall:.1f} | {cpu:.1f} | {megabytes:,.0f}"


@click.command(help=__doc__)
@click.option("--rows", default=FULL_ROWS, show_default=True, help="Rows of the larger file.")
def main(rows: int) -> None:
    print("| rows | file, MB | reader | wall, s | CPU, s | peak memory, MB |")
    print("|---:|---:|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        for size in (rows // 10, rows):
            path = Path(folder) / "DXYArea.csv"
            # Apart, because a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(generate, path, size).result()
            for reader, program in READERS.items():
                file = f"{size:,} | {path.stat().st_size / 1e6:.0f}"
                print(f"| {file} | `{reader}` | {measure(program, path)} |", flush=True)


if __name__ == "__main__":
    main()
