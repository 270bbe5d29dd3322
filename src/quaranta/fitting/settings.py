"""The `fit` section of the config."""

from pydantic import Field

from quaranta.documents import Strict

DEFAULT_MODEL = "seird"
DEFAULT_DRAWS = 400


class EveryRegion(Strict):
    enabled: bool = Field(False, strict=True)
    min_cases: int = Field(100, ge=1, strict=True)
    limit: int | None = Field(None, ge=1, strict=True)
    shards: int = Field(8, ge=1, le=256, strict=True)


class FitSettings(Strict):
    model: str = DEFAULT_MODEL
    draws: int = Field(DEFAULT_DRAWS, ge=40, le=5000, strict=True)
    compare: list[str] = Field(default_factory=lambda: ["staged_seird"])
    every_region: EveryRegion = Field(default_factory=EveryRegion)
