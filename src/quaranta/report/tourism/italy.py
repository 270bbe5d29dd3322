"""What only Italy's revenue has: the months, and the original report's figures beside ours."""

from collections.abc import Iterator

import pandas as pd

from quaranta.economy.published import Published, compare_months, compare_projection
from quaranta.economy.tourism import Monthly, Tourism
from quaranta.report.content import Block, Heading, Paragraph, Table
from quaranta.report.tourism import charts
from quaranta.report.tourism.amounts import amount
from quaranta.report.wording import about, number, percent


def month_blocks(study: Tourism) -> Iterator[Block]:
    monthly = study.monthly
    if monthly is None:
        return
    yield Heading("By month: an estimate")
    if isinstance(monthly, str):
        yield Paragraph(f"The quarters are not spread over months, because {monthly}.")
        return
    yield Paragraph(
        "Banca d'Italia's workbook has quarters. The months here are estimates: each quarter is "
        "spread in step with Eurostat's nights of foreign guests, by proportional Denton, so that "
        "its months add up to it. That assumes that spending per night changes smoothly, "
        "which holds poorly between summer and winter, and not at all in a lockdown."
    )
    if study.published:
        table = compare_months(study.published, monthly.loss)
        yield Paragraph(_trust(study.published, monthly, table))
        yield charts.months_chart(table, study.unit)
        yield _months_table(study.published, table, study.unit)
    else:
        ours = monthly.loss.by_season[["period", "forecast", "actual"]].head(
            monthly.nights.per_year
        )
        names = {"forecast": "estimated_forecast", "actual": "estimated_actual"}
        yield charts.months_chart(ours.rename(columns=names), study.unit)
    models = monthly.loss.fit.parameters()
    yield charts.accuracy_chart(models, "monthly_accuracy", "C and P by month, on the estimate")


def projection_blocks(study: Tourism) -> Iterator[Block]:
    if not study.published:
        return
    table = compare_projection(study.published, study.loss)
    stated, projected, real = table.to_dict("records")
    yield Heading("The original report's projection")
    yield Paragraph(
        f"In mid-{study.published.year} the report put the year's loss at "
        f"{amount(stated['loss'], study.unit)}. It expected the remaining months at "
        f"{percent(projected['remaining_share'])} of its forecast, which would have made the loss "
        f"{about(projected['loss'])}. They came to {percent(real['remaining_share'])}, and the "
        f"loss to {about(real['loss'])}."
    )
    shown = {
        "Basis": table["basis"],
        "Forecast": table["forecast"].round(),
        "Revenue": table["revenue"].round(),
        "Loss": table["loss"].round(),
        "Remaining months, of forecast": table["remaining_share"].map(percent),
    }
    yield Table(f"Projected and real, {study.unit}", pd.DataFrame(shown))


def _trust(published: Published, monthly: Monthly, table: pd.DataFrame) -> str:
    """How far the estimate is from the report's months, told by the month of the deepest fall."""
    forecasts, actuals = (table[f"{c}_difference"].abs() for c in ("forecast", "actual"))
    falls = 1 - table["published_actual"] / table["published_forecast"]
    month = int(falls.argmax())
    before, during = monthly.nights.years(published.year - 1, published.year)[:, month]
    row = table.iloc[month]
    return (
        f"The monthly forecasts differ from those read off the original report's figure by "
        f"{percent(forecasts.mean(), 1)} on average, and by {percent(forecasts.max())} at most. "
        f"The monthly actuals of {published.year} deserve far less trust: they differ from its "
        f"{len(published.actual)} months by up to {percent(actuals.max())}. In {row['season']} "
        f"nights fell {percent(1 - during / before)} on the year before, where the report has "
        f"revenue {percent(falls.max())} below forecast; the estimate is "
        f"{about(row['estimated_actual'])} against its {about(row['published_actual'])}. Quote "
        "the quarters, and take the months as a rough guide."
    )


def _months_table(published: Published, table: pd.DataFrame, unit: str) -> Table:
    shown = {"Month": table["season"]}
    for column in ("forecast", "actual"):
        shown[f"Report's {column}"] = table[f"published_{column}"]
        shown[f"Estimated {column}"] = table[f"estimated_{column}"].round()
        shown[f"Difference in {column}"] = table[f"{column}_difference"].map(percent)
    note = (
        f"The report's values are read off its figure, to within {number(published.reading_error)}."
    )
    return Table(f"The months of {published.year}, {unit}", pd.DataFrame(shown), note, folded=True)
