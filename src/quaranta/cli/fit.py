"""`quaranta fit`."""

import logging
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from quaranta.cli.printing import print_table
from quaranta.cli.reading import reading_options
from quaranta.errors import InputError

if TYPE_CHECKING:
    from quaranta.fitting.results import FitResults
    from quaranta.ingest.options import ReadingOptions

log = logging.getLogger(__name__)

_DATE = click.DateTime(["%Y-%m-%d"])
_MOST_NAMED = 8


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--region", metavar="NAME", help="Which region, where the file has several.")
@click.option("--population", type=float, metavar="N", help="[default: the region's, if known]")
@click.option("--start", type=_DATE, metavar="DATE", help="[default: the outbreak's take-off]")
@click.option("--end", type=_DATE, metavar="DATE", help="[default: the last report]")
@click.option("--model", default="seird", show_default=True, help="A library name or YAML file.")
@click.option(
    "--measure",
    "measures",
    multiple=True,
    metavar="NAME=DATE",
    help="Let transmission jump on this date, or date a measure of the model.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Also write parameters, diagnostics and figures into this folder.",
)
@reading_options
def fit(
    files: tuple[str, ...],
    region: str | None,
    population: float | None,
    start: datetime | None,
    end: datetime | None,
    model: str,
    measures: tuple[str, ...],
    out: Path | None,
    options: "ReadingOptions",
) -> None:
    """Fit a model to FILE's counts, and print the fitted totals and Rt with its 95% interval."""
    from quaranta.fitting.fit import fit as run
    from quaranta.fitting.preparation import require_fittable
    from quaranta.fitting.tables import fit_results, printed
    from quaranta.models.loading import load_model
    from quaranta.series.loading import load_series

    if population is not None and not 0 < population < float("inf"):
        raise InputError("must be a positive number", place=f"--population {population:g}")
    if start and end and start >= end:
        raise InputError(f"--start {start:%Y-%m-%d} must come before --end {end:%Y-%m-%d}")
    dated, chosen, label = dict(map(_measure, measures)), load_model(model), ", ".join(files)
    require_fittable(chosen)
    found = load_series(files, options, [region] if region else [], as_of=end and end.date())
    if len(found) != 1:
        some = ", ".join(each.name for each in found[:_MOST_NAMED])
        raise InputError(
            f"has {len(found)} regions; choose one with --region, such as {some}", label
        )
    (series,) = found
    try:
        best = run(
            series.counts,
            chosen,
            population=population or series.population,
            start=start and start.date(),
            end=end and end.date(),
            measures=dated,
        )
    except InputError as failure:
        raise InputError(failure.cause, failure.file or label, region) from None
    results = fit_results(best)
    _tell(results, series.doubts)
    if out:
        _write(results, series.english or series.name, out)
    print_table(printed(best))


def _measure(pair: str) -> tuple[str, date]:
    name, _, text = pair.rpartition("=")
    try:
        if name.strip():
            return name.strip(), date.fromisoformat(text.strip())
    except ValueError:
        pass
    raise InputError("write it as NAME=YYYY-MM-DD", place=f"--measure {pair}")


def _tell(results: "FitResults", doubts: tuple[str, ...]) -> None:
    about = results.about
    log.info("%(model)s, %(start)s to %(end)s: RMSLE %(error).3f", about)
    for note in (*doubts, *about["notes"]):
        log.info("note: %s", note)
    for warning in about["warnings"]:
        log.warning("warning: %s", warning)
    if about["misfits"]:
        log.warning("warning: poor fit: %s", "; ".join(about["misfits"]))


def _write(results: "FitResults", name: str, folder: Path) -> None:
    from quaranta.report.regions.fit_charts import fit_charts
    from quaranta.report.saving import write_chart

    try:
        results.write(folder)
        (folder / "figures").mkdir(exist_ok=True)
        for chart in fit_charts(name, results):
            write_chart(chart, folder / "figures")
    except OSError as failure:
        raise InputError(f"cannot be written ({failure.strerror})", folder) from None
