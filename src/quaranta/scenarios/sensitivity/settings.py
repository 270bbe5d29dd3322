"""The `sensitivity` section of the config."""

from collections import Counter
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from quaranta.documents import Strict
from quaranta.models.catalogue import model_file
from quaranta.models.schema import MAX_DAYS
from quaranta.slugs import slug


class AnalysisSettings(Strict):
    """A model's name alone, or a mapping. Whatever is left out follows from the model."""

    model: str
    name: str | None = Field(None, min_length=1)
    outcome: str | None = None
    controlled: float = Field(50, ge=0, strict=True)
    days: int | None = Field(None, ge=1, le=MAX_DAYS, strict=True)
    factors: dict[str, tuple[float, float] | None] | None = Field(None, min_length=1)
    spread: float = Field(0.1, gt=0, lt=1, strict=True)
    shift: int = Field(5, ge=1, le=MAX_DAYS, strict=True)
    samples: int = Field(2048, ge=64, le=2**16, strict=True)
    ladder: list[str] | None = None
    threshold: float | None = Field(None, strict=True)
    heat_map: tuple[str, str] | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_model(cls, entry: Any) -> Any:
        return {"model": entry} if isinstance(entry, str) else entry

    @field_validator("model")
    @classmethod
    def _exists(cls, model: str) -> str:
        model_file(model)
        return model

    @field_validator("factors", mode="before")
    @classmethod
    def _bare_factors(cls, factors: Any) -> Any:
        return dict.fromkeys(map(str, factors)) if isinstance(factors, list) else factors

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for factor, ends in (self.factors or {}).items():
            if ends and ends[0] >= ends[1]:
                raise ValueError(f"the range of {factor} must be [lowest, highest]")
        if self.heat_map and self.heat_map[0] == self.heat_map[1]:
            raise ValueError("heat_map needs two different factors")
        return self

    @property
    def label(self) -> str:
        return self.name or f"{Path(self.model).stem} {self.outcome or ''}".strip()


def _wuhan() -> list[AnalysisSettings]:
    """The published sweeps and ladder, with the chance of infection and the beds beside them."""
    days = ("lockdown.day", "protection.day", "aid.day", "community.day")
    swept = {"protection.efficacy": (0.6, 0.8), "w": (1.5, 2.5), "aid.w": (0.5, 1.5)}
    return [
        AnalysisSettings(
            model="measures_seird",
            factors={**dict.fromkeys(days), **swept, "p": None, "beds": None},
            shift=10,
            ladder=["lockdown", "aid", "protection", "isolation", "community"],
            threshold=500_000,
        )
    ]


class SensitivitySettings(Strict):
    analyses: list[AnalysisSettings] = Field(default_factory=_wuhan)

    @field_validator("analyses")
    @classmethod
    def _own_folders(cls, analyses: list[AnalysisSettings]) -> list[AnalysisSettings]:
        for folder, times in Counter(slug(each.label) for each in analyses).items():
            if times > 1:
                raise ValueError(f"{times} analyses are called {folder!r}; give each its own name")
        return analyses

    def by_slug(self) -> dict[str, AnalysisSettings]:
        return {slug(analysis.label): analysis for analysis in self.analyses}
