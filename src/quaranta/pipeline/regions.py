"""The `regions` of the config, and the folder name of each."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any, Self

from pydantic import Field, model_validator

from quaranta.ingest.options import ReadingOptions
from quaranta.slugs import slug


class RegionEntry(ReadingOptions):
    """A name alone, or a mapping. The reading options apply to `file`: paths or URLs."""

    name: str = Field(min_length=1)
    population: float | None = Field(None, gt=0, strict=True)
    start: date | None = None
    end: date | None = None
    measures: dict[str, date] = Field(default_factory=dict)
    file: str | list[str] | None = None
    model: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, entry: Any) -> Any:
        return {"name": str(entry)} if type(entry) in (str, int) else entry

    @model_validator(mode="after")
    def _start_before_end(self) -> Self:
        if self.start and self.end and self.start >= self.end:
            raise ValueError(f"start ({self.start}) must come before end ({self.end})")
        return self

    @property
    def files(self) -> list[str]:
        return [self.file] if isinstance(self.file, str) else list(self.file or ())


def by_slug(regions: Sequence[RegionEntry]) -> dict[str, RegionEntry]:
    """Names that share a slug get a suffix from the name, so the order of the list is no matter."""
    shared = Counter(slug(region.name) for region in regions)
    found = {}
    for region in regions:
        name = slug(region.name)
        if shared[name] > 1:
            name += "-" + hashlib.sha256(region.name.encode()).hexdigest()[:6]
        found[name] = region
    return found
