"""How well each model did in the backtest."""

import pandas as pd

from quaranta.forecasting.layout import BASELINE, ENSEMBLE, HORIZONS
from quaranta.report import style
from quaranta.report.content import Block, Chart, Paragraph, Section, Table
from quaranta.report.forecasts.names import MODEL_NAMES, TARGET_NAMES
from quaranta.report.wording import listed, number, percent

_TITLE = "Track record"
_METHOD = (
    "Each forecast is an ensemble of a growth regression, deaths from lagged cases and a fitted "
    "SEIRD model, weighted and widened by the errors known on its day. It cannot foresee a new "
    "measure or variant. To test it, a forecast was made on past Saturdays from the sources as "
    "they then stood, and scored by the weighted interval score (WIS), an error that also counts "
    "the width of the intervals. Below 1, the relative WIS is better than “last week repeats”."
)
_COLOURS = dict(zip(MODEL_NAMES, (style.INK, style.BLUE, style.GREEN, style.ORANGE), strict=False))


def skill_section(skill: pd.DataFrame) -> Section:
    if skill.empty:
        text = "No backtest was made: it is switched off, or no series is long enough."
        return Section("forecasts", _TITLE, [Paragraph(_METHOD), Paragraph(text)])
    order = skill["model_id"].map(list(MODEL_NAMES).index)
    skill = skill.assign(order=order).sort_values(["target", "order", "horizon"])
    overall = skill["horizon"] == "all"
    blocks: list[Block] = [
        Paragraph(_METHOD),
        Paragraph(_verdict(skill[overall & (skill["model_id"] == ENSEMBLE)])),
        _chart(skill[~overall & (skill["model_id"] != BASELINE)]),
        Table(
            "Backtest, over all regions and horizons",
            _rows(skill[overall]).drop(columns="Weeks ahead"),
            "The log scale weighs every week alike. The natural scale is ruled by the largest "
            "counts, such as the weeks in which a lockdown ended exponential growth.",
        ),
        Table("Backtest by horizon", _rows(skill[~overall]), folded=True),
    ]
    return Section("forecasts", _TITLE, blocks)


def _verdict(ensemble: pd.DataFrame) -> str:
    return " ".join(
        f"For {TARGET_NAMES[row['target']]}, the ensemble's relative WIS was "
        f"{number(row['relative_wis_log'], 2)} on the log scale and "
        f"{number(row['relative_wis'], 2)} on the natural scale, and its 95% interval held "
        f"{percent(row['coverage_95'])} of {number(row['forecasts'])} outcomes."
        for row in ensemble.to_dict("records")
    )


def _rows(skill: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Count": skill["target"].map(TARGET_NAMES),
            "Model": skill["model_id"].map(MODEL_NAMES),
            "Weeks ahead": skill["horizon"],
            "Forecasts": skill["forecasts"],
            "Relative WIS, log": skill["relative_wis_log"].round(2),
            "Relative WIS, natural": skill["relative_wis"].round(2),
            "In 50% interval, %": (100 * skill["coverage_50"]).round(),
            "In 95% interval, %": (100 * skill["coverage_95"]).round(),
        }
    )


def _chart(skill: pd.DataFrame) -> Chart:
    targets = list(skill["target"].unique())
    figure, panels = style.panels(1, len(targets), height=3.7, sharey=True)
    for axes, target in zip(panels, targets, strict=True):
        for model, rows in skill[skill["target"] == target].groupby("model_id", sort=False):
            name, colour = MODEL_NAMES[str(model)], _COLOURS[str(model)]
            x, y = rows["horizon"].astype(int), rows["relative_wis_log"]
            axes.plot(x, y, "o-", label=name, color=colour, zorder=2 + (model == ENSEMBLE))
        axes.axhline(1, color=style.GREY, linestyle="--", label=MODEL_NAMES[BASELINE])
        axes.set(title=TARGET_NAMES[target].capitalize(), xlabel="weeks ahead", xticks=HORIZONS)
    style.number_axis(panels[0], "relative WIS of log counts")
    panels[0].set_ylim(bottom=0)
    style.legend(figure)
    nouns = [TARGET_NAMES[target] for target in targets]
    return Chart(
        "skill",
        "Each model's error in the backtest",
        "Lower is better. A model under the dashed line did better than repeating last week.",
        f"Each model's relative error by horizon, for {listed(nouns)}.",
        figure,
        skill[["model_id", "target", "horizon", "forecasts", "relative_wis_log"]],
    )
