"""What is assumed of the unknowns before the data: above all, that rates change gradually."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, Self

import numpy as np

from quaranta.fitting.likelihood import local_sum
from quaranta.fitting.preparation import transmission
from quaranta.fitting.unknowns import Indices, Term, Unknowns
from quaranta.models.batch import Array, run_batch

# Standard deviations of logarithms. A drift is one day's change in a varying rate.
_TRANSMISSION_DRIFT = 0.06
_OTHER_DRIFT = 0.18
_JUMP = 0.3
_SEED = 3.0
_SEED_RATIO = 0.4

_FIRMNESS = 0.5
_NEIGHBOURS = 1.5
_SETTLING_DAYS = 20


@dataclass(frozen=True)
class Belief:
    """About unknown `index` of the vector, or about its difference from unknown `minus`."""

    kind: Literal["level", "drift", "jump", "ratio"]
    term: Term
    index: int
    spread: float
    minus: int | None = None


@dataclass(frozen=True)
class Prior:
    """Each belief is a normal distribution, with this `mean` and `variance`."""

    unknowns: Unknowns
    beliefs: tuple[Belief, ...]
    mean: Array
    variance: Array

    @classmethod
    def of(cls, unknowns: Unknowns) -> Self:
        beliefs = tuple(_beliefs(unknowns))
        mean = [unknowns.guess[each.index] if each.kind == "level" else 0.0 for each in beliefs]
        return cls(unknowns, beliefs, np.array(mean), np.square([b.spread for b in beliefs]))

    @cached_property
    def rows(self) -> Array:
        """[belief, unknown]."""
        rows = np.zeros((len(self.beliefs), len(self.unknowns.guess)))
        for row, belief in zip(rows, self.beliefs, strict=True):
            row[belief.index] = 1
            if belief.minus is not None:
                row[belief.minus] = -1
        return rows

    @cached_property
    def precision(self) -> Array:
        return self.rows.T @ (self.rows / self.variance[:, None])

    def cost(self, vectors: Array) -> Array:
        return 0.5 * ((vectors @ self.rows.T - self.mean) ** 2 / self.variance).sum(axis=-1)

    def slope(self, vector: Array) -> Array:
        return self.rows.T @ ((self.rows @ vector - self.mean) / self.variance)

    def learnt(self, vector: Array, free: Indices, information: Array) -> Self:
        """The beliefs, brought into line with a provisional fit of the `free` unknowns."""
        mean, variance = self.mean.copy(), self.variance.copy()
        steps = self.rows @ vector
        rows = self.rows[:, free]
        covariance = np.linalg.inv(self.precision[np.ix_(free, free)] + information)
        determined = 1 - ((rows @ covariance) * rows).sum(axis=1) / self.variance
        for term, place in self.unknowns:
            if place.start not in free:
                continue
            if drifts := self._where("drift", term):
                # MacKay's update, pooled with the neighbours': a rate turns only where it must.
                usual = np.square([self.beliefs[row].spread for row in drifts])
                seen = local_sum(steps[drifts] ** 2 / usual, _NEIGHBOURS) + _FIRMNESS
                factor = seen / (local_sum(determined[drifts], _NEIGHBOURS) + _FIRMNESS)
                variance[drifts] = usual * np.clip(factor, 0.1, 50)
            for row in self._where("jump", term):
                # Anything from none to all of the change around a measure may come on its day.
                day = term.knots[self.beliefs[row].index - place.start]
                path = np.interp(np.arange(day - 7, day + 14), term.knots, vector[place])
                change = path[-7:].mean() - path[:7].mean()
                mean[row], variance[row] = change / 2, (0.05 + abs(change) / 4) ** 2
        if ratios := [row for row in self._where("ratio") if self.beliefs[row].index in free]:
            sizes = _settled_sizes(self.unknowns, vector)
            if np.isfinite(sizes).all():
                mean[ratios] = self.rows[ratios] @ sizes
        return replace(self, mean=mean, variance=variance)

    def _where(self, kind: str, term: Term | None = None) -> list[int]:
        return [
            row
            for row, belief in enumerate(self.beliefs)
            if belief.kind == kind and (term is None or belief.term is term)
        ]


def _beliefs(unknowns: Unknowns) -> Iterator[Belief]:
    model, infecting = unknowns.model, transmission(unknowns.model)
    for term, place in unknowns:
        width = float(np.ptp(term.encoded(term.bounds)))
        spread = {"assumed": width / 3.92, "seed": _SEED}.get(term.kind, width / 2)
        for index in [place.start] if term.knots else range(place.start, place.stop):
            yield Belief("level", term, index, spread)
        drift = _TRANSMISSION_DRIFT if term.name in infecting else _OTHER_DRIFT
        jumps = {measure.day for measure in model.measures.values() if term.name in measure.values}
        for index, (before, day) in enumerate(pairwise(term.knots), place.start + 1):
            if day in jumps:
                yield Belief("jump", term, index, _JUMP, index - 1)
            else:
                yield Belief("drift", term, index, drift * (day - before) ** 0.5, index - 1)
    # Left free, the seeds' ratios would stand in for the first days' transmission.
    if any(model.parameters[name].varies for name in infecting):
        for (_, one), (term, other) in pairwise(_infected_seeds(unknowns)):
            yield Belief("ratio", term, other, _SEED_RATIO, one)


def _infected_seeds(unknowns: Unknowns) -> list[tuple[Term, int]]:
    infected = unknowns.model.infected
    return [(t, place.start) for t, place in unknowns if t.kind == "seed" and t.name in infected]


def _settled_sizes(unknowns: Unknowns, vector: Array) -> Array:
    """The vector with the infected in the ratios that the first day's rates would lead to."""
    model, tables = unknowns.model, unknowns.tables(vector[None])[:, :1]
    start = unknowns.states(vector[None], tables)[:, 0]
    start[:, [model.states.index(name) for name in model.infected]] *= 1e-6
    end = run_batch(model, tables.repeat(_SETTLING_DAYS, axis=1), start)[0, -1]
    sizes = vector.copy()
    with np.errstate(all="ignore"):
        for term, index in _infected_seeds(unknowns):
            sizes[index] = np.log(end[model.states.index(term.name)])
    return sizes
