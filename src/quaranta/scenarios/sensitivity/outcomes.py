"""One number from a run of a model: a peak, its day, a final total, or the day of control."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, cast, get_args

import numpy as np

from quaranta.errors import InputError, suggestion
from quaranta.models.batch import Array, Symbols
from quaranta.models.expressions import Expression, parse
from quaranta.models.model import Model
from quaranta.models.simulation import Trajectory

Kind = Literal["peak", "peak_day", "final", "control_day"]
CONTROLLED = 50.0


@dataclass(frozen=True)
class Outcome:
    """`of` is a compartment, a definition, an observed count, or arithmetic on them.

    The control day is 1 + the first day after the peak of `of` on which it, and each infected
    compartment, is at most `below`. It is NaN where the run ends before that.
    """

    kind: Kind
    of: str
    below: float = CONTROLLED

    @cached_property
    def expression(self) -> Expression:
        return parse(self.of)

    @property
    def name(self) -> str:
        """As the config writes it, and as tables head its column: `peak(I)`."""
        return f"{self.kind}({self.of})"

    @property
    def is_day(self) -> bool:
        return self.kind in ("peak_day", "control_day")

    def __call__(self, trajectory: Trajectory) -> float:
        states, table = trajectory.states[None], trajectory.table[None]
        return float(self.of_batch(trajectory.model, states, table)[0])

    def of_batch(self, model: Model, states: Array, tables: Array) -> Array:
        """The outcome of each run of `run_batch`, and NaN for a run that diverged."""
        symbols = self._symbols(model, states, tables)
        course = np.broadcast_to(self.expression.evaluate(symbols), states.shape[:2])
        if self.kind == "final":
            values = course[:, -1]
        elif self.kind == "peak":
            values = course.max(axis=1)
        else:
            values = course.argmax(axis=1)
        if self.kind == "control_day":
            calm = (course <= self.below) & (np.arange(course.shape[1]) > values[:, None])
            for name in model.infected:
                calm &= symbols[name] <= self.below
            values = np.where(calm.any(axis=1), calm.argmax(axis=1) + 1, np.nan)
        sound = np.isfinite(states[:, -1]).all(axis=1) & np.isfinite(values)
        return np.where(sound, values, np.nan)

    def _symbols(self, model: Model, states: Array, tables: Array) -> dict[str, Any]:
        symbols = Symbols(model, states, tables, np.arange(states.shape[1], dtype=float))
        symbols.formulas = {**model.observed, **symbols.formulas}
        known = [*model.states, *model.observed, *model.definitions, *model.parameters]
        for name in sorted(self.expression.names - {*known, *symbols}):
            cause = f"unknown name {name!r} in the outcome {self.name}{suggestion(name, known)}"
            raise InputError(cause, model.name)
        return symbols


def parse_outcome(text: str, below: float = CONTROLLED) -> Outcome:
    """`peak(I)`, `peak_day(E + I)`, `final(dead)` or `control_day(I)`."""
    kinds = get_args(Kind)
    found = re.fullmatch(r"\s*(\w+)\s*\((.+)\)\s*", text, re.DOTALL)
    if not found or found[1] not in kinds:
        forms = ", ".join(f"{kind}(X)" for kind in kinds)
        raise InputError(f"{text!r} is no outcome; write one of {forms}")
    return Outcome(cast(Kind, found[1]), parse(found[2]).text, below)


def default_outcome(model: Model) -> Outcome:
    """The peak of `I`, or else of all the infected, or else the last compartment's final size."""
    if "I" in model.compartments:
        return Outcome("peak", "I")
    if model.infected:
        return Outcome("peak", " + ".join(model.infected))
    return Outcome("final", list(model.compartments)[-1])


def summarise(trajectory: Trajectory, outcomes: Sequence[Outcome]) -> dict[str, float]:
    return {outcome.name: outcome(trajectory) for outcome in outcomes}
