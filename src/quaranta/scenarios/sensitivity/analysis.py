"""One analysis of the config: every method, on one model and one outcome."""

from dataclasses import astuple, dataclass, fields, replace

import pandas as pd

from quaranta.errors import InputError
from quaranta.models.loading import load_model
from quaranta.models.model import Model
from quaranta.scenarios.sensitivity.capping import simulate_capped
from quaranta.scenarios.sensitivity.factors import Ranges, factor_value, factor_values, is_day
from quaranta.scenarios.sensitivity.outcomes import Outcome, default_outcome, parse_outcome
from quaranta.scenarios.sensitivity.settings import AnalysisSettings
from quaranta.scenarios.sensitivity.shapley import ladder, shapley_shares
from quaranta.scenarios.sensitivity.sobol import COLUMNS, NoIndices, Sobol, sobol
from quaranta.scenarios.sensitivity.sweeps import grid, one_at_a_time, tornado
from quaranta.scenarios.sensitivity.tipping import Tipping, sharpest_jump, tipping_points

_POPULATION = "N"


@dataclass(frozen=True)
class Analysis:
    """`sobol` is the reason where there are no indices. `pair` names the heat map's x and y."""

    settings: AnalysisSettings
    model: Model
    outcome: Outcome
    base: float
    sweeps: pd.DataFrame
    tornado: pd.DataFrame
    sobol: Sobol | str
    shapley: pd.DataFrame
    ladder: pd.DataFrame
    tipping: list[Tipping]
    pair: tuple[str, ...]
    heat_map: pd.DataFrame

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table has its columns, even where it has no rows."""
        tipping = [field.name for field in fields(Tipping)]
        return {
            "sweeps": self.sweeps,
            "tornado": self.tornado,
            "sobol": pd.DataFrame(getattr(self.sobol, "indices", None), columns=COLUMNS),
            "shapley": self.shapley,
            "ladder": self.ladder,
            "tipping": pd.DataFrame(map(astuple, self.tipping), columns=tipping),
            "heat_map": self.heat_map.rename(columns=dict(zip("xy", self.pair, strict=False))),
        }


def analyse(settings: AnalysisSettings) -> Analysis:
    model = load_model(settings.model)
    model = replace(model, days=settings.days or model.days)
    outcome = default_outcome(model)
    if settings.outcome:
        outcome = parse_outcome(settings.outcome, settings.controlled)
    base = outcome(simulate_capped(model))
    factors = list(settings.factors or default_factors(model))
    ranges = _ranges(model, factors, settings)
    sweeps = one_at_a_time(model, ranges, outcome)
    swings = tornado(model, sweeps)
    indices: Sobol | str
    try:
        indices = sobol(model, ranges, outcome, settings.samples)
        ranked = indices.indices.sort_values("total", ascending=False, kind="stable")
    except NoIndices as failure:
        indices, ranked = failure.cause, swings
    pair = settings.heat_map or (tuple(ranked["factor"][:2]) if len(factors) > 1 else ())
    heat_map = pd.DataFrame(columns=["x", "y", "outcome", "negative"])
    if pair:
        heat_map = grid(model, _ranges(model, list(pair), settings), outcome)
    order = settings.ladder or sorted(model.measures, key=lambda name: model.measures[name].day)
    return Analysis(
        settings=settings,
        model=model,
        outcome=outcome,
        base=base,
        sweeps=sweeps,
        tornado=swings,
        sobol=indices,
        shapley=shapley_shares(model, outcome, order),
        ladder=ladder(model, order, outcome),
        tipping=_tipping(model, ranges, outcome, settings.threshold),
        pair=pair,
        heat_map=heat_map,
    )


def default_factors(model: Model) -> list[str]:
    """The parameters, what the measures set, and the days of those that come after day 0.

    Left out are the population, and a value of 0 or 1 with no `fit` bounds: most often a switch.
    """
    chosen = []
    for factor, value in factor_values(model).items():
        if is_day(factor):
            wanted = 0 < value < model.days
        elif factor in model.compartments or factor == _POPULATION:
            wanted = False
        else:
            wanted = value != 0 and (value != 1 or _bounds(model, factor) is not None)
        if wanted:
            chosen.append(factor)
    if not chosen:
        raise InputError("has nothing to vary by default; list the `factors`", model.name)
    return chosen


def default_range(model: Model, factor: str, spread: float, shift: int) -> tuple[float, float]:
    """The `plausible` range, or else so many days or such a share either way, within `fit`.

    With no bounds, a value under 1 may be a probability, and so stays at most 1.
    """
    value = factor_value(model, factor)
    if is_day(factor):
        return value - shift, value + shift
    if factor in model.parameters and (plausible := model.parameters[factor].plausible):
        return plausible
    if value == 0:
        raise InputError(f"{factor} is 0, so give its range under `factors`", model.name)
    low, high = sorted((value * (1 - spread), value * (1 + spread)))
    lowest, highest = _bounds(model, factor) or (low, 1 if value < 1 else high)
    return (max(low, lowest), min(high, highest)) if lowest <= value <= highest else (low, high)


def _bounds(model: Model, factor: str) -> tuple[float, float] | None:
    parameter = model.parameters.get(factor.rpartition(".")[2])
    return parameter.fit if parameter else None


def _ranges(model: Model, factors: list[str], settings: AnalysisSettings) -> Ranges:
    ranges = {}
    for factor in factors:
        given = (settings.factors or {}).get(factor)
        if given and is_day(factor) and any(end != int(end) for end in given):
            raise InputError(f"the range of {factor} must be in whole days", model.name)
        ranges[factor] = given or default_range(model, factor, settings.spread, settings.shift)
    return ranges


def _tipping(
    model: Model, ranges: Ranges, outcome: Outcome, threshold: float | None
) -> list[Tipping]:
    found = []
    for factor, (low, high) in ranges.items():
        if threshold is not None:
            found += tipping_points(model, factor, low, high, outcome, threshold)
        elif jump := sharpest_jump(model, factor, low, high, outcome):
            found.append(jump)
    return found
