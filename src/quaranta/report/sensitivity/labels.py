"""Outcomes and factors as readers know them."""

from quaranta.models.model import Model
from quaranta.report.wording import number
from quaranta.scenarios.sensitivity.analysis import Analysis
from quaranta.scenarios.sensitivity.factors import is_day


def outcome_name(analysis: Analysis) -> str:
    outcome = analysis.outcome
    return {
        "peak": f"peak of {outcome.of}",
        "peak_day": f"peak day of {outcome.of}",
        "final": f"final value of {outcome.of}",
        "control_day": "control day",
    }[outcome.kind]


def outcome_axis(analysis: Analysis) -> str:
    name = outcome_name(analysis)
    counted = analysis.outcome.expression.names <= {
        *analysis.model.compartments,
        *analysis.model.observed,
    }
    unit = ", days from the start" if analysis.outcome.is_day else ", people" if counted else ""
    return name[0].upper() + name[1:] + unit


def meaning(model: Model, factor: str) -> str:
    measure, _, name = factor.rpartition(".")
    if is_day(factor):
        return "day of its start"
    if name in model.compartments:
        return f"{model.compartments[name] or name} on day 0"
    about = model.parameters[name].about or name
    return f"{about}, under {measure}" if measure else about


def span(low: float, high: float) -> str:
    return f"{number(low)} to {number(high)}"
