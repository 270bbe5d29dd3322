"""What a table of periods cannot say for itself. The command line and the config share these."""

from typing import Literal

from pydantic import Field

from quaranta.documents import Strict


class PeriodOptions(Strict):
    """`country` and `guests` choose a row of Eurostat's nights."""

    column: str | int | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    country: str | None = Field(default=None, min_length=2)
    guests: Literal["foreign", "domestic", "all"] = "foreign"
