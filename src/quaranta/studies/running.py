"""Runs a study file: each analysis that it has a key for, in the order in which they build."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd

from quaranta.studies import annealing, curves, growth, measures, scenarios, trends
from quaranta.studies.catalogue import StudyFile
from quaranta.studies.comparison import compared, projections
from quaranta.studies.inputs import Inputs
from quaranta.studies.work import NeedsData, Work


@dataclass(frozen=True)
class Result:
    """`shown` may rest on a stand-in's data. `real` never does, and is what is compared."""

    inputs: Inputs
    shown: Work
    real: Work
    published: pd.DataFrame
    further: pd.DataFrame
    projections: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table of the study. One that needed a stand-in's data says so in a column."""
        tables = {
            name: table
            if name in self.real.tables and table.equals(self.real.tables[name])
            else table.assign(stand_in=self.inputs.stand_in)
            for name, table in self.shown.tables.items()
        }
        return tables | ({"further": self.further} if len(self.further) else {})


def run_study(file: StudyFile, inputs: Inputs, seed: int = 0) -> Result:
    shown = _worked(file, inputs, seed)
    real = _worked(file, Inputs(), seed) if inputs.stand_in else shown
    missing = f"needs the source {inputs.missing}, which is unavailable"
    published, further = (compared(real, key, missing) for key in ("published", "further"))
    return Result(inputs, shown, real, published, further, projections(real))


def _worked(file: StudyFile, inputs: Inputs, seed: int) -> Work:
    work, study = Work(file, inputs.reported, seed), file.study

    @contextmanager
    def step(*location: str) -> Iterator[None]:
        try:
            with file.at(*location):
                yield
        except NeedsData:
            work.skipped = True

    if study.growth:
        for name, stage in study.growth.stages.items():
            with step("growth", "stages", name):
                growth.run_stage(work, study.growth, name, stage)
    if study.annealing:
        with step("annealing"):
            annealing.run_annealing(work, study.annealing)
    for name, scenario in study.scenarios.items():
        with step("scenarios", name):
            scenarios.run_scenario(work, name, scenario)
    if study.gaussians:
        with step("gaussians"):
            curves.run_gaussians(work, study.gaussians)
    if study.ranking:
        with step("ranking"):
            curves.run_ranking(work, study.ranking)
    if study.trends:
        for count, pieces in study.trends.curves.items():
            with step("trends", "curves", count):
                trends.run_trend(work, study.trends, count, pieces)
    for name, sweep in study.sweeps.items():
        with step("sweeps", name):
            measures.run_sweep(work, name, sweep)
    if study.ladder:
        with step("ladder"):
            measures.run_ladder(work, study.ladder)
    if study.herd_immunity:
        with step("herd_immunity"):
            measures.run_herd_immunity(work, study.herd_immunity)
    for name, point in study.tipping_points.items():
        with step("tipping_points", name):
            measures.run_tipping_point(work, name, point)
    if study.tourism:
        # Its imports are slow, and only one study needs them.
        from quaranta.studies.tourism import run_tourism

        with step("tourism"):
            run_tourism(work, study.tourism, inputs.revenue)
    return work
