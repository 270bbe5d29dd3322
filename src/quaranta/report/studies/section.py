"""A study's section of the report."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from quaranta.report.content import Block, Chart, Heading, Paragraph, Section, Table
from quaranta.report.studies import fits, measures
from quaranta.report.studies.runs import plot_chart
from quaranta.report.studies.tables import outcome_table, side_by_side
from quaranta.report.studies.tourism import tourism_blocks
from quaranta.report.wording import day, number, percent
from quaranta.studies.running import Result
from quaranta.studies.work import NeedsData, Work

_PLACEHOLDER = re.compile(r"\{([^\s{}:]+)(?::(%|date))?\}")
_LONG_TABLE = 20


def study_section(result: Result) -> Section:
    study, inputs = result.real.study, result.inputs
    blocks: list[Block] = [Paragraph(f"{study.about} Original work: {study.credit}.".strip())]
    if inputs.missing:
        text = f"The source {inputs.missing} is unavailable, so what needs it is marked not run."
        if inputs.stand_in:
            text += f" The figures and fits below use {inputs.stand_in}, and reproduce nothing."
        blocks.append(Paragraph(text))
    blocks += _comparison(result.published, result.further)
    if study.errata:
        blocks.append(Heading("Errata"))
        for position, text in enumerate(study.errata):
            with result.real.file.at("errata", position):
                blocks.append(Paragraph(_filled(text, result.real)))
    if analyses := list(_analyses(result.shown)):
        blocks += [Heading("Results"), *(_labelled(block, inputs.stand_in) for block in analyses)]
    return Section("studies", study.title, blocks)


def _comparison(published: pd.DataFrame, further: pd.DataFrame) -> Iterator[Table]:
    """A long table is folded, and only its rows that were not reproduced stay in view."""
    long = len(published) > _LONG_TABLE
    in_view = published[published["verdict"] != "reproduced"] if long else published
    rows = pd.concat([in_view, further], ignore_index=True)
    if len(rows):
        yield side_by_side("Published, computed and corrected", rows)
    if long:
        yield side_by_side(f"All {len(published)} published numbers", published, folded=True)


def _filled(text: str, work: Work) -> str:
    """`{late.dead}` is that value; `:%` writes it as a percentage and `:date` as a day's date."""

    def written(match: re.Match[str]) -> str:
        try:
            value = work.find("value", match[1], work.values)
        except NeedsData:
            return "(not run)"
        if match[2] == "date" and work.study.day_zero:
            return day(work.dates(value))
        return percent(value, 1) if match[2] == "%" else number(value)

    return _PLACEHOLDER.sub(written, text)


def _analyses(work: Work) -> Iterator[Block]:
    study, tables = work.study, work.tables
    if study.growth and "growth" in tables:
        yield from fits.growth_blocks(work, study.growth)
    if study.annealing and "annealing" in tables:
        yield from fits.annealing_blocks(work, study.annealing)
    for name, plot in study.plots.items():
        with work.file.at("plots", name):
            runs = [work.run(run) for run in plot.runs if run in work.runs or not work.skipped]
            charts = [plot_chart(work, name, plot, runs)] if runs else []
        yield from charts
    if "scenarios" in tables and study.outcomes:
        yield outcome_table(work, "The runs", tables["scenarios"])
    if "fit_errors" in tables:
        yield from fits.calibration_blocks(work)
    if "gaussians" in tables:
        yield from fits.gaussian_blocks(work)
    if "ranking" in tables:
        yield from fits.ranking_blocks(work)
    if study.trends and "trends" in tables:
        yield from fits.trend_blocks(work, study.trends)
    for name, sweep in study.sweeps.items():
        if f"sweep_{name}" in tables:
            yield from measures.sweep_blocks(work, name, sweep)
    if study.ladder and "ladder" in tables:
        yield from measures.ladder_blocks(work, study.ladder)
    if study.herd_immunity and "herd_immunity" in tables:
        yield from measures.herd_blocks(work, study.herd_immunity)
    if "tipping_points" in tables:
        yield from measures.tipping_blocks(work)
    if "seasons" in tables:
        yield from tourism_blocks(work)


def _labelled(block: Block, stand_in: str) -> Block:
    """A figure travels without its section, so each says for itself whose data it shows."""
    if stand_in and isinstance(block, Chart):
        columns = map(str, block.data.columns)
        if any(column.startswith(("reported", "new", "actual", "loss")) for column in columns):
            block.figure.suptitle(f"Data: {stand_in}", fontsize="medium")
            return replace(block, caption=f"{block.caption} The data are {stand_in}.")
    return block
