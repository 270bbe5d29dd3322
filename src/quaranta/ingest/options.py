"""What a user's table cannot say for itself. The command line and the config share these."""

from datetime import date
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from quaranta.documents import Strict
from quaranta.errors import suggestion

ROLES = ("date", "confirmed", "recovered", "dead", "region", "country", "city")


class ReadingOptions(Strict):
    columns: dict[str, str | int] = Field(default_factory=dict)
    daily: bool | None = None
    day_first: bool = False
    month_first: bool = False
    day_one: date | None = None
    year: int | None = Field(default=None, ge=1700, le=2200)
    duplicates: Literal["first", "last", "sum"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None
    sheet: str | int | None = None

    @field_validator("columns")
    @classmethod
    def _known_roles(cls, columns: dict[str, str | int]) -> dict[str, str | int]:
        for role in columns:
            if role.lower() not in ROLES:
                raise ValueError(f"a column cannot be {role!r}{suggestion(role, ROLES)}")
        return {role.lower(): column for role, column in columns.items()}

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "".encode(encoding or "utf-8")
        except (LookupError, UnicodeError):
            raise ValueError(f"{encoding!r} is not an encoding, such as cp1251 or big5") from None
        return encoding

    @model_validator(mode="after")
    def _one_date_order(self) -> Self:
        if self.day_first and self.month_first:
            raise ValueError("dates are day first or month first, not both")
        return self


def setting(key: str, value: str | None = None) -> str:
    """An option as a message names it, for the command line and the config at once."""
    flag = "--" + key.replace("_", "-")
    if key == "columns" and value:
        return f"--column {value} (config: columns: {{{value.replace('=', ': ')}}})"
    if value is None:
        return f"{flag} (config: {key}: true)"
    return f"{flag} {value} (config: {key}: {value})"
