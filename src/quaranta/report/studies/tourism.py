"""The tourism report's forecast and projection, beside the published series."""

from collections.abc import Iterator

import numpy as np

from quaranta.report import style
from quaranta.report.content import Block, Chart, Table
from quaranta.report.studies.tables import headed
from quaranta.studies.work import Work

_BARS = {
    "report_forecast": ("the report's forecast", style.SKY),
    "forecast": ("the forecast made here", style.BLUE),
    "report_revenue": ("what the report expected", style.ORANGE),
    "actual": ("what happened", style.VERMILION),
}


def tourism_blocks(work: Work) -> Iterator[Block]:
    seasons = work.tables["seasons"]
    figure, (axes,) = style.panels()
    places = np.arange(len(seasons))
    for position, (column, (label, colour)) in enumerate(_BARS.items()):
        axes.bar(places + (position - 1.5) * 0.2, seasons[column], 0.2, color=colour, label=label)
    axes.set_xticks(places, seasons["period"])
    axes.grid(axis="x", visible=False)
    style.number_axis(axes, "EUR million")
    style.legend(figure)
    caption = (
        "The forecasts are for a year with no pandemic. The report expected what it had seen in "
        "its first months, and a fixed share of its forecast in the others."
    )
    alt = "Bars of both forecasts, the report's expectation and the actual revenue, by period."
    yield Chart("revenue", "Revenue: forecast, expected and real", caption, alt, figure, seasons)
    headings = {"C_textbook": "C, textbook", "level_ratio_passed": "Level-ratio test passed"}
    note = "C under 0.35 with P over 0.95 is the top grade."
    yield Table("Accuracy by season", headed(work.tables["accuracy"], headings), note)
