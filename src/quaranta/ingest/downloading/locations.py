"""Where a source is looked for, given `QUARANTA_MIRROR` and `QUARANTA_OFFLINE`."""

import os
import re
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

from quaranta.ingest.sources import Source, is_own, is_url


def offline() -> bool:
    return os.environ.get("QUARANTA_OFFLINE", "").lower() not in ("", "0", "false", "no")


def candidates(name: str, source: Source) -> list[str]:
    """The URLs or paths to try, in order. A mirror never stands in for a user's own URL."""
    mirror = os.environ.get("QUARANTA_MIRROR", "")
    if not mirror or is_own(name):
        found = [source.url]
    else:
        file = quote(source.file) if is_url(mirror) or _is_file_url(mirror) else source.file
        found = [f"{mirror.rstrip('/')}/{file}{suffix}" for suffix in ("", ".xz")]
    return [place for place in found if not (offline() and is_url(place))]


def local_path(location: str) -> Path:
    if _is_file_url(location):
        return Path(url2pathname(urlsplit(location).path))
    return Path(os.path.expanduser(location))  # noqa: PTH111 (Path's own fails on `~draft.csv`)


def is_file(path: Path) -> bool:
    return os.path.isfile(path)  # noqa: PTH113 (Path's own fails on a name that is too long)


def without_login(location: str) -> str:
    """A URL as it may be shown in logs and results."""
    return re.sub(r"(?<=://)[^/]*@", "", location, count=1)


def _is_file_url(location: str) -> bool:
    return location.lower().startswith("file://")
