"""The fits of a study: calibrations, curves, annealing, growth and trends."""

from collections.abc import Iterator
from itertools import product

import pandas as pd

from quaranta.report import style
from quaranta.report.content import Block, Chart, Table
from quaranta.report.studies.runs import dots, grid
from quaranta.report.studies.tables import headed
from quaranta.studies.schema import Annealing, Growth, Trends
from quaranta.studies.work import Work

_RMSLE = "RMSLE is the root mean squared error of log(1 + count)."


def calibration_blocks(work: Work) -> Iterator[Block]:
    errors = {"rmsle_before": "RMSLE before", "rmsle_after": "RMSLE after"}
    errors |= {"last_reported": "Last report", "last_before": "Before", "last_after": "After"}
    note = (
        f"{_RMSLE} Before is at the model's own values, and blank if that run diverges. The last "
        "three columns are the counts of the last day."
    )
    yield Table(
        "The error before and after fitting", headed(work.tables["fit_errors"], errors), note
    )
    values = headed(work.tables["fitted_values"], {"on_bound": "On a bound"})
    note = "These are point fits. The data do not pin down a value that ends on a bound."
    yield Table("The fitted values", values, note, folded=True)


def gaussian_blocks(work: Work) -> Iterator[Block]:
    curves = work.tables["gaussian_curves"]
    figure, (whole, errors) = grid(2)
    dots(whole, curves["date"], curves["reported"], "reported")
    for name, colour, line in (("fitted", style.BLUE, "-"), ("published", style.ORANGE, "--")):
        whole.plot(curves["date"], curves[name], line, color=colour, label=name)
        errors.plot(curves["date"], curves[name] - curves["reported"], line, color=colour)
    for axes, title in ((whole, "Confirmed"), (errors, "Curve less reported")):
        axes.set_title(title)
        style.number_axis(axes, "people")
        style.date_axis(axes, 4)
    style.legend(figure)
    caption = (
        "The fit starts from no published value. Its narrow terms follow noise in the reports, so "
        "the curve describes these days and forecasts nothing."
    )
    alt = "Confirmed cases with the fitted and the published sum of Gaussians, and their errors."
    yield Chart("gaussians", "A sum of Gaussians", caption, alt, figure, curves)
    terms = headed(work.tables["gaussians"], {name: name for name in "abc"})
    yield Table("The Gaussians", terms, "Each term is a·exp(−((day − b)/c)²).")


def ranking_blocks(work: Work) -> Iterator[Block]:
    note = (
        f"{_RMSLE} More fitted values make a closer fit, not a better forecast. The Gaussians are "
        "fitted to absolute errors, and a model that observes the recovered and dead to those too."
    )
    table = headed(work.tables["ranking"], {"rmsle": "RMSLE"})
    yield Table("The models, ranked by their error on confirmed cases", table, note)


def annealing_blocks(work: Work, plan: Annealing) -> Iterator[Block]:
    headings = {"sse": "Squared error", "rmsle": "RMSLE", "on_bound": "On bounds"}
    table = headed(work.tables["annealing"], headings | {name: name for name in plan.parameters})
    yield Table("The best point under each loss", table, "Both errors are of confirmed cases.")
    figure, panels = grid(len(plan.losses))
    parts = []
    for axes, (name, label) in zip(panels, plan.losses.items(), strict=True):
        progress = work.tables[f"progress_{name}"]
        tried = progress.iloc[:: max(1, len(progress) // 150)]
        axes.plot(tried["point"], tried["loss"], ".", color=style.GREY, label="some points tried")
        axes.plot(progress["point"], progress["best"], color=style.BLUE, label="best so far")
        axes.set_title(label)
        style.number_axis(axes, "loss", log=True)
        style.number_axis(axes, "points tried", axis="x")
        axes.locator_params(axis="x", nbins=3)
        axes.set_ylim(top=min(axes.get_ylim()[1], 1000 * progress["best"].min()))
        axes.set_ylim(bottom=0.7 * progress["best"].min())
        parts.append(progress.assign(under=name))
    style.legend(figure)
    caption = (
        "The annealing scatters its points widely, and a local search then settles the best one. "
        "Points more than 1,000 times the best are off the scale."
    )
    alt = "The loss of the points tried and the best so far, in a panel for each loss."
    yield Chart("progress", "The annealing's progress", caption, alt, figure, pd.concat(parts))


def growth_blocks(work: Work, plan: Growth) -> Iterator[Block]:
    headings = {"r": "Growth a day", "solved": "Solved for", "first": "From", "last": "To"}
    yield Table("The stages", headed(work.tables["growth"], headings), f"R0 = {plan.R0}.")
    figure, panels = grid(len(plan.stages), height=1.9)
    parts = []
    for axes, (name, stage) in zip(panels, plan.stages.items(), strict=True):
        curve = work.tables[f"growth_{name}"]
        axes.plot(curve["date"], curve["fitted"], label="exponential")
        dots(axes, curve["date"], curve["reported"], "reported")
        axes.set_title(stage.label)
        style.number_axis(axes, f"{stage.count} cases")
        style.date_axis(axes, 5)
        parts.append(curve.assign(stage=stage.label))
    style.legend(figure)
    caption = (
        "Each curve has a fixed start and one fitted rate. Where the points bend away from it, "
        "growth was not exponential, and that stage's R0 means little."
    )
    alt = "Reported cases and a fitted exponential, in a panel for each stage."
    yield Chart("growth", "Exponential growth by stage", caption, alt, figure, pd.concat(parts))


def trend_blocks(work: Work, plan: Trends) -> Iterator[Block]:
    figure, panels = style.panels(len(plan.curves), sharex=True)
    parts, later = [], plan.joint + plan.delay
    for axes, (count, pieces) in zip(panels, plan.curves.items(), strict=True):
        points = work.tables[f"trend_{count}"].set_index("day")
        kept, dropped = points[~points["outlier"]], points[points["outlier"]]
        axes.plot(kept["date"], kept["new"], ".", color=style.GREY, label="reported")
        axes.plot(dropped["date"], dropped["new"], "x", color=style.INK, label="outlier")
        spans = (
            ("before", points.loc[: plan.joint], "-", ""),
            ("after", points.loc[plan.joint :], "-", ""),
            ("before", points.loc[plan.joint : later], ":", f", {plan.delay} days on"),
        )
        curves = (("published", style.ORANGE), ("refitted", style.BLUE))
        for (name, colour), (piece, span, line, extra) in product(curves, spans):
            axes.plot(span["date"], span[f"{name}_{piece}"], line, color=colour, label=name + extra)
        axes.set_title(pieces.label)
        style.number_axis(axes, "people a day")
        style.date_axis(axes)
        style.mark_measures(axes, {f"day {plan.joint}": work.dates(plan.joint)})
        parts.append(points.reset_index().assign(count=count))
    style.legend(figure)
    caption = (
        "Run on, the first curve no longer meets the second. A polynomial says nothing outside "
        "its own days, so this is no estimate of what a later lockdown would have cost."
    )
    alt = "Daily counts with the published and the refitted polynomials before and after the joint."
    yield Chart(
        "trends", "Two polynomials through the daily counts", caption, alt, figure, pd.concat(parts)
    )
    gaps = headed(work.tables["trend_gaps"], {"first": "First curve", "second": "Second curve"})
    yield Table(f"Where the curves should meet, and {plan.delay} days later", gaps)
    powers = {name: name for name in work.tables["trends"].columns if name.startswith("t^")}
    table = headed(work.tables["trends"], {"sse": "Squared error"} | powers)
    yield Table("The polynomials", table, "Errors are on the same points, without outliers.", True)
