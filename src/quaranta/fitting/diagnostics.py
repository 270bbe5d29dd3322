"""How good a fit is, and what in it deserves doubt."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from quaranta.fitting.fit import Fit
from quaranta.fitting.losses import rmsle
from quaranta.fitting.unknowns import Term
from quaranta.models.batch import Array

SETTLING_DAYS = 10
POOR_ERROR = 0.25
POOR_TOTAL = 0.1
POOR_WEEKS = 0.25
ON_BOUND = "on a bound"
NOT_IDENTIFIED = "not identified"
_VAGUE = 0.6


@dataclass(frozen=True)
class Diagnosis:
    """`error` is the RMSLE of cumulative confirmed and dead from day 10, `misfits` say why a fit
    is poor, and `warnings` are of single parameters. Unless the outbreak is still `active`, its
    last Rt rests on no cases.
    """

    error: float
    active: bool
    counts: dict[str, dict[str, float]]
    misfits: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def status(self) -> str:
        return "poor" if self.misfits else "good"


def diagnose(fit: Fit) -> Diagnosis:
    settled = min(SETTLING_DAYS, len(fit.data.dates) // 2)
    counts, judged, misfits = {}, [], []
    for name in fit.problem.names:
        count, fitted = fit.data.counts[name], np.maximum(fit.totals[name][0], 0)
        days = np.append(0, np.flatnonzero(count.weight) + 1)
        days = days[np.isfinite(count.reported[days])]
        late = days[days >= min(settled, days[-1])]
        total, reported = fitted[days[-1]], count.reported[days[-1]]
        counts[name] = {
            "rmsle": rmsle(fitted[days], count.reported[days]),
            "rmsle_from_day_10": rmsle(fitted[late], count.reported[late]),
            "fitted_total": total,
            "reported_total": reported,
        }
        if name != "recovered":
            judged.append((fitted[late], count.reported[late]))
        if abs(total - reported) > POOR_TOTAL * reported + 2 * np.sqrt(reported + 4):
            misfits.append(f"{name} ends at {total:,.0f} where the data have {reported:,.0f}")
    error = rmsle(*map(np.concatenate, zip(*judged, strict=True)))
    if error > POOR_ERROR:
        misfits.insert(0, f"the running totals have an error (RMSLE) of {error:.2f}")
    if (missed := _weekly_miss(fit)) > POOR_WEEKS:
        misfits.append(f"weekly cases are missed by {missed:.0%}")
    active = bool(fit.data.counts["confirmed"].daily[-14:].sum() >= 10)
    return Diagnosis(error, active, counts, tuple(misfits), tuple(_warnings(fit)))


def flags(fit: Fit, term: Term, place: slice) -> list[str]:
    """For each of a term's unknowns: on a bound, not identified, or nothing."""
    if term.kind not in ("constant", "varying"):
        return [""] * len(term.guess)
    low, high = term.encoded(term.bounds)
    values = fit.estimate.vector[place]
    bounded = np.minimum(values - low, high - values) < 1e-3 * (high - low)
    vague = fit.spread[place] > min(_VAGUE, (high - low) / 4)
    return np.where(bounded, ON_BOUND, np.where(vague, NOT_IDENTIFIED, "")).tolist()


def _weekly_miss(fit: Fit) -> float:
    """The share of all cases by which the weeks are wrong, beyond Poisson's noise."""

    def weeks(totals: Array) -> Array:
        return -np.diff(totals[::-7])

    reported = weeks(fit.data.counts["confirmed"].reported)
    missed = np.abs(weeks(fit.totals["confirmed"][0]) - reported) - np.sqrt(np.abs(reported) + 4)
    return float(np.maximum(missed, 0).sum() / max(reported.sum(), 1))


def _warnings(fit: Fit) -> Iterator[str]:
    unknowns, model = fit.problem.unknowns, fit.model
    if not fit.estimate.converged:
        yield "the search stopped before it had converged"
    for term, place in unknowns:
        found = np.array(flags(fit, term, place))
        days = term.basis(model, unknowns.days).sum(axis=1)
        for flag in (ON_BOUND, NOT_IDENTIFIED):
            share = days[found == flag].sum() / days.sum()
            if term.knots and share > (0.1 if flag == ON_BOUND else 0.5):
                yield f"{term.name} is {flag} on {share:.0%} of the days"
            elif not term.knots and share:
                names = np.array(term.labels)[(found == flag) & (days > 0)]
                yield f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} {flag}"
    for name in unknowns.idle:
        yield f"{name} is {NOT_IDENTIFIED}: it moves none of the model's observed counts"
