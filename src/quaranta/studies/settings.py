"""The `studies` section of the config."""

from pydantic import Field

from quaranta.documents import Strict


class StudySettings(Strict):
    run: list[str] | None = None
    seed: int = Field(0, ge=0, strict=True)
