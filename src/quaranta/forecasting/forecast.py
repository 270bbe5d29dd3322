"""Forecasts for one origin: every member, their ensemble and the baseline, as hubverse rows."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from quaranta.forecasting import layout, regressions
from quaranta.forecasting.baseline import baseline
from quaranta.forecasting.history import History
from quaranta.forecasting.layout import CASES, DEATHS, HORIZONS, LEVELS, Array
from quaranta.forecasting.mechanistic import mechanistic
from quaranta.forecasting.signals import signal
from quaranta.forecasting.spread import quantiles
from quaranta.forecasting.weighting import blend, member_weights

_MOST_ORIGINS = 130
WEIGHT_COLUMNS = ["reference_date", "target", "model_id", "weight"]


@dataclass(frozen=True)
class Forecast:
    """`rows` are hubverse's, and `weights` are the members' shares in the ensemble."""

    rows: pd.DataFrame
    weights: pd.DataFrame


def forecast(
    histories: Sequence[History],
    as_of: date,
    wanted: Collection[int] | None = None,
    *,
    all_models: bool = False,
    fitted: Collection[int] | None = None,
) -> Forecast:
    """Learn from all the histories, which end on `as_of`, and forecast those at `wanted`.

    `fitted` limits the mechanistic member, which is the slow one, to some of them.
    """
    wanted = range(len(histories)) if wanted is None else wanted
    fitted = wanted if fitted is None else fitted
    longest = max(len(daily) for own in histories for daily in own.daily.values())
    origins = min(max(longest // 7, 1), _MOST_ORIGINS)
    signals = {
        target: signal([own.daily.get(target, np.zeros(2)) for own in histories], origins)
        for target in layout.TARGETS
    }
    members = {target: {layout.GROWTH: regressions.growth(own)} for target, own in signals.items()}
    members[DEATHS][layout.LAGGED_CASES] = regressions.lagged_cases(
        signals[DEATHS], signals[CASES], members[CASES][layout.GROWTH]
    )
    for target, medians in mechanistic(histories, signals, fitted).items():
        members[target][layout.MECHANISTIC] = medians

    made: dict[tuple[str, int, str], Array] = {}
    weights = []
    for target, own in signals.items():
        counted = [region for region in wanted if target in histories[region].daily]
        if not counted:
            continue
        shares = member_weights(members[target], own, target)
        weights += [
            (pd.Timestamp(as_of), target, name, share[-1]) for name, share in shares.items()
        ]
        models = {layout.ENSEMBLE: blend(members[target], shares)}
        for name, medians in (models | members[target] if all_models else models).items():
            values = quantiles(medians, own, target)
            made |= {(name, region, target): values[region] for region in counted}
        for region in counted if all_models else ():
            made[layout.BASELINE, region, target] = baseline(histories[region].daily[target])
    return Forecast(
        _hubverse(_in_order(made, histories), as_of),
        pd.DataFrame(weights, columns=WEIGHT_COLUMNS),
    )


Block = tuple[str, str, str, Array]
"""A model, a location, a target, and the values by horizon and level."""


def _hubverse(blocks: Iterator[Block], as_of: date) -> pd.DataFrame:
    models, locations, targets, values = zip(*blocks, strict=True)
    size = len(HORIZONS) * len(LEVELS)
    horizons = np.tile(np.repeat(HORIZONS, len(LEVELS)), len(models))
    columns = {
        "model_id": np.repeat(models, size),
        "reference_date": pd.Timestamp(as_of),
        "target": np.repeat(targets, size),
        "horizon": horizons,
        "location": np.repeat(locations, size),
        "target_end_date": pd.Timestamp(as_of) + pd.to_timedelta(7 * horizons, "D"),
        "output_type": "quantile",
        "output_type_id": np.tile(LEVELS, len(models) * len(HORIZONS)),
        "value": np.ravel(values).astype(np.int64),
    }
    return pd.DataFrame(columns)


def _in_order(
    made: dict[tuple[str, int, str], Array], histories: Sequence[History]
) -> Iterator[Block]:
    """The ensemble first. A member with nothing to say of a region has no rows for it."""
    for model, region, target in sorted(made, key=lambda key: (key[0] != layout.ENSEMBLE, key)):
        if np.isfinite(values := made[model, region, target]).all():
            yield model, histories[region].name, target, values
