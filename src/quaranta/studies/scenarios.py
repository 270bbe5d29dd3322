"""A study's named runs: the model changed as the file says, and fitted where it asks for that."""

from dataclasses import replace

from quaranta.errors import InputError
from quaranta.models.loading import load_model
from quaranta.models.model import Model
from quaranta.models.simulation import simulate
from quaranta.studies.calibration import calibrated
from quaranta.studies.schema import Reroute, Scenario
from quaranta.studies.work import Run, Work, observed_counts


def run_scenario(work: Work, name: str, scenario: Scenario) -> None:
    if scenario.like:
        parent = work.run(scenario.like)
        model, compare = parent.trajectory.model, parent.compare
    else:
        model = load_model(scenario.model) if scenario.model else work.model
        compare = observed_counts(model)
    model, compare = _changed(work, model, scenario), scenario.compare or compare
    if scenario.fit:
        model = calibrated(work, name, scenario, model, compare)
    run = Run(scenario.label, simulate(model, warn=False), compare, len(scenario.fit))
    work.add_run(name, run, "scenarios" if scenario.listed else None)


def _changed(work: Work, model: Model, scenario: Scenario) -> Model:
    shift = scenario.shift
    model = (
        model.with_values(work.numbers(scenario.set, scenario.take))
        .shifted(shift if isinstance(shift, dict) else dict.fromkeys(model.measures, shift))
        .without(*scenario.without)
    )
    if scenario.reroute:
        model = _rerouted(model, scenario.reroute)
    return replace(model, days=scenario.days or model.days)


def _rerouted(model: Model, change: Reroute) -> Model:
    ends, source = (change.source, change.target), change.instead_from
    if ends not in [(flow.source, flow.target) for flow in model.flows]:
        raise InputError(f"has no flow from {change.source} to {change.target}", model.name)
    if source not in model.compartments or source == change.target:
        raise InputError(f"cannot have a flow from {source} to {change.target}", model.name)
    flows = [replace(f, source=source) if (f.source, f.target) == ends else f for f in model.flows]
    return replace(model, flows=tuple(flows))
