"""One target's level, growth and noise in every region, as they looked at each past origin."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quaranta.forecasting.history import weekly
from quaranta.forecasting.layout import Array
from quaranta.forecasting.learning import ahead, delayed
from quaranta.forecasting.reporting import WEEKS, recent_days

DAMPING = 0.8
_FASTEST_GROWTH = 0.8
_GROWTH_STEP, _LEVEL_STEP, _FIRST_GROWTH = 0.22, 0.05, 0.3
# The variance of a log count at which half of what it shows is believed.
_HALF_BELIEVED = 0.02


@dataclass(frozen=True)
class Signal:
    """Arrays are [region, origin], and levels and growth rates are of log(1 + weekly count).

    - `days` and `weeks` have a third axis: the cleaned counts, the newest last
    - `known`: the days of data so far; `delay`: the days for which a report is overdue
    - `acceleration`: how much faster than the whole week its last days grew
    - `noise`: the variance that reporting adds to a week; `clarity`: 1 with no noise, down to 0
    - `outcome`, by horizon: what was then reported, NaN where unknown or upset by a missed week
    """

    days: Array
    weeks: Array
    known: Array
    delay: Array
    level: Array
    growth: Array
    acceleration: Array
    noise: Array
    clarity: Array
    active: Array
    outcome: Array

    @property
    def trust(self) -> Array:
        """What a region and origin count for when others learn from them."""
        return self.clarity * self.active * (self.known >= 14)


def signal(series: Sequence[Array], origins: int) -> Signal:
    """From each region's daily counts, which all end on the last origin."""
    days, delay = map(np.stack, zip(*(recent_days(d, origins) for d in series), strict=True))
    weeks = days.reshape(*delay.shape, WEEKS, 7).sum(axis=-1)
    logs = np.log1p(weeks)
    known = np.array([len(daily) for daily in series])[:, None] - 7 * np.arange(origins)[::-1]

    noise = _roughness(logs)
    variance = 1 / (weeks + 1) + noise[..., None]
    level, growth = _damped_trend(logs, variance)

    reported = np.full(delay.shape, np.nan)
    for row, daily in zip(reported, series, strict=True):
        sums = weekly(daily)[-origins:]
        row[origins - len(sums) :] = sums
    regular = (delay < 7) & (delayed(delay, 1) < 7) & (reported >= 0)
    return Signal(
        days=days,
        weeks=weeks,
        known=known,
        delay=delay,
        level=level,
        growth=growth,
        acceleration=_acceleration(days, logs[..., -1] - logs[..., -2]) * (known >= 14),
        noise=noise,
        clarity=_believed(variance[..., -1]),
        active=(weeks[..., -4:].sum(axis=-1) > 0) & (delay < 14) & (known >= 7),
        outcome=ahead(np.log1p(np.where(regular, reported, np.nan))),
    )


def tempered(growth: Array) -> Array:
    """The faster a week's rise or fall, the less of it lasts."""
    return _FASTEST_GROWTH * np.tanh(growth / _FASTEST_GROWTH)


def _believed(variance: Array) -> Array:
    return _HALF_BELIEVED / (_HALF_BELIEVED + variance)


def _roughness(logs: Array) -> Array:
    """From third differences, which a smooth wave hardly has."""
    jolts = np.minimum(np.abs(np.diff(logs, 3)), 4)
    typical = np.average(jolts, axis=-1, weights=0.85 ** np.arange(jolts.shape[-1])[::-1])
    return (typical / 7) ** 2


def _damped_trend(logs: Array, variance: Array) -> tuple[Array, Array]:
    """The last level and weekly growth, by a Kalman filter in which growth fades and wanders."""
    level, level_var = logs[..., 0], variance[..., 0]
    growth = covariance = np.zeros_like(level)
    growth_var = np.full_like(level, _FIRST_GROWTH**2)
    for week in range(1, logs.shape[-1]):
        growth, growth_var = DAMPING * growth, DAMPING**2 * growth_var + _GROWTH_STEP**2
        level = level + growth
        level_var = level_var + 2 * DAMPING * covariance + growth_var + _LEVEL_STEP**2
        covariance = DAMPING * covariance + growth_var

        total = level_var + variance[..., week]
        surprise = (logs[..., week] - level) / total
        level, growth = level + level_var * surprise, growth + covariance * surprise
        growth_var = growth_var - covariance**2 / total
        kept = variance[..., week] / total
        level_var, covariance = kept * level_var, kept * covariance
    return level, growth


def _acceleration(days: Array, weekly_growth: Array) -> Array:
    """Days are compared with the same weekdays a week before, and believed as far as steady."""
    logs = np.log1p(days[..., -28:])
    scatter = 0.8 * np.abs(np.diff(logs[..., 7:] - logs[..., :-7])).mean(axis=-1) ** 2
    excess = []
    for span in (2, 4):
        now, before = days[..., -span:].sum(-1) + 1, days[..., -span - 7 : -7].sum(-1) + 1
        variance = np.maximum(1 / now + 1 / before, scatter / span)
        excess.append(
            np.clip(np.log(now / before) - weekly_growth, -0.5, 0.5) * _believed(variance)
        )
    return np.mean(excess, axis=0)
