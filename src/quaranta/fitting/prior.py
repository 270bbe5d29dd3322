"""What is assumed of the unknowns before the data: above all, that rates change gradually."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from quaranta.fitting.likelihood import local_sum
from quaranta.fitting.preparation import transmission
from quaranta.fitting.unknowns import Unknowns
from quaranta.models.batch import Array, run_batch

TRANSMISSION_DRIFT = 0.05
"""The standard deviation of a day's change in the logarithm of transmission."""
OTHER_DRIFT = 0.12
JUMP = 0.7
_SEED_RATIO = 0.4
_SETTLING_DAYS = 20
_FIRMNESS = 0.5
_WIDTH = 1.5


@dataclass(frozen=True)
class Prior:
    """Each of `rows`, times the unknowns, is normal with this `mean` and `variance`.

    `walks` are the rows that are a varying parameter's steps from knot to knot. Their variance is
    learnt from the data, starting from `usual`, so that a rate turns sharply only where it must.
    The last rows are the ratios between the seeds of the `infected`, which could otherwise stand
    in for the first days' transmission.
    """

    rows: Array
    mean: Array
    variance: Array
    usual: Array
    walks: tuple[Array, ...]
    infected: tuple[str, ...]

    @classmethod
    def of(cls, unknowns: Unknowns) -> Self:
        model, guess = unknowns.model, unknowns.guess
        pick = np.eye(len(guess))
        entries: list[tuple[Array, float, float]] = []
        walks, infected = [], {}
        for term, place in unknowns:
            width = float(np.ptp(term.encoded(term.bounds)))
            if term.kind == "assumed":
                spread = width / 3.92
            else:
                spread = 3.0 if term.kind == "seed" else width / 2
            levels = [place.start] if term.knots else range(place.start, place.stop)
            entries += [(pick[index], guess[index], spread**2) for index in levels]
            if term.kind == "seed" and term.name in model.infected:
                infected[term.name] = place.start
            drift = TRANSMISSION_DRIFT if term.name in transmission(model) else OTHER_DRIFT
            jumps = {m.day for m in model.measures.values() if term.name in m.values}
            walk = []
            for index, (before, day) in enumerate(pairwise(term.knots)):
                if day not in jumps:
                    walk.append(len(entries))
                step = pick[place.start + index + 1] - pick[place.start + index]
                entries.append((step, 0.0, JUMP**2 if day in jumps else drift**2 * (day - before)))
            if walk:
                walks.append(np.array(walk))
        if not any(model.parameters[name].varies for name in transmission(model)):
            infected = {}
        for one, other in pairwise(infected.values()):
            entries.append((pick[one] - pick[other], 0.0, _SEED_RATIO**2))
        rows, mean, variance = map(np.array, zip(*entries, strict=True))
        return cls(rows, mean, variance, variance, tuple(walks), tuple(infected))

    @cached_property
    def precision(self) -> Array:
        return self.rows.T @ (self.rows / self.variance[:, None])

    def cost(self, vectors: Array) -> Array:
        return 0.5 * ((vectors @ self.rows.T - self.mean) ** 2 / self.variance).sum(axis=-1)

    def slope(self, vector: Array) -> Array:
        return self.rows.T @ ((self.rows @ vector - self.mean) / self.variance)

    def settled(self, unknowns: Unknowns, vector: Array) -> Self:
        """Expect the seeds in the ratios that the first day's rates would lead to."""
        if len(self.infected) < 2:
            return self
        model, tables = unknowns.model, unknowns.tables(vector[None])[:, :1]
        start = unknowns.states(vector[None], tables)[:, 0]
        columns = [model.states.index(name) for name in self.infected]
        start[:, columns] *= 1e-6
        sizes = run_batch(model, tables.repeat(_SETTLING_DAYS, axis=1), start)[0, -1, columns]
        if not (sizes > 0).all():
            return self
        ratios = -np.diff(np.log(sizes))
        return replace(self, mean=np.append(self.mean[: -len(ratios)], ratios))

    def learnt(self, vector: Array, covariance: Array) -> Self:
        """MacKay's update of each step's variance, pooled with its neighbours'."""
        steps = self.rows @ vector
        determined = 1 - ((self.rows @ covariance) * self.rows).sum(axis=1) / self.variance
        variance = self.variance.copy()
        for walk in self.walks:
            seen = local_sum(steps[walk] ** 2 / self.usual[walk], _WIDTH) + _FIRMNESS
            factor = seen / (local_sum(determined[walk], _WIDTH) + _FIRMNESS)
            variance[walk] = self.usual[walk] * np.clip(factor, 0.1, 50)
        return replace(self, variance=variance)
