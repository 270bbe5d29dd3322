"""A region's fan chart."""

from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from quaranta.forecasting.layout import TARGETS
from quaranta.report import style
from quaranta.report.content import Chart
from quaranta.report.forecasts.names import TARGET_NAMES
from quaranta.report.wording import day, listed

_WEEKS_BEFORE = pd.Timedelta(weeks=8)
_WIDE_RANGE = 30


def fan_chart(
    slug: str,
    name: str,
    outlook: pd.DataFrame,
    observed: pd.DataFrame,
    measures: Mapping[str, date],
) -> Chart:
    """`outlook` has `target, target_end_date, low, low_50, median, high_50, high`."""
    origin, end = outlook["reference_date"].iloc[0], outlook["target_end_date"].max()
    shown = observed[observed["target_end_date"].between(origin - _WEEKS_BEFORE, end)]
    keys = ["target", "target_end_date"]
    data = shown[[*keys, "observed"]].merge(
        outlook[[*keys, "low", "low_50", "median", "high_50", "high"]], on=keys, how="outer"
    )
    targets = list(outlook["target"].unique())
    first = data["target_end_date"].min().date()
    marked = {measure: when for measure, when in measures.items() if first <= when <= end.date()}
    # Every second or fourth week, counted back from the last, so that the origin has a label.
    ticks = np.unique(data["target_end_date"])[:: -2 * len(targets)][::-1]
    figure, panels = style.panels(1, len(targets), height=3.5)
    for axes, target in zip(panels, targets, strict=True):
        _draw(axes, data[data["target"] == target], target, origin)
        style.mark_measures(axes, marked)
        style.date_axis(axes)
        axes.set_xticks(ticks)
    style.legend(figure)

    counts = listed([TARGET_NAMES[target] for target in targets])
    caption = f"The ensemble's forecast from the reports known on {day(origin)}."
    if (shown["target_end_date"] > origin).any():
        caption += " Open circles are what was reported afterwards, which the forecast did not see."
    caption += (
        " A week should fall in the dark band half the time, and in the pale one 19 times in 20."
    )
    alt = f"Weekly {counts} in {name}, and a fan of forecasts for the four weeks to {day(end)}."
    return Chart(f"outlook-{slug}", f"{name}: the next four weeks", caption, alt, figure, data)


def _draw(axes: Axes, weeks: pd.DataFrame, target: str, origin: pd.Timestamp) -> None:
    colour = style.COUNT_COLOURS[TARGETS[target]]
    before, after = (weeks[(weeks["target_end_date"] > origin) == later] for later in (False, True))
    x = after["target_end_date"]
    axes.plot(
        before["target_end_date"], before["observed"], "o-", color=style.INK, label="reported"
    )
    if after["observed"].notna().any():
        axes.plot(
            x,
            after["observed"],
            "o",
            label="reported later",
            c=style.INK,
            mfc="white",
            ms=5,
            zorder=3,
        )
    axes.plot(x, after["median"], color=colour, label="median forecast")
    style.band(axes, x, after["low_50"], after["high_50"], colour, "50% interval", inner=True)
    style.band(axes, x, after["low"], after["high"], colour, "95% interval")

    values = weeks[["observed", "low", "high"]].melt()["value"].dropna()
    wide = values.max() > _WIDE_RANGE * max(values.min(), 1)
    style.number_axis(axes, f"{TARGET_NAMES[target]} a week", log=wide)
    if wide and values.min() < 1:
        # A week with no count still needs a place on the axis.
        formatter = axes.yaxis.get_major_formatter()
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.yaxis.set_major_formatter(formatter)
        axes.set_ylim(-0.3, 1.3 * values.max())
    elif not wide:
        top = max(values.max(), 5)
        axes.set_ylim(-0.03 * top, 1.05 * top)
    axes.set_title(TARGET_NAMES[target].capitalize())
