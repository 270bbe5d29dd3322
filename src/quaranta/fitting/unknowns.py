"""What a fit estimates, as one vector of logarithms, and the runs of the model that it gives."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from quaranta.models.batch import Array, Symbols, observe, run_batch
from quaranta.models.model import Model

Indices = NDArray[np.intp]
Kind = Literal["constant", "varying", "assumed", "seed"]


@dataclass(frozen=True)
class Term:
    """A parameter, or for a seed a compartment's size on day 0. Its unknowns are log(value + pad).

    A varying parameter has one at each of its `knots`, and is a straight line between them. A
    constant has one of its own, and one for each of the measures in `stages`, which set it.
    """

    name: str
    kind: Kind
    guess: tuple[float, ...]
    bounds: tuple[float, float]
    knots: tuple[int, ...] = ()
    stages: tuple[str, ...] = ()
    moves_cases: bool = True

    @property
    def pad(self) -> float:
        """Makes a range that starts at zero, or below, one that has logarithms."""
        low, high = self.bounds
        if low > 0:
            return 0.0
        return 1e-3 * high if low == 0 else high - 2 * low

    @property
    def labels(self) -> list[str]:
        """A name for each unknown. What a measure sets is named as `--set` names it."""
        own = [self.name] * (len(self.guess) - len(self.stages))
        return [*own, *(f"{stage}.{self.name}" for stage in self.stages)]

    def encoded(self, values: tuple[float, ...]) -> Array:
        return np.log(np.clip(values, *self.bounds) + self.pad)

    def decoded(self, unknowns: Array) -> Array:
        return np.exp(unknowns) - self.pad

    def basis(self, model: Model, days: int) -> Array:
        """[unknown, day]: each unknown's share in the value of days 0 to `days`."""
        if self.knots:
            hats = np.eye(len(self.knots))
            return np.array([np.interp(np.arange(days + 1), self.knots, hat) for hat in hats])
        in_force = np.zeros(days + 1, int)
        for stage, name in enumerate(self.stages, 1):
            in_force[max(model.measures[name].day, 0) :] = stage
        return np.eye(len(self.guess))[:, in_force]


@dataclass(frozen=True)
class Unknowns:
    """`first` holds the reported totals of day 0, from which the model's counts go on.

    The `idle` parameters were meant to be fitted, but move no count.
    """

    model: Model
    days: int
    terms: tuple[Term, ...]
    first: Mapping[str, float]
    idle: tuple[str, ...]

    def __iter__(self) -> Iterator[tuple[Term, slice]]:
        """Each term, and its place in the vector."""
        end = 0
        for term in self.terms:
            start, end = end, end + len(term.guess)
            yield term, slice(start, end)

    @cached_property
    def guess(self) -> Array:
        return np.concatenate([term.encoded(term.guess) for term in self.terms])

    @cached_property
    def bounds(self) -> Array:
        """[2, unknown]: the lowest values, then the highest."""
        ends = [term.encoded(term.bounds) for term in self.terms for _ in term.guess]
        return np.array(ends).T

    def where(self, test: Callable[[Term], bool]) -> Indices:
        return np.flatnonzero([test(term) for term in self.terms for _ in term.guess])

    def extended(self, days: int) -> Self:
        """The same, with the last day's parameters held for so many more days."""
        return replace(self, days=self.days + days)

    def tables(self, vectors: Array) -> Array:
        """[run, day, parameter] for [run, unknown]."""
        tables = np.repeat(self._table[None], len(vectors), axis=0)
        for term, place in self:
            if term.kind != "seed":
                values = term.decoded(vectors[:, place]) @ self._bases[term.name]
                tables[:, :, self.model.column(term.name)] = values
        return tables

    def states(self, vectors: Array, tables: Array) -> Array:
        symbols = Symbols(self.model, None, tables[:, 0], 0.0)
        for term, place in self:
            if term.kind == "seed":
                symbols[term.name] = term.decoded(vectors[:, place.start])
        start = np.empty((len(vectors), len(self.model.states)))
        for column, name in enumerate((*self.model.compartments, *self.model.tallied)):
            start[:, column] = symbols[name]
        return run_batch(self.model, tables, start)

    def totals(self, states: Array, tables: Array) -> dict[str, Array]:
        """[run, day]: the cumulative counts."""
        counts = observe(self.model, states, tables)
        with np.errstate(all="ignore"):
            return {
                name: counts[name] - (counts[name][:, :1] - first)
                for name, first in self.first.items()
            }

    def run(self, vectors: Array) -> dict[str, Array]:
        tables = self.tables(vectors)
        return self.totals(self.states(vectors, tables), tables)

    @cached_property
    def _table(self) -> Array:
        return self.model.table(self.days)

    @cached_property
    def _bases(self) -> dict[str, Array]:
        terms = (term for term in self.terms if term.kind != "seed")
        return {term.name: term.basis(self.model, self.days) for term in terms}
