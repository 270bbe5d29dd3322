"""The findings as plain text, for the terminal."""

import textwrap

from quaranta.report.page.outline import Outline

_MOST_REGIONS = 8
_WIDTH = 100


def headlines(outline: Outline) -> str:
    lines = [_wrapped("! ", caveat) for caveat in outline.caveats[:_MOST_REGIONS]]
    for subject in (*outline.regions[:_MOST_REGIONS], *outline.topics):
        lines += ["", _wrapped("", subject.name)]
        lines += [_wrapped("  - ", finding) for finding in subject.findings]
    if max(len(outline.regions), len(outline.caveats)) > _MOST_REGIONS:
        lines += ["", "The report has more."]
    return "\n".join(lines).strip("\n") + "\n"


def _wrapped(lead: str, text: str) -> str:
    printable = "".join(sign if sign.isprintable() else " " for sign in text)
    # A region's code has hyphens, and is there to be copied.
    return textwrap.TextWrapper(_WIDTH, lead, " " * len(lead), break_on_hyphens=False).fill(
        printable
    )
