"""Time and memory of the whole pipeline, from nothing and as the number of regions grows.

QUARANTA_MIRROR=../shared/data/mirror python benchmarks/pipeline.py [--cores 4] [--no-growth]
"""

import argparse
import csv
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

QUARANTA = Path(sys.executable).with_name("quaranta")
REPEATS = 5
MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024
"""In the unit of `ru_maxrss`."""


def measured(command, folder, repeats=1):
    """The median wall and CPU seconds of a command, its child processes included."""
    walls, cpus = [], []
    for _ in range(repeats):
        start, used = time.perf_counter(), sum(os.times()[2:4])
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        walls.append(time.perf_counter() - start)
        cpus.append(sum(os.times()[2:4]) - used)
    return statistics.median(walls), statistics.median(cpus)


def row(*cells):
    texts = [f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("|", " | ".join(texts), "|", flush=True)


def table(*headings):
    print()
    row(*headings)
    row(*["---"] * len(headings))


def commands(run, folder, trivial):
    table("command", "wall s", "CPU s", "aim, wall s")
    row("default run from nothing, compilation included", *measured(run, folder), 120)
    row("run with nothing to do", *measured(run, folder, REPEATS), 3)
    row("dry run", *measured([*run, "-n"], folder, REPEATS), 3)
    (trivial / "Snakefile").write_text("rule nothing:\n    input: []\n")
    floor = [sys.executable, "-m", "snakemake", "-n"]
    row("baseline: dry run of an empty Snakefile", *measured(floor, trivial, REPEATS), "")
    for option in ("--help", "--version"):
        row(f"`quaranta {option}`", *measured([QUARANTA, option], folder, REPEATS), 0.3)


def rules(folder):
    """Snakemake samples each job twice a second, so these are a little low."""
    jobs = defaultdict(list)
    benchmarks = folder / "logs/benchmarks"
    for path in benchmarks.rglob("*.tsv"):
        with path.open() as stream:
            job = next(csv.DictReader(stream, delimiter="\t"))
        figures = [0.0 if job[key] == "NA" else float(job[key]) for key in ("cpu_time", "max_rss")]
        jobs[path.relative_to(benchmarks).parts[0].removesuffix(".tsv")].append(figures)
    table("rule", "jobs", "CPU s", "largest job, MB")
    for rule, figures in sorted(jobs.items(), key=lambda item: -sum(cpu for cpu, _ in item[1])):
        cpus, mebibytes = zip(*figures, strict=True)
        row(f"`{rule}`", len(figures), sum(cpus), round(max(mebibytes) * 2**20 / 1e6))


def growth(run, folder):
    table("regions with a point fit", "added wall s", "added CPU s")
    for limit in (10, 100, None):
        overlay = folder / "overlay.json"
        overlay.write_text(json.dumps({"fit": {"every_region": {"enabled": True, "limit": limit}}}))
        times = measured([*run, "--configfile", overlay, "--forcerun", "split_regions"], folder)
        with (folder / "results/all-regions/fits.csv").open(encoding="utf-8") as stream:
            listed = sum(1 for _ in csv.DictReader(stream))
        row(limit or f"all ({listed:,} in the table)", *times)


def largest_process():
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / MEGABYTE
    print(f"\nThe largest process so far, by the kernel's count: {peak:,.0f} MB (aim: 1,000).")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cores", default="4")
    parser.add_argument("--no-growth", action="store_true")
    options = parser.parse_args()
    mirror = Path(os.environ.get("QUARANTA_MIRROR", ""))
    if not mirror.name or not mirror.is_dir():
        parser.error("set QUARANTA_MIRROR to a folder with the sources")
    with tempfile.TemporaryDirectory() as scratch:
        folder, trivial, cache = (Path(scratch) / name for name in ("run", "trivial", "cache"))
        folder.mkdir()
        trivial.mkdir()
        os.environ |= {"QUARANTA_MIRROR": str(mirror.resolve()), "QUARANTA_CACHE": str(cache)}
        run = [QUARANTA, "run", "--cores", options.cores]
        print(f"{os.cpu_count()} cores, `quaranta run --cores {options.cores}`")
        commands(run, folder, trivial)
        rules(folder)
        largest_process()
        if not options.no_growth:
            growth(run, folder)
            largest_process()


if __name__ == "__main__":
    main()
