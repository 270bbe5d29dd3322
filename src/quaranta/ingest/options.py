"""What a user's table cannot say for itself. The command line and the config share these."""

from datetime import date

from pydantic import Field

from quaranta.documents import Strict


class ReadingOptions(Strict):
    columns: dict[str, str | int] = Field(default_factory=dict)
    daily: bool = False
    day_first: bool = False
    month_first: bool = False
    day_one: date | None = None
