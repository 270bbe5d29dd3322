"""Keeps a model in Euler steps from taking more people out of a compartment than it holds.

Far from its published values such a model can overdraw a compartment, and then swing to infinity.
"""

from dataclasses import replace

import numpy as np

from quaranta.models.batch import Array, run_batch
from quaranta.models.expressions import parse
from quaranta.models.model import Model
from quaranta.models.simulation import Trajectory, simulate


def overdrawn(states: Array) -> np.ndarray:
    """For each run of a batch, whether a compartment goes below zero or the run diverges."""
    return ~(states.min(axis=(1, 2)) >= -1e-12 * np.abs(states[:, 0]).sum(axis=1))


def capped(model: Model) -> Model:
    """The same model, but that a step which would overdraw a compartment just empties it."""
    definitions = dict(model.definitions)
    definitions |= {f"uncapped__{i}": flow.rate for i, flow in enumerate(model.flows)}
    flows = list(model.flows)
    for position, name in enumerate(model.compartments):
        leaving = [i for i, flow in enumerate(flows) if flow.source == name]
        wanted = ", ".join(["1e-300", " + ".join(f"uncapped__{i}" for i in leaving) or "0"])
        held = f"max({name}, 0) * {model.solver.steps_per_day}"
        definitions[f"granted__{position}"] = parse(f"min(1, {held} / max({wanted}))")
        for i in leaving:
            flows[i] = replace(flows[i], rate=parse(f"uncapped__{i} * granted__{position}"))
    return replace(model, definitions=definitions, flows=tuple(flows))


def needs_cap(model: Model) -> bool:
    if model.solver.method != "euler":
        return False
    return bool(overdrawn(run_batch(model, model.table(model.days)[None]))[0])


def simulate_capped(model: Model) -> Trajectory:
    return simulate(capped(model) if needs_cap(model) else model, warn=False)
