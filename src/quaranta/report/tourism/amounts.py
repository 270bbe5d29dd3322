"""Sums of money, or of anything else, in sentences."""

import math
import re

from quaranta.report.wording import about, number


def amount(value: float, unit: str = "") -> str:
    """To three digits, with a currency in front: `EUR 27,900 million`, `1,200 nights`."""
    digits = about(value) if abs(value) >= 100 else number(value)
    if money := re.fullmatch(r"([A-Z]{3}) (\w+)", unit):
        return f"{money[1]} {digits} {money[2]}"
    return f"{digits} {unit}".strip()


def with_interval(value: float, low: float, high: float, unit: str) -> str:
    interval = "" if math.isnan(low) else f" (95% interval {amount(low)} to {amount(high)})"
    return amount(value, unit) + interval
