"""The figures of a fit."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from quaranta.fitting.results import FitResults
from quaranta.report import style
from quaranta.report.content import Chart

NAMES = {"confirmed": "Cases", "recovered": "Recoveries", "dead": "Deaths"}


def fit_charts(region: str, results: FitResults) -> list[Chart]:
    charts = [_trajectories(region, results)]
    if results.rt["estimate"].notna().any():
        charts.append(_rt(region, results))
    return [*charts, _residuals(region, results)]


def measures_of(results: FitResults) -> dict[str, pd.Timestamp]:
    return {name: pd.Timestamp(when) for name, when in results.about["measures"].items()}


def _banded(axes: Axes, rows: pd.DataFrame, colour: str, **line: Any) -> None:
    style.band(axes, rows["date"], rows["low95"], rows["high95"], colour, "95% interval")
    style.band(axes, rows["date"], rows["low50"], rows["high50"], colour, "50% interval", True)
    axes.plot(rows["date"], rows["estimate"], color=colour, **line)


def _trajectories(region: str, results: FitResults) -> Chart:
    table = results.trajectories
    counts = [name for name in NAMES if name in results.about["counts"]]
    figure, panels = style.panels(len(counts), 2, 1.2 + 1.9 * len(counts), sharex=True)
    for row, count in enumerate(counts):
        for axes, kind in zip(panels[2 * row :], ("daily", "cumulative"), strict=False):
            rows = table[(table["count"] == count) & (table["kind"] == kind)]
            _banded(axes, rows, style.COUNT_COLOURS[count], label="best fit")
            look: dict[str, Any] = {"marker": ".", "markersize": 2.5, "linestyle": ""}
            if kind == "cumulative":
                look = {"linewidth": 0.8}
            label = f"reported, {kind}"
            axes.plot(rows["date"], rows["reported"], color=style.INK, label=label, **look)
            axes.set_ylim(0, 1.15 * max(rows[["reported", "high50"]].max().max(), 1))
            axes.set_title(f"{NAMES[count]} {'a day' if kind == 'daily' else 'in all'}")
            style.number_axis(axes, "people" if kind == "daily" else "")
            style.date_axis(axes, 5)
            style.mark_measures(axes, measures_of(results))
    style.legend(figure)
    return Chart(
        "trajectories",
        f"{region}: the fit",
        "One unbroken run of the model against the repaired reports. The bands are for the "
        "expected counts, about which single days scatter.",
        f"Fitted and reported daily and cumulative counts for {region}.",
        figure,
        table,
    )


def _rt(region: str, results: FitResults) -> Chart:
    figure, (axes,) = style.panels(height=3.3)
    rows = results.rt
    _banded(axes, rows, style.BLUE, label="best fit")
    axes.axhline(1, color=style.GREY, linewidth=1)
    axes.set_ylim(0, max(1.5, 1.05 * min(rows["high95"].max(), 2 * rows["estimate"].max())))
    axes.set_title("Reproduction number, Rt")
    style.number_axis(axes, "infections per case")
    style.date_axis(axes)
    style.mark_measures(axes, measures_of(results))
    style.legend(figure)
    return Chart(
        "rt",
        f"{region}: the reproduction number",
        "The epidemic grows while Rt is above 1. Rt is dated by the day of infection, so its last "
        "days rest on cases that are mostly still to be reported. More testing looks like more "
        "transmission, above all in the first weeks.",
        f"Rt over time for {region}, with its 50% and 95% intervals.",
        figure,
        rows,
    )


def _residuals(region: str, results: FitResults) -> Chart:
    groups = results.residuals.groupby("count", sort=False)
    figure, panels = style.panels(len(groups), height=1 + 1.15 * len(groups), sharex=True)
    for axes, (count, rows) in zip(panels, groups, strict=True):
        colour = style.COUNT_COLOURS[str(count)]
        axes.axhspan(-2, 2, color=style.GREY, alpha=0.15, linewidth=0, label="ordinary scatter")
        axes.fill_between(rows["date"], rows["residual"], step="mid", color=colour, linewidth=0)
        axes.set_title(NAMES[str(count)])
        style.number_axis(axes, "std. dev.")
        style.date_axis(axes)
        style.mark_measures(axes, measures_of(results))
    style.legend(figure)
    return Chart(
        "residuals",
        f"{region}: residuals",
        "Each day's count less the fit, after the weekday pattern, in standard deviations. Long "
        "runs on one side show what the model misses.",
        f"Daily Pearson residuals of the fit for {region}.",
        figure,
        results.residuals,
    )
