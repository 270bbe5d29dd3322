"""Simulated outbreaks whose Rt and counterfactuals are known. None uses Quaranta's engine."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

FAMILIES = ("same equations", "plain SEIR", "branching process")
FIRST_DAY = pd.Timestamp("2021-01-04")
POPULATION = 5e7
_BURN_IN = 25
_STEPS = 20


@dataclass(frozen=True)
class Outbreak:
    """`shape` is how transmission moves: by a measure and its easing, or in smooth waves."""

    seed: int
    family: str
    shape: str

    def _random(self, purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, purpose])

    @property
    def days(self) -> int:
        return int(self._random(0).integers(90, 181))

    @property
    def measure_day(self) -> int:
        return int(self._random(1).integers(18, 33))

    def reproduction(self, shift: int = 0) -> np.ndarray:
        """R without immunity, by day, with the measure moved by `shift` days."""
        random, day = self._random(2), np.arange(self.days)
        if self.shape == "waves":
            periods, phases = random.uniform((60, 25), (130, 50)), random.uniform(-0.5, 0.5, 2)
            waves = np.cos(2 * np.pi * day[:, None] / periods + phases) @ (0.35, 0.08)
            return np.exp(waves + random.uniform(0, 0.1))
        before, after = random.uniform(1.7, 3.2), random.uniform(0.55, 0.9)
        onset = np.clip((day - self.measure_day - shift + 1) / random.choice((1, 1, 7, 14)), 0, 1)
        easing = np.where(
            day >= self.measure_day + random.integers(40, 90), random.uniform(1, 1.6), 1
        )
        return before * (after / before) ** onset * easing

    def course(self, shift: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """Rt and the expected cases, by day."""
        random = self._random(3)
        r = self.reproduction(shift)
        r = np.append(np.full(_BURN_IN, r[0]), r)
        first_cases = random.uniform(3, 30) * (10 if self.shape == "waves" else 1)
        seed = 5 * first_cases / r[0] ** (_BURN_IN / 6.5)
        simulate = _branching if self.family == "branching process" else _compartments
        rt, cases = simulate(r, seed, random, self.family)
        return rt[_BURN_IN:], cases[_BURN_IN:]

    def reported(self) -> pd.DataFrame:
        """Cumulative counts with overdispersion, weekday effects, a missed day and a dump."""
        random = self._random(4)
        cases = self.course()[1]
        lag = np.diff(stats.gamma(3, scale=4).cdf(np.arange(60)))
        closed = np.convolve(cases, lag)[: self.days]
        fatality = random.uniform(0.005, 0.08)
        means = {
            "confirmed": cases,
            "recovered": (1 - fatality) * closed,
            "dead": fatality * closed,
        }
        week = np.sin(2 * np.pi * np.arange(self.days) / 7 + random.uniform(0, 7))
        weekday, size = 1 + random.uniform(0, 0.4) * week, np.exp(random.uniform(1.6, 4.6))
        missed, dump = random.integers(20, self.days - 10, 2)
        has_dump = random.random() < 0.3
        frame = {"date": pd.date_range(FIRST_DAY, periods=self.days)}
        for name, mean in means.items():
            daily = random.negative_binomial(size, size / (size + mean * weekday + 1e-9))
            daily[missed + 1] += daily[missed]
            daily[missed] = 0
            if has_dump:
                held = (0.3 * daily[dump - 14 : dump]).astype(int)
                daily[dump - 14 : dump] -= held
                daily[dump] += held.sum()
            frame[name] = daily.cumsum().astype(float)
        return pd.DataFrame(frame).drop(columns=["recovered"] if random.random() < 0.5 else [])


def _compartments(r, seed, random, family):
    """Cases are reported after isolation, or in the plain SEIR as they become infectious."""
    plain = family == "plain SEIR"
    latent, infectious, wait = random.lognormal(np.log((3, 3.5, 2.5)), (0.2, 0.23, 0.4))
    if plain:
        latent, infectious = random.uniform(3, 5.2), random.uniform(2.5, 4.5)
    s, e, i, w = POPULATION, seed / 2, seed / 2, 0.0
    rt, cases = np.zeros(len(r)), np.zeros(len(r) + 1)
    for day, r0 in enumerate(r):
        rt[day] = r0 * s / POPULATION
        for _ in range(_STEPS):
            infections = r0 / infectious * i * s / POPULATION / _STEPS
            onsets, ends, reports = e / latent / _STEPS, i / infectious / _STEPS, w / wait / _STEPS
            s, e, i = s - infections, e + infections - onsets, i + onsets - ends
            w += ends - reports
            cases[day + 1] += onsets if plain else reports
    return rt, cases[:-1]


def _branching(r, seed, random, family):
    """Random infections with gamma generation times and delays, of which a third are reported."""

    def spread(mean, shape):
        return np.diff(stats.gamma(shape, scale=mean / shape).cdf(np.arange(40) + 0.5))

    generation = spread(random.uniform(5, 7.5), random.uniform(2, 4))
    delay = np.append(0, spread(random.uniform(6, 12), random.uniform(3, 6)))
    infections = np.append(np.full(len(generation), 0.6 * seed), np.zeros(len(r)))
    rt = np.zeros(len(r))
    for day, r0 in enumerate(r):
        rt[day] = r0 * max(1 - infections.sum() / POPULATION, 0)
        pressure = infections[day : day + len(generation)][::-1] @ generation
        infections[day + len(generation)] = random.poisson(rt[day] * pressure)
    return rt, np.convolve(infections, delay)[len(generation) :][: len(r)] / 3


def outbreaks(number: int, first_seed: int = 0, shapes=("measure", "waves")) -> list[Outbreak]:
    return [
        Outbreak(first_seed + n, FAMILIES[n % 3], shapes[n // 3 % len(shapes)])
        for n in range(number)
    ]
