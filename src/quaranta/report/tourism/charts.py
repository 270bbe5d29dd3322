"""The figures of the tourism study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from quaranta.economy.backtest import METHODS
from quaranta.economy.grey import GRADES
from quaranta.economy.loss import Loss
from quaranta.report import style
from quaranta.report.content import Chart
from quaranta.report.wording import number

_YEARS_BEFORE, _YEARS_AFTER = 5, 2
_LOSS: dict[str, Any] = {"color": style.VERMILION, "alpha": 0.3, "label": "loss"}
_TOP_GRADE: dict[str, Any] = {"color": style.VERMILION, "linestyle": "--", "linewidth": 1.1}


def loss_chart(loss: Loss, unit: str) -> Chart:
    """The last years fitted and the first years after; `recovery_chart` goes on from there."""
    fit = loss.fit
    past = fit.fitted()
    if fit.series.per_year > 1:
        past = past.tail(_YEARS_BEFORE * fit.series.per_year)
    ahead = loss.by_season[loss.by_season["year"] <= fit.until + _YEARS_AFTER]
    table = pd.concat([past, ahead[["period", "actual", "forecast", "low", "high"]]])
    figure, (axes,) = style.panels(height=4.0)
    when, later = _dates(table["period"]), _dates(ahead["period"])
    marker = "o" if fit.series.per_year < 12 else ""
    axes.plot(when, table["actual"], color=style.INK, lw=1.3, marker=marker, ms=2.5, label="actual")
    axes.plot(when, table["fitted"], color=style.SKY, lw=1.3, zorder=1.5, label="GM(1,1), fitted")
    axes.plot(later, ahead["forecast"], color=style.BLUE, marker=marker, label="GM(1,1), forecast")
    if fit.series.per_year == 1:
        axes.vlines(later, ahead["actual"], ahead["forecast"], lw=14, **_LOSS)
        ends = ahead["low"], ahead["high"]
        axes.vlines(later, *ends, lw=6, color=style.BLUE, alpha=0.3, label="95% interval")
    else:
        style.band(axes, later, ahead["low"], ahead["high"], style.BLUE, "95% interval")
        _shade_loss(axes, later, ahead["actual"], ahead["forecast"])
    style.number_axis(axes, _per_season(unit, loss))
    axes.set_ylim(bottom=min(0, ahead["forecast"].min()))
    style.date_axis(axes)
    style.legend(figure)
    return Chart(
        "loss",
        "Forecast against actual",
        f"GM(1,1) carries the growth of {fit.since} to {fit.until} forward. The shaded gap between "
        "its forecast and what happened is the loss.",
        "The actual series, the fitted values and the forecast with its interval, the loss shaded.",
        figure,
        table,
    )


def recovery_chart(loss: Loss) -> Chart:
    table, until = loss.recovery(), loss.fit.until
    figure, (axes,) = style.panels(height=3.4)
    when = _dates(table["period"])
    axes.axhline(1, color=style.GREY, linewidth=1)
    axes.plot(when, table["of_forecast"], marker="o", label="of the forecast")
    axes.plot(when, table["of_last_year"], marker="o", label=f"of the same season of {until}")
    _percent_axis(axes, "Actual, as a share")
    axes.set_ylim(bottom=0)
    style.date_axis(axes)
    style.legend(figure)
    return Chart(
        "recovery",
        "The path of recovery",
        f"At 100% a series is back at its level of {until}, or back on its earlier trend. The "
        "further ahead, the less the forecast is to be trusted.",
        "The actual value as a share of the forecast and of the last year fitted, over time.",
        figure,
        table,
    )


def accuracy_chart(models: pd.DataFrame, name: str, title: str) -> Chart:
    figure, panels = style.panels(2, height=4.2, sharex=True)
    x = np.arange(len(models))
    _, *thresholds = GRADES[0]
    for axes, test, threshold, better in zip(
        panels, "CP", thresholds, ("lower", "higher"), strict=True
    ):
        axes.bar(x - 0.17, models[test], 0.34, color=style.BLUE, label="original report")
        axes.bar(x + 0.17, models[f"{test}_textbook"], 0.34, color=style.ORANGE, label="textbook")
        axes.axhline(threshold, label="limit of the top grade", **_TOP_GRADE)
        style.number_axis(axes, f"{test} ({better} is better)")
        axes.grid(False, axis="x")
    panels[1].set_xticks(x, [season[:3] if len(x) > 1 else season for season in models["season"]])
    panels[1].set_xlim(min(-0.6, len(x) - 3), max(len(x) - 0.4, 2))
    style.legend(figure)
    return Chart(
        name,
        title,
        f"The top grade needs C under {thresholds[0]} and P over {thresholds[1]}. Both judge the "
        "fit to past years, and say nothing of the forecast.",
        "Bars of C and of P for each season, each with the limit of the top grade.",
        figure,
        models[["season", "C", "P", "C_textbook", "P_textbook"]],
    )


def backtest_chart(loss: Loss) -> Chart:
    table = loss.backtest.errors().abs().groupby("year", as_index=False).mean()
    figure, (axes,) = style.panels(height=3.3)
    for index, (method, label) in enumerate(METHODS.items()):
        axes.bar(table["year"] + 0.27 * (index - 1), table[method], 0.27, label=label)
    _percent_axis(axes, "Mean absolute error")
    axes.set_xticks(table["year"])
    axes.set_xlabel("Year forecast")
    axes.grid(False, axis="x")
    style.legend(figure)
    return Chart(
        "backtest",
        "Backtest, one year ahead",
        "Each year is forecast from the years before it alone. Shorter bars are better.",
        "Bars of each method's mean absolute error in each year.",
        figure,
        table,
    )


def months_chart(table: pd.DataFrame, unit: str) -> Chart:
    """`table` is as `compare_months` gives it; without the published columns, ours alone."""
    figure, (axes,) = style.panels(height=4.0)
    when = _dates(table["period"])
    for column, colour in (("forecast", style.BLUE), ("actual", style.INK)):
        axes.plot(when, table[f"estimated_{column}"], color=colour, label=f"{column}, our estimate")
        if (published := f"published_{column}") in table:
            label = f"{column}, the report's"
            axes.plot(when, table[published], "o", color=colour, mfc="white", ms=6, label=label)
    if "published_projection" in table:
        label = "the report's projection"
        axes.plot(when, table["published_projection"], "--", color=style.GREEN, label=label)
    _shade_loss(axes, when, table["estimated_actual"], table["estimated_forecast"])
    style.number_axis(axes, f"{unit} a month")
    axes.set_ylim(bottom=0)
    style.date_axis(axes)
    style.legend(figure)
    return Chart(
        "months",
        "By month: an estimate",
        "The lines spread each quarter's revenue over its months in step with foreign guests' "
        "nights. Each quarter's sum is the published one; its split between the months is not.",
        "Estimated monthly forecast and actual revenue, with the loss shaded.",
        figure,
        table,
    )


def _dates(periods: pd.Series) -> np.ndarray:
    """The first day of each period."""
    return np.array([pd.Period(period).start_time for period in periods], dtype="datetime64[D]")


def _shade_loss(axes: Axes, when: np.ndarray, actual: pd.Series, forecast: pd.Series) -> None:
    if (short := (actual < forecast).to_numpy()).any():
        axes.fill_between(when, actual, forecast, list(short), True, linewidth=0, **_LOSS)


def _per_season(unit: str, loss: Loss) -> str:
    season = {1: "year", 4: "quarter", 12: "month"}[loss.fit.series.per_year]
    return f"{unit[:1].upper()}{unit[1:]} a {season}" if unit else f"Value a {season}"


def _percent_axis(axes: Axes, label: str) -> None:
    style.number_axis(axes, label)
    axes.yaxis.set_major_formatter(lambda share, _: f"{number(round(100 * share, 6))}%")
