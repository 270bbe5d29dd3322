"""Runs a model on many tables of parameters in one call.

`tables` is [run, day, parameter], stacked from `Model.table`; `states` is [run, day, state], with
the columns of `Model.states`.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quaranta.models.expressions import TIME
from quaranta.models.kernel import kernel
from quaranta.models.model import Model

Array = NDArray[np.float64]


class Symbols(dict[str, Any]):
    """The value of any name of a model, for arrays whose last axes are states and parameters."""

    def __init__(self, model: Model, states: Array | None, tables: Array, days: Any) -> None:
        super().__init__({name: tables[..., i] for i, name in enumerate(model.parameters)})
        self[TIME] = days
        self.formulas = dict(model.definitions)
        if states is None:
            self.formulas |= model.initial
        else:
            self.update({name: states[..., i] for i, name in enumerate(model.states)})

    def __missing__(self, name: str) -> Any:
        self[name] = self.formulas[name].evaluate(self)
        return self[name]


def initial_states(model: Model, tables: Array) -> Array:
    """[run, state]: the model's `initial`, with each run's parameters of day 0."""
    symbols = Symbols(model, None, tables[:, 0], 0.0)
    start = np.empty((len(tables), len(model.states)))
    for column, name in enumerate((*model.compartments, *model.tallied)):
        start[:, column] = symbols[name]
    return start


def run_batch(
    model: Model, tables: Array, start: Array | None = None, steps_per_day: int | None = None
) -> Array:
    """The states on every day of the tables. Nothing is checked: a run that diverges holds NaN."""
    tables = np.require(tables, np.float64, ["C", "W"])
    runs, days, parameters = tables.shape
    if parameters != len(model.parameters):
        raise ValueError(f"{model.name} has {len(model.parameters)} parameters, not {parameters}")
    states = np.empty((runs, days, len(model.states)))
    states[:, 0] = initial_states(model, tables) if start is None else start
    kernel(model)(tables, steps_per_day or model.solver.steps_per_day, states)
    return states


def observe(model: Model, states: Array, tables: Array) -> dict[str, Array]:
    """[run, day] for each of the model's `observed` counts."""
    symbols = Symbols(model, states, tables, np.arange(states.shape[-2], dtype=float))
    return {
        name: np.broadcast_to(expression.evaluate(symbols), states.shape[:-1])
        for name, expression in model.observed.items()
    }
