"""How far a model's cumulative counts are from the reported ones."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

Counts = Mapping[str, NDArray[np.float64]]
Loss = Callable[[Counts, Counts], float]


def log_errors(modelled: ArrayLike, reported: ArrayLike) -> NDArray[np.float64]:
    return np.log1p(np.maximum(modelled, 0)) - np.log1p(np.maximum(reported, 0))


def root_errors(
    modelled: NDArray[np.float64], reported: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Errors of the square roots, with each row as a share of its greatest report.

    Logarithms let the first few cases outweigh the totals; these do not.
    """
    size = np.maximum(np.nanmax(reported, axis=-1, keepdims=True), 1)
    return np.sqrt(np.maximum(modelled, 0) / size) - np.sqrt(np.maximum(reported, 0) / size)


def rmsle(modelled: ArrayLike, reported: ArrayLike) -> float:
    """Root mean squared error of log(1 + count), over the days that have a report."""
    return float(np.sqrt(np.nanmean(np.square(log_errors(modelled, reported)))))


def squared_error(modelled: Counts, reported: Counts, count: str = "confirmed") -> float:
    error = modelled[count] - reported[count]
    return float(error @ error)


def weighted_squared_error(modelled: Counts, reported: Counts) -> float:
    weights = {"confirmed": 1 / 100, "recovered": 1, "dead": 20}
    return sum(w * squared_error(modelled, reported, count) for count, w in weights.items())


def relative_error(
    modelled: Counts, reported: Counts, count: str = "confirmed", offset: float = 0
) -> float:
    """Σ 2|m − y| / (|m| + y + offset)."""
    m, y = modelled[count], reported[count]
    return float((2 * np.abs(m - y) / (np.abs(m) + y + offset)).sum())


def joint_relative_error(modelled: Counts, reported: Counts) -> float:
    offsets = {"confirmed": 0, "recovered": 1, "dead": 1}
    return sum(relative_error(modelled, reported, *entry) for entry in offsets.items())


LOSSES: dict[str, Loss] = {
    "squared": squared_error,
    "weighted": weighted_squared_error,
    "relative": relative_error,
    "joint_relative": joint_relative_error,
}
