"""The figures of a region's scenarios."""

from itertools import cycle
from typing import Any

from quaranta.fitting.results import FitResults, ScenarioResults
from quaranta.report import style
from quaranta.report.content import Chart
from quaranta.report.regions.fit_charts import measures_of
from quaranta.report.wording import day
from quaranta.scenarios.settings import BASELINE

OUTCOMES = {
    "cases": "Cases",
    "deaths": "Deaths",
    "peak": "Peak of daily cases",
    "peak_day": "Day of the peak",
}
_WIDE_RANGE = 5


def curves_chart(region: str, fit: FitResults, results: ScenarioResults) -> Chart:
    table = results.curves
    counts = [name for name in ("cases", "deaths") if f"{name}_median" in table]
    figure, panels = style.panels(len(counts), sharex=True)
    for axes, count in zip(panels, counts, strict=True):
        colours = cycle(style.PALETTE[:6])
        for name, rows in table.groupby("scenario", sort=False):
            colour = style.INK if name == BASELINE else next(colours)
            style.band(axes, rows["date"], rows[f"{count}_low95"], rows[f"{count}_high95"], colour)
            # A label that begins with an underscore would be left out of the legend.
            look: dict[str, Any] = {
                "color": colour,
                "label": f" {name}",
                "zorder": 3 if name == BASELINE else 2,
            }
            axes.plot(rows["date"], rows[f"{count}_median"], **look)
        peaks = table.groupby("scenario")[f"{count}_median"].max()
        wide = peaks.max() > max(_WIDE_RANGE * peaks[BASELINE], 10)
        style.number_axis(axes, "people", log=wide)
        highest = min(table[f"{count}_high95"].max(), (100 if wide else 5) * peaks.max())
        axes.set_ylim(1 if wide else 0, max(highest, 1) * (1.5 if wide else 1.05))
        axes.set_title(f"{OUTCOMES[count]} a day")
        style.date_axis(axes)
        style.mark_measures(axes, measures_of(fit))
    style.legend(figure)
    end = fit.rt["date"].max()
    beyond = f" After {day(end)} there are no data: the last rates are held, which is no forecast."
    return Chart(
        "scenarios",
        f"{region}: what if",
        "The fitted epidemic and each scenario, as medians with 95% intervals. A measure acts "
        "on infections, so it shows only after the model's delay from infection to report."
        + (beyond if table["date"].max() > end else ""),
        f"Daily counts for {region} under each scenario.",
        figure,
        table,
    )


def response_chart(region: str, results: ScenarioResults) -> Chart:
    groups = results.response.groupby("outcome", sort=False)
    figure, panels = style.panels(2, 2, height=5.2)
    for axes, (name, rows) in zip(panels, groups, strict=False):
        timing = name == "peak_day"
        median, low, high = (
            rows[f"change_{key}" if timing else key] for key in ("median", "low95", "high95")
        )
        colour = style.VERMILION if name == "deaths" else style.BLUE
        style.band(axes, rows["shift"], low, high, colour, "95% interval")
        axes.plot(rows["shift"], median, color=colour, label="median")
        axes.plot(0, median[rows["shift"] == 0], "o", color=style.INK, ms=5, label=BASELINE)
        axes.set_title(OUTCOMES[str(name)])
        wide = not timing and low.min() > 0 and high.max() > _WIDE_RANGE * low.min()
        style.number_axis(axes, "days later" if timing else "people", log=wide)
        style.number_axis(axes, "days earlier (−) or later (+)", axis="x")
        axes.set_xticks([-14, -7, 0, 7, 14])
    for spare in panels[len(groups) :]:
        spare.remove()
    style.legend(figure)
    return Chart(
        "response",
        f"{region}: the price of a day",
        "The outcome if every measure had come up to two weeks earlier or later. On a log scale, "
        "a straight line means that each day's delay multiplies the toll by the same factor.",
        f"Cases, deaths and the peak for {region}, against the days by which measures are moved.",
        figure,
        results.response,
    )
