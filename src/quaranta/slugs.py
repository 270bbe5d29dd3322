"""A user's text as a name that is safe for a folder on any system."""

import re

from anyascii import anyascii

_LONGEST_SLUG = 60
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def slug(name: str) -> str:
    words = re.findall(r"[a-z0-9]+", anyascii(name).lower().replace("'", ""))
    text = "-".join(words)[:_LONGEST_SLUG].strip("-") or "region"
    return f"{text}-region" if _WINDOWS_DEVICES.fullmatch(text) else text
