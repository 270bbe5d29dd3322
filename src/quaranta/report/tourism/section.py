"""What the report says of the tourism study."""

import math
from collections.abc import Iterator

import pandas as pd

from quaranta.economy.backtest import METHODS
from quaranta.economy.tourism import Tourism
from quaranta.report.content import Block, Finding, Heading, Paragraph, Section, Table
from quaranta.report.tourism import charts
from quaranta.report.tourism.amounts import amount, with_interval
from quaranta.report.tourism.italy import month_blocks, projection_blocks
from quaranta.report.wording import MISSING, number, percent


def tourism_section(study: Tourism) -> Section:
    parts = (_loss, _recovery, _backtest, _models, month_blocks, projection_blocks)
    caveats = [f"Tourism: {doubt}." for doubt in study.loss.fit.doubts()]
    if study.on_sample:
        caveats.append(
            "Tourism: its source could not be had, so the loss is Italy's, from the bundled "
            "sample's rounded yearly figures."
        )
    blocks = [block for part in parts for block in part(study)]
    return Section("tourism", study.name, blocks, [Finding("Tourism", _headline(study))], caveats)


def _headline(study: Tourism) -> str:
    year = study.loss.by_year.iloc[0]
    when = _year(study, year)
    if math.isnan(year["actual"]):
        forecast = with_interval(year["forecast"], year["low"], year["high"], study.unit)
        return f"{study.name}: GM(1,1) forecasts {forecast} for {when}, which has no figures yet."
    sign = math.copysign(1, year["loss"])
    low, high = sorted((sign * year["loss_low"], sign * year["loss_high"]))
    gap = with_interval(abs(year["loss"]), low, high, study.unit)
    return (
        f"{study.name} in {when} came to {amount(year['actual'], study.unit)}, "
        f"{percent(abs(year['loss_share']))} {'below' if sign > 0 else 'above'} the earlier trend: "
        f"a {'loss' if sign > 0 else 'gain'} of {gap}."
    )


def _year(study: Tourism, row: pd.Series) -> str:
    """`2020`, or `2026 (2 of 12 months)` where the figures cover only part of it."""
    per_year = study.loss.fit.series.per_year
    part = f" ({row['seasons']:.0f} of {per_year} {'months' if per_year == 12 else 'quarters'})"
    return f"{row['year']:.0f}" + (part if row["seasons"] < per_year else "")


def _loss(study: Tourism) -> Iterator[Block]:
    loss, fit = study.loss, study.loss.fit
    models = "One GM(1,1)" + (" for each season" if fit.series.per_year > 1 else "")
    yield Paragraph(
        f"{_headline(study)} {models}, fitted to {fit.since} to {fit.until}, says what was to be "
        "expected, and its errors in earlier years give the interval. The whole gap counts as "
        f"loss, whatever caused it. Source: {study.credit}."
    )
    yield charts.loss_chart(loss, study.unit)
    unit = f", {study.unit}" if study.unit else ""
    years = [_year(study, row) for _, row in loss.by_year.iterrows()]
    note = "A negative loss is a gain. An interval needs two earlier forecasts from as far ahead."
    yield Table(f"The loss by year{unit}", _loss_rows("Year", years, loss.by_year), note)
    if fit.series.per_year > 1:
        rows = _loss_rows("Period", list(loss.by_season["period"]), loss.by_season)
        yield Table(f"The loss by season{unit}", rows, folded=True)


def _recovery(study: Tourism) -> Iterator[Block]:
    fit = study.loss.fit
    years = study.loss.by_year.dropna(subset="actual")
    if len(years) < 2:
        return
    whole = years[years["seasons"] == fit.series.per_year]
    back = whole["year"][whole["actual"] >= fit.series.years(fit.until, fit.until).sum()]
    first = f"{back.iloc[0]} was the first whole year" if len(back) else "No whole year is"
    last = years.iloc[-1]
    yield Heading("Recovery")
    yield Paragraph(
        f"{first} back at the level of {fit.until}. In {_year(study, last)} the series stood at "
        f"{percent(1 - last['loss_share'])} of its forecast, and the gaps since {fit.until + 1} "
        f"add up to {amount(years['loss'].sum(), study.unit)}. That takes the earlier growth to "
        "have gone on, and makes no allowance for prices."
    )
    yield charts.recovery_chart(study.loss)


def _backtest(study: Tourism) -> Iterator[Block]:
    scores, years = study.loss.backtest.scores(), study.loss.backtest.forecasts()["year"]
    yield Heading("Is GM(1,1) any good here?")
    if years.empty:
        yield Paragraph("The series is too short for a backtest, so there is no telling.")
        return
    errors = scores.set_index("method")["mean_absolute_error"]
    grey = METHODS["grey"]
    rival = errors.drop(grey).index[0]
    verdict = "does better" if errors[rival] < errors[grey] else "does no better"
    yield Paragraph(
        f"Forecasting each year from {years.min()} to {years.max()} from those before it, {grey} "
        f"is off by {percent(errors[grey], 1)} on average. The best simple rule, {rival}, "
        f"{verdict}: {percent(errors[rival], 1)}."
    )
    shown = {"Method": scores["method"], "Forecasts": scores["forecasts"]}
    for column in ("mean_absolute_error", "bias", "worst_error"):
        shown[column.replace("_", " ").capitalize()] = scores[column].map(lambda e: percent(e, 1))
    note = (
        "Seasonal naive repeats last year's value; the scaled one multiplies that by the growth of "
        "last year's total. A negative bias means forecasts that were too low."
    )
    yield Table("Errors one year ahead", pd.DataFrame(shown), note)
    yield charts.backtest_chart(study.loss)


def _models(study: Tourism) -> Iterator[Block]:
    models = study.loss.fit.parameters()
    yield Heading("The models")
    yield charts.accuracy_chart(models, "accuracy", "C and P by season")
    names = {
        **{"season": "Season", "a": "a", "b": "b", "C": "C", "P": "P", "grade": "Grade"},
        **{"C_textbook": "C, textbook", "grade_textbook": "Grade, textbook"},
        "level_ratio_passed": "Passes the level-ratio test",
    }
    note = (
        "−a is about the yearly growth. C and P follow the original report: absolute residuals, "
        "the first year's included. The textbook takes signed residuals, and the first as zero."
    )
    yield Table("Each season's model", models[list(names)].rename(columns=names), note, folded=True)


def _loss_rows(heading: str, labels: list[str], table: pd.DataFrame) -> pd.DataFrame:
    if table["forecast"].min() >= 1000:
        table = table.round(
            dict.fromkeys(["forecast", "actual", "loss", "loss_low", "loss_high"], 0)
        )
    bounds = zip(table["loss_low"], table["loss_high"], strict=True)
    return pd.DataFrame(
        {
            heading: labels,
            "Expected": table["forecast"],
            "Actual": table["actual"],
            "Loss": table["loss"],
            "95% interval": [
                MISSING if math.isnan(a) else f"{number(a)} to {number(b)}" for a, b in bounds
            ],
            "Loss, of expected": table["loss_share"].map(lambda share: percent(share, 1)),
        }
    )
