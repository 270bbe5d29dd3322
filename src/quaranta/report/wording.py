"""Numbers and dates as the report writes them."""

import math
from collections.abc import Sequence
from datetime import date

MISSING = "–"
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def number(value: float, digits: int = 3) -> str:
    """Thousands separated; whole from 1,000 up, and `digits` significant digits below that."""
    if not math.isfinite(value):
        return MISSING
    if abs(value) >= 10**digits - 0.5 or value == round(value):
        text = f"{round(value):,}"
    else:
        text = f"{value:,.{digits}g}"
    return text.replace("-", "−", 1) if value < 0 else text


def about(value: float, digits: int = 3) -> str:
    """An estimated count, rounded so as to claim no more than it knows."""
    return number(round(float(f"{value:.{digits}g}"))) if math.isfinite(value) else MISSING


def percent(share: float, decimals: int = 0) -> str:
    if not math.isfinite(share):
        return MISSING
    return f"{share:z,.{decimals}%}".replace("-", "−")


def day(when: date | str) -> str:
    """`9 July 2020`, in every locale."""
    if isinstance(when, str):
        when = date.fromisoformat(when[:10])
    return f"{when.day} {_MONTHS[when.month - 1]} {when.year}"


def listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)
