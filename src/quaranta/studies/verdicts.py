"""Whether a computed number reproduces a published one, and the columns that say so."""

REPRODUCED, DIFFERS, NEW, NOT_RUN = VERDICTS = ("reproduced", "differs", "new", "not run")
COMPARED = ["id", "label", "published", "computed", "corrected", "verdict", "note"]
REPRODUCTION = ["id", "published", "computed", "verdict", "note"]
PROJECTED = ["study", "model", "region", "origin", "date", "confirmed", "dead"]
_ROUGHLY, _EXACTLY = 0.05, 0.005


def verdict(published: str | None, computed: float) -> str:
    """`>x` and `<x` hold as written, `~x` within 5%, and a plain number within 0.5%."""
    if published is None:
        return NEW
    sign, value = published[0], float(published.lstrip("<>~"))
    if sign in "<>":
        holds = computed < value if sign == "<" else computed > value
    else:
        holds = abs(computed - value) <= (_ROUGHLY if sign == "~" else _EXACTLY) * abs(value)
    return REPRODUCED if holds else DIFFERS
