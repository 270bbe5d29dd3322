"""Writes the library's equations into docs/models.md: `python -m quaranta.report.equations`."""

import ast
from collections.abc import Iterator

from quaranta.models.catalogue import library_names
from quaranta.models.expressions import Expression
from quaranta.models.loading import load_model
from quaranta.models.model import Model, Parameter, Value
from quaranta.paths import BUNDLE

PAGE = BUNDLE / "docs" / "models.md"
MARK = "<!-- Generated from the model files by `python -m quaranta.report.equations`. -->"


def updated_page() -> str:
    """The page as written down to the mark, and the library under it."""
    written = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    models = ("\n".join(described(load_model(name))) for name in library_names())
    return "\n\n".join([written + MARK, *models]) + "\n"


def equations(model: Model) -> Iterator[str]:
    yield from (f"{name} = {definition.text}" for name, definition in model.definitions.items())
    for name in model.compartments:
        terms = [
            f"{'+' if flow.target == name else '-'} {_factor(flow.rate)}"
            for flow in model.flows
            if name in (flow.source, flow.target)
        ]
        yield f"d{name}/dt = {' '.join(terms).removeprefix('+ ') or 0}"


def described(model: Model) -> Iterator[str]:
    solver = model.solver
    yield from (f"### `{model.name}`", "", f"{model.title}. {model.about}", "")
    yield from ("```text", *equations(model), "```", "")
    facts = {
        "Compartments": "; ".join(f"`{n}` {about}" for n, about in model.compartments.items()),
        "Start": _listed({n: e.text for n, e in model.initial.items() if e.text != "0"}),
        "Observed": _listed({name: count.text for name, count in model.observed.items()}),
        "Solver": f"`{solver.method}`, `steps_per_day` {solver.steps_per_day}, {model.days} days",
    }
    for name, measure in model.measures.items():
        values = {parameter: _number(value) for parameter, value in measure.values.items()}
        facts[f"Measure `{name}`, day {measure.day}"] = _listed(values)
    yield from (f"- {heading}: {fact}." for heading, fact in facts.items())
    yield from ("", "| parameter | value | meaning | in a fit |", "|---|---|---|---|")
    for name, entry in model.parameters.items():
        yield f"| `{name}` | {_number(entry.value)} | {entry.about} | {_in_a_fit(entry)} |"


def _factor(rate: Expression) -> str:
    is_sum = isinstance(rate.tree, ast.BinOp) and isinstance(rate.tree.op, ast.Add | ast.Sub)
    return f"({rate.text})" if is_sum else rate.text


def _listed(values: dict[str, str]) -> str:
    return ", ".join(f"`{name} = {value}`" for name, value in values.items())


def _number(value: Value) -> str:
    return "a daily series" if isinstance(value, tuple) else f"{value:.9g}"


def _in_a_fit(parameter: Parameter) -> str:
    if ends := parameter.fit or parameter.plausible:
        kind = "assumed" if parameter.plausible else "varies" if parameter.varies else "fitted"
        return f"{kind}, {_number(ends[0])} to {_number(ends[1])}"
    return ""


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
