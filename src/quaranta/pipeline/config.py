"""The config, checked when the workflow is parsed. Each stage defines its own section."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import Field, field_validator

from quaranta.documents import Document, Strict, read_document, validated
from quaranta.economy.settings import TourismSettings
from quaranta.errors import InputError
from quaranta.fitting.settings import FitSettings
from quaranta.forecasting.settings import ForecastSettings
from quaranta.ingest.sources import Sources, default_sources
from quaranta.pipeline.regions import RegionEntry
from quaranta.scenarios.sensitivity.settings import SensitivitySettings
from quaranta.scenarios.settings import ScenarioSettings
from quaranta.studies.settings import StudySettings


class Config(Strict):
    regions: list[RegionEntry] = Field(default_factory=list)
    sources: Sources = Field(default_factory=default_sources)
    fit: FitSettings = Field(default_factory=FitSettings)
    scenarios: ScenarioSettings = Field(default_factory=ScenarioSettings)
    sensitivity: SensitivitySettings = Field(default_factory=SensitivitySettings)
    forecast: ForecastSettings = Field(default_factory=ForecastSettings)
    tourism: TourismSettings = Field(default_factory=TourismSettings)
    studies: StudySettings = Field(default_factory=StudySettings)

    @field_validator("regions")
    @classmethod
    def _each_name_once(cls, regions: list[RegionEntry]) -> list[RegionEntry]:
        for name, times in Counter(region.name for region in regions).items():
            if times > 1:
                raise ValueError(f"{name!r} is listed {times} times")
        return regions


def load_config(files: Sequence[str | Path], overrides: Mapping[str, Any] | None = None) -> Config:
    """Merge the files in order, then `--config`. An error names the last file with that key."""
    documents = [read_document(file) for file in files]
    documents.append(Document("--config", dict(overrides or {}), {}))
    merged: dict[str, Any] = {}
    for document in documents:
        if not isinstance(document.content, dict):
            raise InputError("should be a mapping of keys to values", document.file)
        merged = _merged(merged, document.content)
    return validated(Config, merged, documents)


def _merged(base: Mapping[str, Any], overlay: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings merge key by key, as in Snakemake; a list is replaced whole."""
    merged = dict(base)
    for key, value in overlay.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both else value
    return merged
