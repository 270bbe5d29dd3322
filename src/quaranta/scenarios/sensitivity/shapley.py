"""How much of what the measures achieved together each one accounts for."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from quaranta.errors import InputError
from quaranta.models.model import Model
from quaranta.models.simulation import Trajectory
from quaranta.scenarios.sensitivity.capping import simulate_capped
from quaranta.scenarios.sensitivity.outcomes import Outcome

NOTHING = "nothing"
MOST_EXACT = 10
_SAMPLED_ORDERS = 200


def ladder_runs(model: Model, order: Sequence[str]) -> list[Trajectory]:
    """A run with none of the measures, then with each added in turn. Others stay in force."""
    _check(model, order)
    return [simulate_capped(model.without(*order[step:])) for step in range(len(order) + 1)]


def ladder(model: Model, order: Sequence[str], outcome: Outcome) -> pd.DataFrame:
    """`added, outcome, reduction, step_share, total_share`, from a first row for no measure.

    The shares are of the previous step's outcome, and of the whole reduction.
    """
    values = pd.Series([outcome(run) for run in ladder_runs(model, order)])
    reduction = values.shift() - values
    return pd.DataFrame(
        {
            "added": [NOTHING, *order],
            "outcome": values,
            "reduction": reduction,
            "step_share": reduction / values.shift(),
            "total_share": _shares(reduction),
        }
    )


def shapley_shares(
    model: Model, outcome: Outcome, measures: Sequence[str] | None = None
) -> pd.DataFrame:
    """`measure, reduction, share, alone, last`.

    `reduction` is the fall in the outcome on adding the measure, averaged over all orders; `alone`
    and `last` are that fall where it comes first and where it comes last.
    """
    names = list(model.measures if measures is None else measures)
    _check(model, names)
    everything = frozenset(names)

    @cache
    def gain(kept: frozenset[str]) -> float:
        return -outcome(simulate_capped(model.without(*everything - kept)))

    reduction = pd.Series(shapley_values(names, gain), dtype=float)
    return pd.DataFrame(
        {
            "measure": names,
            "reduction": reduction,
            "share": _shares(reduction),
            "alone": [gain(frozenset([name])) - gain(frozenset()) for name in names],
            "last": [gain(everything) - gain(everything - {name}) for name in names],
        }
    )


def shapley_values(players: Sequence[str], worth: Callable[[frozenset[str]], float]) -> list[float]:
    """Exact for up to `MOST_EXACT` players; above that, from a seeded sample of orders."""
    values = dict.fromkeys(players, 0.0)
    arrivals = _all_arrivals if len(players) <= MOST_EXACT else _sampled_arrivals
    for player, before, weight in arrivals(sorted(players)):
        values[player] += weight * (worth(before | {player}) - worth(before))
    return list(values.values())


def _all_arrivals(players: list[str]) -> Iterator[tuple[str, frozenset[str], float]]:
    for player in players:
        others = [other for other in players if other != player]
        for size in range(len(players)):
            weight = 1 / (len(players) * comb(len(others), size))
            yield from ((player, frozenset(group), weight) for group in combinations(others, size))


def _sampled_arrivals(players: list[str]) -> Iterator[tuple[str, frozenset[str], float]]:
    random = np.random.default_rng(0)
    for _ in range(_SAMPLED_ORDERS // 2):
        drawn = [players[i] for i in random.permutation(len(players))]
        # With its reverse, an order splits what two players achieve together exactly.
        for order in (drawn, drawn[::-1]):
            for position, player in enumerate(order):
                yield player, frozenset(order[:position]), 1 / _SAMPLED_ORDERS


def _shares(reductions: pd.Series) -> pd.Series:
    total = reductions.sum()
    return reductions / (total if abs(total) > 1e-12 * reductions.abs().sum() else np.nan)


def _check(model: Model, measures: Sequence[str]) -> None:
    model.without(*measures)
    if len(set(measures)) < len(measures):
        raise InputError("a measure is listed twice", model.name)
