"""Whether a file with no pinned checksum is fit to replace the last good copy."""

import re
from pathlib import Path

from quaranta.errors import InputError

_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--)", re.IGNORECASE)


def check(name: str, new: Path, old: Path | None) -> None:
    with new.open("rb") as stream:
        start = stream.read(1024)
    if not start.strip():
        raise InputError("the file is empty")
    if _WEB_PAGE.match(start):
        raise InputError("a web page came in place of the table")
