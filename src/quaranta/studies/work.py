"""What a study has computed so far. Each analysis reads from it and adds to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from quaranta.errors import InputError, suggestion
from quaranta.models.batch import Array, Symbols
from quaranta.models.expressions import constant, parse
from quaranta.models.loading import load_model
from quaranta.models.model import Model
from quaranta.models.simulation import Trajectory
from quaranta.scenarios.sensitivity.outcomes import Outcome, parse_outcome
from quaranta.studies.catalogue import StudyFile
from quaranta.studies.schema import Study

Found = TypeVar("Found")


class NeedsData(Exception):
    """An analysis builds on reported counts, and the study has none."""


@dataclass(frozen=True)
class Run:
    """`compare` says, for each reported count, what in the model stands for it."""

    label: str
    trajectory: Trajectory
    compare: Mapping[Any, str]
    fitted: int = 0

    def count(self, name: str) -> Array:
        if name not in self.compare:
            raise InputError(f"nothing in the run {self.label!r} stands for the {name}")
        return course(self.trajectory, self.compare[name])


@dataclass
class Work:
    """`reported` has a row for each model day, and `values` holds the numbers that have names."""

    file: StudyFile
    reported: pd.DataFrame | None = None
    seed: int = 0
    runs: dict[str, Run] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    skipped: bool = False

    @property
    def study(self) -> Study:
        return self.file.study

    @cached_property
    def model(self) -> Model:
        assert self.study.model
        return load_model(self.study.model)

    @cached_property
    def outcomes(self) -> dict[str, Outcome]:
        with self.file.at("outcomes"):
            return {name: parse_outcome(entry.of) for name, entry in self.study.outcomes.items()}

    def counts(self, least: int = 1) -> pd.DataFrame:
        """The reports from day 0 on."""
        if self.reported is None:
            raise NeedsData
        counts = self.reported.loc[0:]
        if len(counts) < least:
            raise InputError(f"needs {least} days of data from day 0, and has {len(counts)}")
        return counts

    def dates(self, days: Any) -> Any:
        assert self.study.day_zero
        return pd.Timestamp(self.study.day_zero) + pd.to_timedelta(days, "D")

    def find(self, kind: str, name: str, among: Mapping[str, Found]) -> Found:
        if name in among:
            return among[name]
        if self.skipped:
            raise NeedsData
        raise InputError(f"unknown {kind} {name!r}{suggestion(name, among)}")

    def run(self, name: str) -> Run:
        return self.find("run", name, self.runs)

    def numbers(self, given: Mapping[str, str], taken: Mapping[str, str]) -> dict[str, float]:
        """The numbers of a `set`, and those that a `take` draws from earlier results."""
        found = {name: self.find("value", value, self.values) for name, value in taken.items()}
        return {name: constant(text) for name, text in given.items()} | found

    def add_values(self, name: str, values: Mapping[str, Any]) -> None:
        self.values |= {f"{name}.{key}": float(value) for key, value in values.items()}

    def add_rows(self, table: str, rows: list[dict[str, Any]]) -> None:
        parts = [self.tables.get(table), pd.DataFrame(rows)]
        self.tables[table] = pd.concat(parts, ignore_index=True)

    def add_run(self, name: str, run: Run, table: str | None = None, **columns: Any) -> None:
        """Keep a run and its last day, and give it a row of the study's outcomes in `table`."""
        self.runs[name] = run
        model = run.trajectory.model
        names = [*model.compartments, *model.definitions]
        self.add_values(name, {symbol: run.trajectory[symbol][-1] for symbol in names})
        if not table:
            return
        outcomes = {key: outcome(run.trajectory) for key, outcome in self.outcomes.items()}
        self.add_values(name, outcomes)
        for key, entry in self.study.outcomes.items():
            self.labels[f"{name}.{key}"] = f"{run.label}: {entry.label}"
        negative = " ".join(run.trajectory.negative())
        self.add_rows(
            table, [{**(columns or {"run": run.label}), **outcomes, "negative": negative}]
        )


def course(trajectory: Trajectory, text: str) -> Array:
    """Arithmetic on a run's compartments, parameters and observed counts, by day."""
    return evaluate(trajectory.model, trajectory.states, trajectory.table, text)


def evaluate(model: Model, states: Array, table: Array, text: str) -> Array:
    expression, days = parse(text), np.arange(len(states), dtype=float)
    symbols = Symbols(model, states, table, days)
    symbols.formulas = {**model.observed, **symbols.formulas}
    known = [*symbols, *symbols.formulas]
    for name in sorted(expression.names.difference(known)):
        raise InputError(f"unknown name {name!r}{suggestion(name, known)}", model.name)
    return np.broadcast_to(expression.evaluate(symbols), days.shape)


def observed_counts(model: Model) -> dict[str, str]:
    return {name: name for name in ("confirmed", "recovered", "dead") if name in model.observed}
