"""The keys of a model file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from quaranta.documents import Strict

MAX_DAYS = 36_500
MAX_STEPS_PER_DAY = 10_000


def _as_text(value: Any) -> Any:
    return repr(value) if type(value) in (int, float) else value


Arithmetic = Annotated[str, BeforeValidator(_as_text)]


class ParameterEntry(Strict):
    value: Arithmetic | Annotated[list[Arithmetic], Field(min_length=1)]
    about: str = ""
    fit: tuple[Arithmetic, Arithmetic] | None = None
    varies: bool = False
    plausible: tuple[Arithmetic, Arithmetic] | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_value(cls, entry: Any) -> Any:
        return entry if isinstance(entry, dict) else {"value": entry}


class FlowEntry(Strict):
    source: str | None = Field(None, alias="from")
    target: str | None = Field(None, alias="to")
    rate: Arithmetic


class MeasureEntry(Strict):
    day: int = Field(strict=True)
    set: dict[str, Arithmetic] = Field(min_length=1)
    about: str = ""


class SolverEntry(Strict):
    method: Literal["rk4", "euler"] = "rk4"
    steps_per_day: int | None = Field(None, ge=1, le=MAX_STEPS_PER_DAY, strict=True)


def _described(entry: Any) -> Any:
    if isinstance(entry, list) and all(isinstance(name, str) for name in entry):
        return dict.fromkeys(entry, "")
    return entry


class ModelFile(Strict):
    title: str = ""
    about: str = ""
    compartments: Annotated[dict[str, str], BeforeValidator(_described)] = Field(min_length=1)
    parameters: dict[str, ParameterEntry] = Field(default_factory=dict)
    define: dict[str, Arithmetic] = Field(default_factory=dict)
    flows: list[FlowEntry] = Field(min_length=1)
    initial: dict[str, Arithmetic]
    infected: list[str] = Field(default_factory=list)
    observed: dict[str, Arithmetic] = Field(default_factory=dict)
    measures: dict[str, MeasureEntry] = Field(default_factory=dict)
    solver: SolverEntry = SolverEntry()
    days: int = Field(180, ge=0, le=MAX_DAYS, strict=True)
