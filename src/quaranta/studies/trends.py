"""Daily counts as two polynomials that meet where a measure takes effect."""

import numpy as np
import pandas as pd

from quaranta.fitting.curves import outliers
from quaranta.models.batch import Array
from quaranta.studies.schema import Pieces, Trends
from quaranta.studies.work import Work

CURVES = ("published", "refitted")


def run_trend(work: Work, plan: Trends, count: str, pieces: Pieces) -> None:
    work.counts(least=plan.joint + plan.delay + len(pieces.after))
    assert work.reported is not None
    daily = work.reported[count].diff().loc[0:].dropna()
    t, y = daily.index.to_numpy(float), daily.to_numpy()
    dropped = outliers(y, plan.window, plan.threshold)
    points = pd.DataFrame({"day": daily.index, "date": work.dates(t), "new": y, "outlier": dropped})

    for piece, side in (("before", t <= plan.joint), ("after", t >= plan.joint)):
        published, used = np.array(getattr(pieces, piece)), side & ~dropped
        refitted = np.polyfit(t[used], y[used], len(published) - 1)
        curves = {"published": published, "refitted": refitted}
        if piece == "after":
            curves["printed"] = _square_as_linear(published)
        for name, coefficients in curves.items():
            curve = points[f"{name}_{piece}"] = np.polyval(coefficients, t)
            sse = np.square(curve - y)[used].sum()
            work.add_values(f"{count}.{piece}", {f"{name}_sse": sse})
            powers = {f"t^{power}": value for power, value in enumerate(coefficients[::-1])}
            row = {"count": pieces.label, "piece": piece, "curve": name, "points": used.sum()}
            work.add_rows("trends", [{**row, "sse": sse, **dict(reversed(powers.items()))}])

    by_day = points.set_index("day")
    for name in CURVES:
        for day in (plan.joint, plan.joint + plan.delay):
            first, second = (by_day[f"{name}_{piece}"][day] for piece in ("before", "after"))
            ends = {"first": first, "second": second, "gap": first - second}
            work.add_rows(
                "trend_gaps", [{"count": pieces.label, "curve": name, "day": day, **ends}]
            )
    work.tables[f"trend_{count}"] = points


def _square_as_linear(coefficients: Array) -> Array:
    """The polynomial as misprinted, with t in place of t²."""
    printed = coefficients.copy()
    printed[-3:-1] = 0, coefficients[-3] + coefficients[-2]
    return printed
