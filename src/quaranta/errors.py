"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike


class InputError(ValueError):
    """Bad input, shown as one message without a traceback: ``file, place: cause``."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, place: str | None = None
    ) -> None:
        self.cause, self.file, self.place = cause, file, place
        where = ", ".join(str(part) for part in (file, place) if part)
        super().__init__(f"{where}: {cause}" if where else cause)


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known ones, or a short list."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    if nearest := get_close_matches(name.casefold(), by_folded, n=3, cutoff=0.6):
        return "; did you mean " + " or ".join(repr(by_folded[match]) for match in nearest) + "?"
    if 0 < len(by_folded) <= 30:
        return "; known: " + ", ".join(by_folded.values())
    return ""
